"""Moves by hand in a draft that breaks a rule, and what the editor says about the rules that planners state."""

import html

import pytest

from planning.terms.edit_addresses import edit_url
from tests.editing.helpers import CROWDED, crowded_draft, fetch, now, post, verdicts, words

pytestmark = pytest.mark.django_db
A, B, C, D, E, F = CROWDED
TWO_DAYS = {"id": "few", "type": "days", "lecturers": ["L"], "max": 2}


def broken_by(draft):
    return sum(case.amount for case in now(draft).state.score.violations)


def test_a_daily_limit_is_mended_one_move_at_a_time(planner_client):
    """With a limit of 1, Monday has two periods too many."""
    draft = crowded_draft(max_per_day=1)
    assert "more than the daily limit" in post(planner_client, draft, "move", session=D, period="Mon 12:00")
    assert "Moved c" in post(planner_client, draft, "move", session=C, period="Mon 12:00")
    assert broken_by(draft) == 2
    assert "Moved a" in post(planner_client, draft, "move", session=A, period="Fri 08:00")
    assert broken_by(draft) == 1


def test_a_rule_about_days_is_mended_one_move_at_a_time(planner_client):
    """Ada teaches on four days. A fifth is refused, another fourth is no worse, and a third is better."""
    draft = crowded_draft(TWO_DAYS)
    refusal = post(planner_client, draft, "move", session=A, period="Fri 08:00")
    assert "not possible. Ada <b>: “Teaches on at most 2 days” is missed by 3." in refusal
    assert "Moved f" in post(planner_client, draft, "move", session=F, period="Fri 08:00")
    assert broken_by(draft) == 2
    assert "Moved e" in post(planner_client, draft, "move", session=E, period="Tue 09:00")
    assert broken_by(draft) == 1


def test_each_period_says_what_would_still_be_broken(planner_client):
    draft = crowded_draft(TWO_DAYS)
    said = verdicts(planner_client, draft, F)
    assert said["Tue 09:00"].startswith("Less broken") and "is missed by 1. See Mon, Tue and Wed." in said["Tue 09:00"]
    assert said["Fri 09:00"].startswith("Still broken") and "is missed by 2." in said["Fri 09:00"]
    panel = fetch(planner_client, draft, "session", session=F)
    assert [option.rating.mended for option in panel.context["suggestions"][:3]] == [1, 1, 1]
    for page in (panel, planner_client.get(draft.get_absolute_url())):
        assert edit_url(draft.term, "rule", "few") in html.unescape(page.text)
        assert "Ada <b>" not in page.text


def test_a_move_that_mends_all_says_so(planner_client):
    said = verdicts(planner_client, crowded_draft(TWO_DAYS | {"max": 3}), F)["Tue 09:00"]
    assert "Mends a broken rule." in said and "Still broken" not in said


def test_a_weighted_rule_is_named_beside_its_cost(planner_client):
    apart = {"id": "apart", "type": "gap", "courses": ["d", "f"], "min": 1, "weight": 7}
    draft = crowded_draft(TWO_DAYS | {"weight": 20}, apart)
    said = verdicts(planner_client, draft, F)["Tue 09:00"]
    assert "Cost to lecturers −20 · to students +7" in said
    assert "Ada <b>: “Teaches on at most 2 days” is missed by 1 less." in said
    assert "d and f: “On the same day, at least one period apart” is missed by 1 more." in said
    assert "Teaches on at most 2 days" in words(fetch(planner_client, draft, "session", session=F).text)
