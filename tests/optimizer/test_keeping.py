"""The finishing step. The whole scorer, which knows nothing of it, says whether a change that is left is needless."""

import itertools
import random

import pytest

from optimizer import Pin, Settings, score, solve
from optimizer.keeping import Keeper
from tests.optimizer.needless import free_returns, is_no_worse
from tests.optimizer.small import term, timetable
from tests.optimizer.test_search import solvable_term

ROOMS = [{"id": code, "seats": 40} for code in "RST"]


def finished(problem, text, current="", pins=(), timetables=1):
    return Keeper(problem, pins, timetable(current) if current else (), timetables).finished(timetable(text))


def test_a_cycle_of_rooms_is_undone_although_no_room_is_free():
    problem, current = term({"a": {}, "b": {}, "c": {}}, rooms=ROOMS), "a Mon 8 R, b Mon 8 S, c Mon 8 T"
    assert finished(problem, "a Mon 8 S, b Mon 8 T, c Mon 8 R", current) == timetable(current)


def test_teaching_in_a_row_returns_together():
    """Either session alone would make the lecturer change rooms."""
    problem = term({code: {"lecturers": ["L"], "previous_rooms": ["R"]} for code in "ab"})
    assert finished(problem, "a Mon 8 S, b Mon 9 S") == timetable("a Mon 8 R, b Mon 9 R")


def test_a_room_that_gains_something_stays_and_so_does_a_pinned_one():
    rooms = [ROOMS[0] | {"penalty": 1}, *ROOMS[1:]]
    problem = term({"a": {"previous_rooms": ["R"]}, "b": {"previous_rooms": ["S"]}}, rooms=rooms)
    assert finished(problem, "a Mon 8 S, b Tue 8 T", pins=[Pin("b", None, "T")]) == timetable("a Mon 8 S, b Tue 8 T")


def test_the_room_in_use_goes_before_last_years():
    problem = term({"a": {"previous_rooms": ["S"]}, "b": {"previous_rooms": ["R"]}}, rooms=ROOMS)
    assert finished(problem, "a Mon 8 S, b Mon 8 R", "a Mon 8 R, b Mon 8 T") == timetable("a Mon 8 R, b Mon 8 T")


def test_each_session_gets_the_room_that_its_period_had_last_year():
    problem = term({"a": {"sessions": 2, "previous": ["Mon 08:00", "Tue 08:00"], "previous_rooms": ["R", "S"]}})
    assert finished(problem, "a Mon 8 S, a Tue 8 R") == timetable("a Mon 8 R, a Tue 8 S")


def test_a_session_without_a_claim_gets_the_room_that_fits_best():
    rooms = [{"id": "Hall", "seats": 300}, {"id": "R", "seats": 12}, {"id": "S", "seats": 40}]
    problem = term({"a": {}, "b": {"previous_rooms": ["Hall"]}}, rooms=rooms)
    assert finished(problem, "a Mon 8 Hall, b Tue 8 S") == timetable("a Mon 8 R, b Tue 8 Hall")


def test_a_run_that_has_no_time_to_fit_rooms_still_gives_them_back():
    rooms = [{"id": "Hall", "seats": 300}, {"id": "R", "seats": 12}, {"id": "S", "seats": 40}]
    keeper = Keeper(term({"a": {}, "b": {"previous_rooms": ["Hall"]}}, rooms=rooms))
    keeper.fits_rooms = False
    assert keeper.finished(timetable("a Mon 8 Hall, b Tue 8 S")) == timetable("a Mon 8 Hall, b Tue 8 Hall")


@pytest.mark.parametrize("timetables", [1, 1000], ids=["rated in full", "screened"])
def test_sessions_that_traded_periods_for_nothing_trade_back(timetables):
    courses = {"a": {}, "b": {}, "c": {"preferred": ["Fri 08:00"]}}
    problem = term(courses, curricula=[{"id": "K", "mandatory": ["a", "b"]}])
    found = finished(
        problem, "a Tue 8 S, b Mon 8 S, c Fri 8 S", "a Mon 8 R, b Tue 8 R, c Wed 8 R", timetables=timetables
    )
    assert found == timetable("a Mon 8 R, b Tue 8 R, c Fri 8 R")


def test_a_session_returns_to_last_years_period():
    assert finished(term({"a": {"previous": ["Mon 08:00"]}}), "a Tue 9 R") == timetable("a Mon 8 R")


@pytest.mark.parametrize("engine", ["search", "cpsat"])
def test_every_engine_keeps_last_years_rooms(engine):
    courses = {code: {"previous_rooms": [room], "lecturers": ["L"]} for code, room in zip("abc", "TSR", strict=True)}
    problem = term(courses, rooms=ROOMS, weights={"room_change": 0})
    [found] = solve(problem, Settings(engine=engine, moves=2000, threads=1, warm_start=False)).timetables
    assert {session.course: session.room for session in found.sessions} == {"a": "T", "b": "S", "c": "R"}


def _scrambled(problem, sessions, rng):
    """Walk at random through valid timetables, mostly by changing and trading rooms."""
    sessions = list(sessions)
    for _ in range(60):
        tried, (i, j) = sessions.copy(), rng.sample(range(len(sessions)), 2)
        if (kind := rng.random()) < 0.15:
            tried[i] = tried[i]._replace(period=rng.choice(problem.grid.labels))
        elif kind < 0.4:
            tried[i], tried[j] = tried[i]._replace(room=tried[j].room), tried[j]._replace(room=tried[i].room)
        else:
            room, old = rng.choice(problem.rooms).id, tried[i]
            along = [k for k, s in enumerate(tried) if (s.room, s.period[:3]) == (old.room, old.period[:3])]
            for k in along if kind < 0.7 else [i]:
                tried[k] = tried[k]._replace(room=room)
        if not score(problem, tried).violations:
            sessions = tried
    return tuple(sessions)


@pytest.mark.parametrize("seed", range(12))
def test_in_random_terms_nobody_pays_for_it_and_no_free_return_is_left(seed):
    problem, start = solvable_term(seed, 3, 4, 10)
    rng, current = random.Random(seed), start.sessions()
    if seed % 3:
        free = ("study_room_used", "oversized_tutorial_room", "over_capacity")
        problem = problem.changed(weights=problem.weights | dict.fromkeys(free, 0))
    found = _scrambled(problem, current, rng)
    pins = [Pin(s.course, None, s.room) for s in itertools.islice(found, seed % 2)]
    kept = Keeper(problem, pins, current).finished(found)
    assert is_no_worse(score(problem, kept, pins), score(problem, found))
    assert free_returns(problem, current, kept, pins) == []
