"""“Your timetable” on a run's pages, and the analysis of the conflict."""

import pytest
from playwright.sync_api import expect

from optimizer import Session
from optimizer.stages import small_bounds
from planning.choosing.baseline import Baseline
from planning.choosing.comparables import find_comparable
from planning.choosing.conflict import Conflict, summary
from planning.editing.drafting import draft_from, make_draft
from planning.runs.models import Run
from planning.runs.results import fronts_of
from planning.runs.worker.polling import work_off
from planning.terms.saving import add_entry, save_entry
from tests.runs.helpers import finished_run, small_problem, small_term

OWN = [Session("A", "Mon 08:00", "R"), Session("B", "Mon 08:00", "S"), Session("C", "Tue 08:00", "")]


@pytest.fixture
def term(db):
    """Ada teaches A and B at once, and C has no room. One move mends that, and two more grant the other wishes."""
    wishes = {"A": "Mon 10:00", "B": "Tue 10:00", "C": "Mon 08:00"}
    courses = [
        {
            "id": code,
            "seats": 5,
            "previous": [period],
            "preferred": [wishes[code]],
            "lecturers": ["ada"] * (code != "C"),
        }
        for code, period, _ in OWN
    ]
    term = small_term(courses=courses, lecturers=[{"id": "ada"}], rooms=[{"id": code, "seats": 9} for code in "RS"])
    term.refresh_from_db()
    make_draft(term, OWN, term.revision, None, "<b>Mine")
    return term


def test_the_limits_are_the_fewest_and_5_10_and_20():
    assert [small_bounds(fewest) for fewest in (0, 7, 30)] == [[0, 5, 10, 20], [7, 10, 12, 20], [30, 35, 40, 50]]


def test_a_timetable_that_the_term_came_with_is_shown_and_sets_the_limits(term, optimiser_client):
    optimiser_client.post("/terms/small/runs/", {"time": 1, "unit": 1, "threads": 1})
    work_off()
    run = Run.objects.get()
    steps = Baseline(run, find_comparable(term, "d1")).improvements(fronts_of(run))
    assert [(step.front.bound, step.moved) for step in steps] == [(1, 1), (5, 3), (10, 3), (20, 3)]
    assert [step.gains[0].text for step in steps[:2]] == [
        "1 period taught at an unwanted time",
        "3 periods taught at unwanted times",
    ]
    page = optimiser_client.get(run.get_absolute_url()).text
    for words in (
        "Moving 1 session mends",
        "Lecturer already teaching: 1",
        "Sessions without a room: 1",
        "baseline-data",
    ):
        assert words in page
    assert "<b>Mine" not in page
    assert "baseline-data" not in optimiser_client.get(f"{run.get_absolute_url()}?baseline=none").text
    assert "baseline-data" not in optimiser_client.get(run.get_absolute_url()).text
    assert "Against your timetable" in optimiser_client.get(f"{run.get_absolute_url()}?baseline=d1").text


def test_it_is_judged_by_the_data_of_the_run_although_the_term_has_changed(term):
    run = finished_run(term)
    before = Baseline(run, find_comparable(term, "d1"))
    save_entry(term.courses.get(code="A"), {"id": "A2", "preferred": []}, None)
    add_entry(term, "course", {"id": "NEW", "seats": 1}, None)
    term.refresh_from_db()
    after = Baseline(run, find_comparable(term, "d1"))
    assert (after.sessions, after.score.lecturers) == (before.sessions, 3 * run.problem.weight["unpreferred_period"])


def test_any_draft_can_be_improved_on(term, optimiser_client):
    run = finished_run(term)
    best = fronts_of(run)[-1].points[0].timetable
    draft_from(best, None)
    assert "did not count its changes" in optimiser_client.get(f"{run.get_absolute_url()}?baseline=d2").text
    optimiser_client.post(f"{run.get_absolute_url()}improve/", {"baseline": "d2"})
    started = Run.objects.first()
    assert {(c.id, *c.previous) for c in started.problem.courses} == {session[:2] for session in best.sessions}
    assert started.settings.small_steps


def test_improving_on_it_keeps_its_rooms(term, optimiser_client):
    """A and B share a room and clash, so one of them may have to leave it. C has no reason to."""
    make_draft(term, [*OWN[:2], Session("C", "Tue 08:00", "S")], term.revision, None)
    optimiser_client.post(f"{finished_run(term).get_absolute_url()}improve/", {"baseline": "d2"})
    work_off()
    found = Run.objects.first().timetables.filter(superseded_at=None)
    assert {session.room for timetable in found for session in timetable.sessions if session.course == "C"} == {"S"}


def test_the_conflict_is_counted():
    """Three courses want one period. Of Ada's and Bo's pairs only Ada's is opposed, and her tutorial is in no pair."""
    taught = {"A": "ada", "B": "ada", "C": "bo", "D": "bo", "T": "ada"}
    courses = [
        {"id": code, "seats": 1, "lecturers": [lecturer], "kind": "tutorial" if code == "T" else "lecture"}
        | {"preferred": {"D": ["Tue 10:00"], "T": []}.get(code, ["Mon 10:00"])}
        for code, lecturer in taught.items()
    ]
    problem = small_problem(
        courses=courses,
        lecturers=[{"id": "ada", "within_day": "consecutive"}, {"id": "bo"}],
        curricula=[{"id": "Y", "mandatory": list(taught)}, {"id": "Z", "mandatory": ["A"]}],
        period_penalties={"Tue 10:00": 3},
    )
    conflict = Conflict(problem)
    assert (conflict.popular, conflict.popular_percent, conflict.crowded) == ({"Mon 10:00"}, 75, [("Y", 4, 3)])
    assert (conflict.opposed_pairs, conflict.opposed_percent) == ([("A and B", "ada")], 50)
    assert conflict.unpopular_wishes == [("D", "Tue 10:00")]
    assert [figure for _, figure in summary(problem)] == [5, 5, 2, 5, 2, 1, 4, 1.25, 0, 3]


def test_the_conflict_has_a_page_for_a_term_and_for_a_run(term, planner_client):
    for url in ("/terms/small/runs/conflict/", f"{finished_run(term).get_absolute_url()}conflict/"):
        assert "100% of the lecturers’ requests are for 3 of the week’s 4 periods" in planner_client.get(url).text


def test_the_chart_shows_your_timetable(admin_page, term):
    admin_page.goto(finished_run(term).get_absolute_url())
    expect(admin_page.locator("#choice-chart .annotation-text")).to_have_text("Your timetable")
    expect(admin_page.locator("#choice-chart .legendtext", has_text="Your timetable")).to_be_visible()
