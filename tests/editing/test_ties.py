"""Sessions that hard rules tie together, and sessions that are placed while others still wait."""

import random

import pytest

from optimizer import Pin, Session, score
from optimizer.formats import read_timetable
from optimizer.rating import Rater, applied
from tests.editing.test_rating import assert_same_verdict
from tests.optimizer.small import DATA, sample, term, timetable


def tied(*rules, courses=None, **more):
    stated = [{"id": f"r{i}", "courses": ["a", "b"]} | rule for i, rule in enumerate(rules)]
    return term(courses or {"a": {}, "b": {}, "c": {}}, rules=stated, **more)


@pytest.mark.parametrize(
    ("rule", "before", "period", "after"),
    [
        ({"type": "same_start"}, "a Mon 8 R, b Mon 8 S", "Tue 10:00", "a Tue 10 R, b Tue 10 S"),
        ({"type": "back_to_back"}, "a Mon 8 R, b Mon 9 S", "Tue 10:00", "a Tue 10 R, b Tue 11 S"),
        ({"type": "back_to_back"}, "a Mon 8 R, b Mon 9 S", "Mon 10:00", "a Mon 10 R, b Mon 9 S"),
        ({"type": "back_to_back", "ordered": True}, "a Mon 8 R, b Mon 9 R", "Mon 09:00", "a Mon 9 R, b Mon 10 R"),
        ({"type": "same_slot"}, "a Mon 8 R, b Wed 8 S", "Tue 10:00", "a Tue 10 R, b Wed 10 S"),
        ({"type": "same_slot"}, "a Mon 8 R, b Wed 8 S", "Tue 08:00", "a Tue 8 R, b Wed 8 S"),
        ({"type": "same_day"}, "a Mon 8 R, b Mon 12 S", "Tue 10:00", "a Tue 10 R, b Tue 12 S"),
        ({"type": "days_apart", "min": 2, "max": 2}, "a Mon 8 R, b Wed 9 S", "Tue 08:00", "a Tue 8 R, b Thu 9 S"),
        ({"type": "same_start", "weight": 5}, "a Mon 8 R, b Mon 8 S", "Tue 10:00", "a Tue 10 R, b Mon 8 S"),
    ],
)
def test_a_tied_session_goes_along_only_where_it_must(rule, before, period, after):
    sessions = timetable(before)
    rating = Rater(tied(rule), sessions).to_period(sessions[0], period)
    assert rating.possible
    assert applied(sessions, rating.move) == timetable(after)


def test_ties_reach_through_other_rules_and_follow_ups():
    courses = {"a": {}, "b": {}, "c": {"followed_by": "d"}, "d": {}}
    problem = tied({"type": "same_start"}, {"type": "same_slot", "courses": ["b", "c"]}, courses=courses)
    sessions = timetable("a Mon 8 R, b Mon 8 S, c Fri 8 R, d Fri 9 R")
    rater = Rater(problem, sessions)
    after = applied(sessions, rater.to_period(sessions[0], "Tue 10:00").move)
    assert after == timetable("a Tue 10 R, b Tue 10 S, c Fri 10 R, d Fri 11 R")
    assert [case.name for case in rater.to_period(sessions[0], "Tue 12:00").reasons] == ["session_count"]


def test_a_pin_on_a_tied_session_forbids_the_move():
    a, b = sessions = timetable("a Mon 8 R, b Mon 8 S")
    rating = Rater(tied({"type": "same_start"}), sessions, {b: Pin("b", b.period)}).to_period(a, "Tue 08:00")
    assert [(case.name, case.courses) for case in rating.reasons] == [("pinned", ("b",))]


def test_sessions_back_to_back_step_over_a_closed_slot():
    closed = [f"{day} 10:00" for day in ("Mon", "Tue", "Wed", "Thu", "Fri")]
    sessions = timetable("a Mon 8 R, b Mon 9 R")
    rating = Rater(tied({"type": "back_to_back"}, closed=closed), sessions).to_period(sessions[0], "Tue 09:00")
    assert rating.possible
    assert applied(sessions, rating.move) == timetable("a Tue 9 R, b Tue 11 R")


def test_the_tied_session_with_fewer_rooms_chooses_first():
    problem = tied({"type": "same_day"}, courses={"a": {}, "b": {"rooms": ["R"]}})
    sessions = timetable("a Mon 8 R, b Mon 9 R")
    rating = Rater(problem, sessions).to_period(sessions[0], "Tue 09:00")
    assert applied(sessions, rating.move) == timetable("a Tue 9 S, b Tue 9 R")


@pytest.mark.parametrize("rule", [{"type": "rooms", "max": 1}, {"type": "same_room_if_touching"}])
def test_sessions_that_must_share_a_room_change_it_together(rule):
    sessions = timetable("a Mon 8 R, b Mon 9 R, c Tue 9 R")
    rater = Rater(tied(rule, {"type": "back_to_back"}), sessions)
    for period, room, after in (
        ("Mon 08:00", "S", "a Mon 8 S, b Mon 9 S"),
        ("Tue 08:00", None, "a Tue 8 S, b Tue 9 S"),
    ):
        rating = rater.to_period(sessions[0], period, room)
        assert rating.possible
        assert tuple(rating.move.values()) == timetable(after)


@pytest.mark.slow
def test_in_the_faculty_tied_sessions_move_together_and_get_the_scorers_verdict():
    problem = sample("faculty")
    sessions = read_timetable(problem, (DATA / "faculty-timetable.json").read_bytes(), "timetable.json")
    rater, rng = Rater(problem, sessions), random.Random(0)
    together = [
        rating
        for held in rng.sample([session for session in sessions if rater.tied_to(session)], 3)
        for rating in rater.to_every_period(held).values()
        if len(rating.move) > len(rater.chain(held))
    ]
    for possible in (True, False):
        for rating in rng.sample([rating for rating in together if rating.possible == possible], 1):
            assert_same_verdict(problem, sessions, rating)


def waiting(codes):
    return tuple(Session(code, "", "") for code in codes)


def taught(rule):
    courses = {code: {"lecturers": ["L"]} for code in "abc"}
    return term(courses | {"other": {}}, rules=[{"id": "r", "lecturers": ["L"]} | rule])


def test_a_minimum_may_be_missed_until_the_subjects_last_session_is_placed():
    problem, sessions = taught({"type": "periods_per_day", "min": 2}), waiting(["a", "b", "c", "other"])
    first = Rater(problem, sessions).to_period(sessions[0], "Mon 08:00")
    assert (first.possible, first.still_broken, [case.rule for case in first.broken_for_now]) == (True, [], ["r"])
    sessions = applied(sessions, first.move)
    second = Rater(problem, sessions).to_period(sessions[1], "Mon 09:00")
    assert (second.mended, second.broken_for_now) == (1, [])
    sessions = applied(sessions, second.move)
    assert [case.rule for case in Rater(problem, sessions).to_period(sessions[2], "Tue 08:00").reasons] == ["r"]


def test_a_maximum_holds_while_sessions_wait_even_if_its_rule_has_a_minimum_too():
    problem = taught({"type": "span", "min": 2, "max": 3})
    sessions = timetable("a Mon 8 R") + waiting("bc")
    ratings = Rater(problem, sessions).to_every_period(sessions[1])
    assert [ratings[period].possible for period in ("Mon 10:00", "Mon 12:00", "Tue 08:00")] == [True, False, True]


def test_sessions_back_to_back_can_be_placed_in_any_order():
    problem, sessions = tied({"type": "back_to_back", "courses": [*"abc"], "ordered": True}), waiting("acb")
    for held, period in zip(sessions, ("Mon 08:00", "Mon 10:00", "Mon 09:00"), strict=True):
        rating = Rater(problem, sessions).to_period(held, period)
        assert rating.possible
        sessions = applied(sessions, rating.move)
    assert not score(problem, sessions).violations


def test_a_tutorial_may_meet_a_lecture_while_another_of_its_sessions_waits():
    courses = {"a": {}, "t": {"kind": "tutorial", "sessions": 2}}
    problem = term(courses, curricula=[{"id": "K", "mandatory": ["a", "t"]}])
    sessions = timetable("a Mon 8 R") + waiting("tt")
    rating = Rater(problem, sessions).to_period(sessions[1], "Mon 08:00")
    assert [case.name for case in rating.broken_for_now] == ["tutorial_reachable"]
