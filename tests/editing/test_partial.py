"""A run that finds no timetable leaves as much of one as it could place."""

import pytest

import optimizer
from optimizer import Session
from optimizer.errors import Entry, Finding, PartialTimetable
from optimizer.text import say
from planning.runs.models import Partial, Run
from planning.runs.starting import cancel_run, start_run
from planning.runs.worker.claims import Claim
from planning.runs.worker.polling import work_off
from planning.terms.saving import save_entry
from tests.runs.helpers import finished_run, quick_run, small_term
from timetable_site.accounts import privacy

pytestmark = pytest.mark.django_db
COURSES = [{"id": "OK", "seats": 5, "lecturers": ["ZYX"]}, {"id": "BIG", "seats": 500}]
RULE = {"id": "few", "type": "days", "lecturers": "all", "max": 1}
HARD_RULE = Finding(
    text=say("“%(code)s” was hard to place.", code="ZYX"),
    entries=(Entry(kind="lecturer", id="ZYX"), Entry(kind="rule", id="few")),
)
PART = PartialTimetable((Session("OK", "Mon 08:00", "R"),), ("BIG",), (HARD_RULE,))


@pytest.fixture
def term():
    return small_term(courses=COURSES, lecturers=[{"id": "ZYX"}], rules=[RULE])


def failing_with(partial):
    def solve(*args, **kwargs):
        raise optimizer.NothingFound(say("The run was stopped before a timetable was found."), partial=partial)

    return solve


def test_a_course_that_is_too_big_gives_the_cause_and_a_draft_with_the_other(term, optimiser_client):
    run = finished_run(term)
    page = optimiser_client.get(run.get_absolute_url()).text
    assert "“BIG” needs 500 seats" in page and "Open as a draft" in page
    assert run.get_absolute_url() in optimiser_client.get("/terms/small/drafts/").text
    answer = optimiser_client.get("/api/v1/terms/small/runs/1/").json()["partial"]
    assert ([session["course"] for session in answer["sessions"]], answer["unplaced"]) == (["OK"], ["BIG"])

    save_entry(term.courses.get(code="OK"), {"id": "FINE"}, None)
    page = optimiser_client.post("/terms/small/drafts/", {"run": 1}, follow=True).text
    draft = term.drafts.get()
    assert ([s.course for s in draft.state.sessions], [s.course for s in draft.state.waiting]) == (["FINE"], ["BIG"])
    assert "1 session has no place yet" in page and "“BIG” needs 500 seats" in page and ">Repair<" not in page

    save_entry(term.courses.get(code="BIG"), {"seats": 50}, None)
    assert ">Repair<" in optimiser_client.get(draft.get_absolute_url()).text


def test_what_was_hardest_is_shown_once_with_links_and_goes_with_an_erased_lecturer(term, monkeypatch, planner_client):
    monkeypatch.setattr(optimizer, "solve", failing_with(PART))
    run = finished_run(term)
    page = planner_client.get(run.get_absolute_url()).text
    assert run.failure == Run.Failure.NOTHING_FOUND
    assert page.count("was hard to place") == 1 and "Lecturer ZYX</a>" in page and "Rule few</a>" in page
    privacy.erase(next(person for person in privacy.everyone().values() if person.entries))
    assert "ZYX" not in repr(Partial.objects.values_list().get())


def test_a_cancelled_run_keeps_what_it_had_placed(term, planner_client):
    run = start_run(term)
    claim = Claim.take(run.parts.get().pk, "")
    cancel_run(run)
    claim.store_partial(PART)
    claim.store_partial(PartialTimetable((), ("OK", "BIG"), ()))
    claim.hand_back()
    page = planner_client.get(run.get_absolute_url()).text
    assert "was cancelled" in page and "Sessions with a place: 1." in page


def test_a_run_that_carries_on_and_succeeds_drops_its_part(term, planner_client):
    save_entry(term.courses.get(code="BIG"), {"seats": 50}, None)
    claim = Claim.take(quick_run(term).parts.get().pk, "")
    claim.store_partial(PART)
    claim.hand_back()
    work_off()
    assert planner_client.get("/api/v1/terms/small/runs/1/").json()["partial"] is None
    planner_client.post("/terms/small/drafts/", {"run": 1})
    assert not term.drafts.exists()


def test_a_run_that_placed_nothing_blames_no_course(term, monkeypatch, planner_client):
    monkeypatch.setattr(optimizer, "solve", failing_with(PartialTimetable((), ("OK", "BIG"), (HARD_RULE,))))
    page = planner_client.get(finished_run(term).get_absolute_url()).text
    assert "Nothing was found in time" in page and "hard to place" not in page
