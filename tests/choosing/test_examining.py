"""Comparisons, the fairness view, and the cases behind each count."""

import re
from html import unescape
from typing import get_args

import pytest

from optimizer.attendees import Shorthand
from optimizer.scoring import Case, rules
from planning.choosing.comparables import find_comparable
from planning.choosing.fairness import burdens, shifts
from planning.choosing.wording import SENTENCES, violation_text
from planning.editing.moving import move_session
from planning.terms.saving import save_term
from tests.editing.helpers import ALGEBRA, BIOLOGY, small_draft, words
from tests.runs.helpers import finished_run
from tests.terms.samples import imported, sample


@pytest.fixture
def pair(db):
    """Algebra has moved to a period that Ada prefers, away from Biology, which has another room."""
    draft = small_draft()
    move_session(draft, 0, ALGEBRA, "Tue 14:00", None, None)
    move_session(draft, 1, BIOLOGY, BIOLOGY.period, "Attic", None)
    return find_comparable(draft.term, "s1"), find_comparable(draft.term, "d1")


def test_who_gains_and_loses(pair):
    lecturers, curricula = shifts(*pair, "lecturer"), shifts(*reversed(pair), "curriculum")
    assert ([(s.burden.code, s.change) for s in lecturers.winners], lecturers.unaffected) == ([("ada", -4)], 2)
    assert [(s.burden.code, s.change) for s in curricula.losers] == [("K", 10)]


def test_the_sessions_that_differ_are_told_apart_by_time_and_room(planner_client, pair):
    page = planner_client.get("/terms/small/runs/compare/?of=s1&of=d1")
    assert [(d.course, d.room_only, d.places) for d in page.context["differences"]] == [
        ("<i>Algebra", False, [[("Mon 08:00", "Hall")], [("Tue 14:00", "Hall")]]),
        ("BIO", True, [[("Mon 10:00", "Hall")], [("Mon 10:00", "Attic")]]),
    ]
    assert "<i>" not in page.text


def test_cases_against_another_timetable_say_which_has_them(planner_client, pair):
    text = words(planner_client.get("/terms/small/runs/cases/d1/?by=lecturer&of=ada&against=s1").text)
    assert "Only in Draft 1 at its start" in text
    assert "Outside preferred periods Ada <b> <i>Algebra Mon 08:00 Hall 1 4" in text


@pytest.mark.slow
def test_every_count_across_two_runs_opens_cases_that_add_up_to_it(planner_client, db):
    term = imported("department")
    first = finished_run(term, bounds=(4,)).points.first().timetable
    save_term(term, {"weights": {"room_change": 9}}, None)
    second = finished_run(term, bounds=(9,)).points.last().timetable
    page = planner_client.get(f"/terms/department/runs/compare/?of=t{first.pk}&of=t{second.pk}").text
    counts = re.findall(r'href="([^"]*\?criterion=[^"]*)">([\d.]+)<', page)
    assert len(counts) > 6
    assert "The term was edited" in page
    for url, count in counts:
        rows = planner_client.get(unescape(url)).context["page_obj"].paginator.object_list
        assert sum(row.case.amount for row in rows if row.state != "gone") == pytest.approx(float(count), abs=0.051)


def test_the_fairness_view_lists_the_worst_off_first(planner_client, pair):
    assert [(b.code, b.total, b.periods) for b in burdens(pair[0], "lecturer")] == [
        ("ada", 4, 1),
        ("bo", 0, 3),
        ("cy", 0, 1),
    ]
    assert "2 of 3 With no cost at all" in words(planner_client.get("/terms/small/runs/fairness/s1/").text)
    assert "1 run of two mandatory periods" in planner_client.get("/terms/small/runs/fairness/s1/?by=curriculum").text
    assert "Nobody" in planner_client.get("/terms/small/runs/fairness/d1/?sort=per_period").text


def test_what_does_not_exist_is_not_found_or_left_out(planner_client, pair):
    for path in ("fairness/t1/", "cases/x1/", f"cases/d{'9' * 30}/", "cases/d1/?criterion=x", "cases/d1/?by=room"):
        assert planner_client.get(f"/terms/small/runs/{path}").status_code == 404
    assert "has been left out" in planner_client.get("/terms/small/runs/compare/?of=d1&of=d7").text
    assert planner_client.get("/terms/small/runs/compare/").status_code == 200


def test_every_rule_is_told_in_a_sentence_that_names_something():
    names = {rule.__name__ for rule in rules.RULES} | set(get_args(Shorthand))
    assert set(SENTENCES) <= names | {"pinned"}
    for name in names:
        case = Case(name, ("M001-L1",), ("Mon 08:00",), ("A01",), lecturer="L009", group="late")
        assert re.search("M001-L1|Mon 08:00", violation_text(sample("department"), case))
