"""Drafts and timetables with groups, single weeks and sessions that need no room."""

import pytest
from django.urls import reverse
from django.utils import translation

from optimizer import Pin, Session, Settings, score
from optimizer.formats import parse_problem
from planning.choosing.comparables import find_comparable
from planning.choosing.fairness import burdens
from planning.choosing.unmet_wishes import unmet_wishes
from planning.choosing.wording import violation_text
from planning.editing.drafting import make_draft
from planning.editing.moving import pin_sessions
from planning.editing.reoptimising import reoptimise, repair, take_timetable
from planning.runs.starting import start_polish
from planning.runs.worker.polling import work_off
from planning.terms.importing import apply_problem
from planning.terms.models import Term
from tests.editing.helpers import fetch, now, post, stored_timetable, verdicts, words
from tests.optimizer.small import term_data, timetable
from tests.runs.helpers import QUICK, assert_valid, fresh

pytestmark = pytest.mark.django_db
SESSIONS = timetable("lec Mon 8 R, web Tue 8 -, labA Mon 9 R, labB Wed 9 S, tut Thu 8 S, tut Fri 8 S")
LECTURE, WEB, LAB_A, LAB_B, TUTORIAL, _ = SESSIONS
HALF_TERM = {"id": "apart", "type": "gap", "courses": ["lec", "labA"], "min": 1, "weight": 8}


def semester(web=None, **more):
    courses = {
        "lec": {},
        "web": web or {"no_room": True, "location": "Online <b>", "previous": ["Fri 12:00"]},
        "labA": {"weeks": [1, 2]},
        "labB": {},
        "tut": {"kind": "tutorial", "sessions": 2},
    }
    curricula = [
        {"id": "K", "name": "First year", "mandatory": ["lec", "web", "tut"], "unavailable": ["Fri 12:00"]},
        {"id": "KA", "name": "Group A", "part_of": ["K"], "mandatory": ["labA"]},
        {"id": "KB", "name": "Group B", "part_of": ["K"], "mandatory": ["labB"]},
    ]
    return parse_problem(term_data(courses, curricula=curricula, teaching_weeks=[*"ABAB"], **more))


def draft_of(problem, sessions=SESSIONS):
    term = Term(code="real")
    apply_problem(term, problem)
    return make_draft(term, sessions, term.revision, None)


def test_a_session_with_no_room_shows_its_location_and_is_moved_and_pinned(planner_client):
    draft = draft_of(semester())
    assert not draft.state.waiting
    panel = fetch(planner_client, draft, "session", session=WEB).text
    assert "Now: Tue 08:00, Online <b>" in words(panel) and "Online <b>" not in panel
    assert not any(text in panel for text in ("Another room", "Pin the room", "None"))
    said = verdicts(planner_client, draft, WEB)
    assert "First year · Group A cannot attend web at Fri 12:00." in said["Fri 12:00"]
    assert "In weeks 1–2: First year · Group A must attend" in said["Mon 09:00"]
    assert post(planner_client, draft, "move", session=WEB, period="Tue 10:00", room="") == (
        "Moved web to Tue 10:00, Online <b>."
    )
    post(planner_client, draft, "pin", scope="week", pin="both")
    assert Pin("web", "Tue 10:00") in now(draft).state.pins
    assert "Tue 10:00 Online <b>" in words(planner_client.get("/terms/real/runs/compare/?of=s1&of=d1").text)


def test_parallel_sessions_with_no_room_are_moved_one_at_a_time_and_each_keeps_its_pin(planner_client):
    draft = draft_of(semester({"no_room": True, "kind": "tutorial", "sessions": 3}), (*SESSIONS, WEB, WEB))
    assert post(planner_client, draft, "move", session=WEB, period="Tue 10:00") == "Moved web to Tue 10:00, no room."
    post(planner_client, draft, "pin", session=WEB, pin="period")
    assert now(draft).state.pins == (Pin("web", "Tue 08:00"),) * 2


def test_a_draft_follows_a_course_that_starts_or_stops_needing_a_room(planner_client):
    draft = draft_of(semester())
    apply_problem(draft.term, semester({"seats": 5}))
    (waiting,) = now(draft).state.waiting
    assert "Was Tue 08:00, and now needs a room" in planner_client.get(draft.get_absolute_url()).text
    assert "Put web into R" in post(planner_client, draft, "move", session=waiting, period=WEB.period, room="R")
    post(planner_client, draft, "pin", session=WEB._replace(room="R"), pin="both")
    apply_problem(draft.term, semester())
    state = now(draft).state
    assert (state.sessions, state.pins, state.violations) == (SESSIONS, (Pin("web", WEB.period),), [])


def test_a_session_with_no_room_that_runs_past_the_day_is_marked(planner_client):
    late = [WEB._replace(period="Tue 12:00") if session == WEB else session for session in SESSIONS]
    page = planner_client.get(draft_of(semester({"no_room": True, "length": 2}), late).get_absolute_url()).text
    assert "web would not fit into the day at Tue 12:00." in page and page.count("data-broken") == 1


def test_tied_sessions_move_in_one_step(planner_client):
    draft = draft_of(semester(rules=[{"id": "r", "type": "same_slot", "courses": ["labA", "labB"]}]))
    assert "A rule ties it to these" in fetch(planner_client, draft, "session", session=LAB_A).text
    assert "labB goes along, to Wed 11:00, S." in verdicts(planner_client, draft, LAB_A)["Mon 11:00"]
    assert "1 other session moved too" in post(planner_client, draft, "move", session=LAB_A, period="Mon 11:00")
    post(planner_client, draft, "undo")
    assert now(draft).state.sessions == SESSIONS


def test_a_rule_that_waiting_sessions_may_mend_is_marked(planner_client):
    rule = {"id": "r", "type": "back_to_back", "courses": ["lec", "web", "labB"]}
    draft = draft_of(semester(rules=[rule]), [session for session in SESSIONS if session not in (WEB, LAB_B)])
    said = verdicts(planner_client, draft, Session("web", "", None))["Mon 10:00"]
    assert said.startswith("Broken for now") and "Mends" not in said


def test_each_smallest_group_bears_its_own_cases_in_full(planner_client):
    """Group A has two classes in a row in half of the weeks. In the timetable's total, it is half of its cohort."""
    draft = draft_of(semester(weights={"oversized_tutorial_room": 0}))
    assert draft.state.score.students == 2.5
    borne = burdens(find_comparable(draft.term, "d1"), "curriculum")
    assert [(b.name, b.total, b.periods) for b in borne] == [
        ("First year · Group A", 5, 4.5),
        ("First year · Group B", 0, 5),
    ]
    cases = words(planner_client.get("/terms/real/runs/cases/d1/?by=curriculum&of=KA").text)
    assert "a cost of 5" in cases and "Weeks 1–2" in cases


def test_a_missed_rule_shows_its_own_amount_whatever_the_weeks_and_the_groups():
    limit = {"id": "few", "type": "days", "curricula": ["KB"], "max": 1, "weight": 3}
    problem = semester(rules=[HALF_TERM, limit])
    assert [(wish.text, wish.cost) for wish in unmet_wishes(problem, score(problem, SESSIONS))] == [
        ("In weeks 1–2: lec and labA: “On the same day, at least one period apart” is missed by 1.", 4),
        ("First year · Group B: “Has classes on at most 1 day” is missed by 2.", 3),
    ]
    with translation.override("de"):
        assert unmet_wishes(problem, score(problem, SESSIONS))[0].text.startswith("In den Wochen 1–2: ")


def test_too_few_tutorial_seats_are_put_into_words():
    curricula = [{"id": "K", "size": 20, "mandatory": ["a", "t"]}]
    problem = parse_problem(term_data({"a": {}, "t": {"kind": "tutorial", "sessions": 2}}, curricula=curricula))
    (case,) = score(problem, timetable("a Mon 8 R, t Mon 8 S, t Tue 8 S")).violations
    assert violation_text(problem, case).startswith("The tutorial sessions that K can attend have too few seats")


@pytest.mark.parametrize(
    ("rules", "tutorial", "sentence"),
    [
        ([], "Thu 08:00", "Every wish is met."),
        ([], "Mon 08:00", "None of its students can attend tut at Mon 08:00."),
        ([HALF_TERM], "Thu 08:00", "at least one period apart” is missed by 1."),
        ([HALF_TERM | {"weight": 0}], "Thu 08:00", "at least one period apart” is missed."),
    ],
)
def test_a_timetable_says_what_it_misses_even_at_no_cost(planner_client, rules, tutorial, sentence):
    problem = semester(rules=rules, weights={"oversized_tutorial_room": 0, "two_mandatory_in_a_row": 0})
    sessions = [session._replace(period=tutorial) if session == TUTORIAL else session for session in SESSIONS]
    stored = stored_timetable(draft_of(problem).term, sessions)
    page = words(planner_client.get(stored.get_absolute_url()).text)
    report = words(planner_client.get(reverse("choosing:report", args=["real", 1])).text)
    assert sentence in page and "web Fri 12:00 Tue 08:00 Online <b>" in page
    for said in (page, report):
        assert ("Every wish is met" in said) == sentence.startswith("Every")


def test_sessions_with_no_room_pass_through_repair_reoptimising_and_polish():
    draft = draft_of(semester({"seats": 5, "no_room": True}), [*SESSIONS[:2], *SESSIONS[3:]])
    pin_sessions(draft, 0, [WEB], "both", None)
    run = repair(draft, 1, Settings(engine="cpsat", time=60, threads=1), None)
    work_off()
    take_timetable(draft, 1, run.timetables.get(), None)
    assert not draft.state.waiting and set(SESSIONS) - {LAB_A} < set(draft.state.sessions)
    again = reoptimise(draft, 2, Settings(**QUICK), None)
    polished = start_polish(run.timetables.get(), None, Settings(engine="cpsat", time=60, threads=1))
    work_off()
    assert_valid(fresh(polished))
    assert {WEB in found.sessions for found in again.timetables.all()} == {True}
