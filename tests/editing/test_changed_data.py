"""A draft whose term is edited, and the optimizer's work on a draft."""

import subprocess
import sys
from collections import Counter

import pytest

from optimizer import Pin, Session, Settings, score
from planning.editing.drafting import draft_from, make_draft
from planning.editing.moving import pin_sessions
from planning.editing.reoptimising import reoptimise
from planning.runs.worker.polling import work_off
from planning.terms.data import read_settings
from planning.terms.deleting import delete_entries
from planning.terms.regridding import change_grid
from planning.terms.saving import add_entry, save_entry
from tests.editing.helpers import ALGEBRA, BIOLOGY, DRAWING, ETHICS, LAB, now, post, words
from tests.runs.helpers import QUICK, ROOT, finished_run
from tests.terms.samples import imported


def repaired(client, draft):
    """Repair it and take the result, as the buttons do. Returns the sessions that went and those that came."""
    before = Counter(now(draft).state.everything)
    post(client, draft, "repair")
    work_off()
    run = draft.term.runs.first()
    assert "What the repair changes" in client.get(run.get_absolute_url()).text
    post(client, draft, "take", timetable=run.points.get().timetable_id)
    state = now(draft).state
    assert not state.score.violations
    return list(before - Counter(state.sessions)), list(Counter(state.sessions) - before)


def block(draft, session):
    room = draft.term.rooms.get(code=session.room)
    save_entry(room, {"unavailable": [*now(draft).state.problem.room[room.code].unavailable, session.period]}, None)


def test_a_draft_follows_new_codes_and_times(planner_client, draft):
    term = draft.term
    post(planner_client, draft, "pin", session=ALGEBRA, pin="both")
    save_entry(term.rooms.get(code="Hall"), {"id": "Aula"}, None)
    save_entry(term.courses.get(code="ALG"), {"id": "MATH"}, None)
    change_grid(term, ["Mo", "Di", "Mi"], [{"start": "08:15", "end": "10:00"}, *read_settings(term)["slots"][1:]], None)
    state = now(draft).state
    assert (state.pins, state.score.violations) == ((Pin("MATH", "Mo 08:15", "Aula"),), [])


def test_new_sessions_and_those_of_a_lost_room_wait_and_can_be_placed_by_hand(planner_client, draft):
    term = draft.term
    post(planner_client, draft, "pin", session=LAB, pin="both")
    save_entry(term.courses.get(code="LAB"), {"features": []}, None)
    delete_entries(term, [term.rooms.get(code="Farm")], None)
    delete_entries(term, [term.courses.get(code="ETH")], None)
    add_entry(term, "course", {"id": "NEW", "seats": 5, "sessions": 2}, None)
    new, state = Session("NEW", "", ""), now(draft).state
    assert (state.sessions, state.waiting) == ((ALGEBRA, BIOLOGY, DRAWING), (LAB, new, new))
    assert state.pinned == {LAB: "period"}
    assert "Was Tue 08:00, Farm" in planner_client.get(draft.get_absolute_url()).text
    for session, period in ((LAB, LAB.period), (new, "Mon 08:00"), (new, "Mon 10:00")):
        post(planner_client, draft, "move", session=session, period=period)
    assert not now(draft).state.score.violations


def test_a_course_that_loses_a_session_keeps_the_pinned_one(draft):
    rows = [ETHICS, [*ETHICS._replace(period="Mon 14:00"), "period"]]
    assert make_draft(draft.term, rows, draft.term.revision, None).state.sessions == (("ETH", "Mon 14:00", "Attic"),)


def test_a_blocked_room_is_named_and_repaired_by_one_other_room(optimiser_client, draft):
    block(draft, BIOLOGY)
    assert "Hall is not available for BIO at Mon 10:00." in words(optimiser_client.get(draft.get_absolute_url()).text)
    assert repaired(optimiser_client, draft) == ([BIOLOGY], [BIOLOGY._replace(room="Attic")])


def test_a_session_with_no_other_room_changes_its_period_alone(optimiser_client, draft):
    block(draft, ALGEBRA)
    assert repaired(optimiser_client, draft)[0] == [ALGEBRA]


def test_a_new_course_is_repaired_in_without_moving_anything(optimiser_client, draft):
    add_entry(draft.term, "course", {"id": "NEW", "seats": 90, "lecturers": ["ada"]}, None)
    gone, come = repaired(optimiser_client, draft)
    assert (gone, [session.course for session in come]) == ([("NEW", "", "")], ["NEW"])


def test_a_pin_that_prevents_a_repair_is_reported_and_the_draft_stays(optimiser_client, draft):
    post(optimiser_client, draft, "pin", session=ALGEBRA, pin="period")
    block(draft, ALGEBRA)
    post(optimiser_client, draft, "repair")
    work_off()
    run = draft.term.runs.get()
    assert (run.failure, now(draft).version) == ("impossible", 1)
    assert "If a pin is in the way" in optimiser_client.get(run.get_absolute_url()).text


@pytest.fixture
def department_draft(db):
    return draft_from(finished_run(imported("department"), bounds=(8,)).points.first().timetable, None)


def test_in_a_department_a_blocked_room_moves_one_session_to_another_room(optimiser_client, department_draft):
    state = department_draft.state
    held = min(
        (s for s in state.sessions if len(state.rater.chain(s)) == 1),
        key=lambda s: state.problem.course[s.course].seats,
    )
    block(department_draft, held)
    gone, [come] = repaired(optimiser_client, department_draft)
    assert (gone, come[:2]) == ([held], held[:2])


@pytest.mark.slow
def test_pins_hold_in_every_point_of_a_rerun_and_stay_when_one_is_taken(optimiser_client, department_draft):
    draft, sessions = department_draft, department_draft.state.sessions
    for version, kind in enumerate(("period", "room", "both")):
        pin_sessions(draft, version, sessions[version::9], kind, None)
    pins = draft.state.pins
    run = reoptimise(draft, 3, Settings(**QUICK), None)
    work_off()
    timetables = {point.timetable for point in run.points.all()}
    assert len(timetables) > 2
    assert not any(score(run.problem, timetable.sessions, pins).violations for timetable in timetables)
    assert "Take into draft 1" in optimiser_client.get(run.get_absolute_url()).text
    other = next(timetable for timetable in timetables if set(timetable.sessions) != set(sessions))
    post(optimiser_client, draft, "take", timetable=other.pk)
    assert (now(draft).state.sessions, Counter(now(draft).state.pins)) == (other.sessions, Counter(pins))
    post(optimiser_client, draft, "undo")
    assert now(draft).state.sessions == sessions


def test_a_session_with_both_pins_does_not_stand_in_for_one_with_a_pinned_room(draft):
    save_entry(draft.term.courses.get(code="ETH"), {"sessions": 2}, None)
    second = ETHICS._replace(period="Mon 14:00")
    state = make_draft(draft.term, [[*ETHICS, "both"], [*second, "room"]], draft.term.revision + 1, None).state
    assert "pinned" in {
        c.name for c in score(state.problem, [ETHICS, second._replace(room="Hall")], state.pins).violations
    }
    assert "pinned" not in {case.name for case in score(state.problem, [ETHICS, second], state.pins).violations}


@pytest.mark.slow
def test_the_pages_load_no_solver():
    code = (
        "import sys, django; django.setup(); import planning.editing.urls, planning.choosing.urls; "
        "sys.exit(sorted({'ortools', 'gurobipy', 'numba'} & set(sys.modules)) or 0)"
    )
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True)
