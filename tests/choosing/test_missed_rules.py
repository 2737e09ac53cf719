"""The rules that planners state, on each page that shows cases."""

import html

import pytest
from django.urls import reverse

from optimizer import score
from planning.choosing.missed_rules import missed_rules
from planning.choosing.wording import violation_text
from planning.editing.moving import move_session
from planning.terms.deleting import delete_entries
from planning.terms.edit_addresses import edit_url
from tests.editing.helpers import CROWDED, crowded_draft, words
from tests.optimizer.small import term, timetable
from tests.runs.helpers import finished_run

ONE_DAY = {"id": "few", "type": "days", "lecturers": ["L"], "max": 1}


def shown(client, url, draft):
    """The words of a page, which must link to the rule and keep a name as text."""
    page = client.get(url).text
    assert edit_url(draft.term, "rule", "few") in html.unescape(page)
    assert "Ada <b>" not in page
    return words(page)


def test_a_weighted_rule_is_named_in_cases_fairness_and_comparison(planner_client, db):
    draft = crowded_draft(
        ONE_DAY | {"weight": 20}, {"id": "other", "type": "days", "lecturers": "all", "min": 5, "weight": 1}
    )
    move_session(draft, 0, CROWDED[-1], "Tue 09:00", None, None)
    pages = "/terms/crowded/runs"
    cases = shown(planner_client, f"{pages}/cases/d1/?criterion=lecturer_rules&rule=few", draft)
    assert "Teaches on at most 1 day Missed by 2. Open the rule Ada <b>" in cases and "at least 5" not in cases
    assert "Ada <b>: “Teaches on at most 1 day” is missed by 2." in shown(
        planner_client, f"{pages}/fairness/d1/", draft
    )
    comparison = shown(planner_client, f"{pages}/compare/?of=s1&of=d1", draft)
    assert "few: Teaches on at most 1 day Open the rule 60 40 −20" in comparison


def test_a_hard_rule_is_named_in_the_comparison_and_the_check_before_publishing(planner_client, db):
    draft = crowded_draft(ONE_DAY)
    for url in ("/terms/crowded/runs/compare/?of=d1", "/terms/crowded/published/from-draft/1/"):
        assert "Ada <b>: “Teaches on at most 1 day” is missed by 3." in shown(planner_client, url, draft)


def test_a_runs_pages_name_the_rule_even_after_it_is_deleted(planner_client, db):
    """Six periods need two days of five slots."""
    draft = crowded_draft(ONE_DAY | {"weight": 1000})
    run = finished_run(draft.term)
    best = run.points.first().timetable
    delete_entries(draft.term, draft.term.rules.all(), None)
    explorer = reverse("choosing:result", args=["crowded", run.number], query={"point": best.pk})
    for url in (best.get_absolute_url(), explorer):
        said = shown(planner_client, url, draft)
        assert "Ada <b>: “Teaches on at most 1 day” is missed by 1." in said and "earlier release" not in said
    assert planner_client.get(edit_url(draft.term, "rule", "few"), follow=True).status_code == 200


@pytest.mark.parametrize("weight", [None, 6])
def test_a_rule_that_is_missed_every_other_week_shows_that_weeks_amount(weight):
    rule = {"id": "apart", "type": "gap", "courses": ["a", "b"], "min": 1, "weight": weight}
    problem = term({"a": {"weeks": "B"}, "b": {}}, rules=[rule])
    scored = score(problem, timetable("a Mon 8 R, b Mon 9 R"))
    texts = [violation_text(problem, case) for case in scored.violations]
    (text,) = texts + [missed.text for missed in missed_rules(problem, scored.cases)]
    assert text.startswith("In week B: a and b: “On the same day, at least one period apart” is missed by 1.")
