import random
from collections import Counter

import pytest

from optimizer import Impossible, Pin, Session, Settings
from optimizer.formats import parse_problem
from optimizer.mip.repair import repair
from tests.mip.terms import AMPLE, enumerated, first_timetable, sample, sample_data, term


def repaired(problem, current, pins=()):
    result = repair(problem, current, Settings(time=AMPLE, threads=1, pins=pins))
    assert result.warnings == ()
    (timetable,) = result.timetables
    return set(timetable.sessions)


def test_a_valid_timetable_is_left_alone():
    current = first_timetable(sample("department"))
    assert repaired(sample("department"), current) == set(current)


def test_blocking_a_room_for_one_period_changes_one_room():
    data, current = sample_data("department"), first_timetable(sample("department"))
    evicted = next(session for session in current if session.course == "M015-L1")
    next(room for room in data["rooms"] if room["id"] == evicted.room).setdefault("unavailable", []).append(
        evicted.period
    )
    (changed,) = repaired(parse_problem(data), current) - set(current)
    assert changed[:2] == evicted[:2]


def test_two_room_changes_are_better_than_one_change_of_period():
    rooms = [{"id": "BIG", "seats": 50}, "SMALL"]
    problem = term([{"id": "A", "seats": 40}, {"id": "B"}], rooms=rooms)
    current = [Session("A", "Mon 08:00", "SOLD"), Session("B", "Mon 08:00", "BIG")]
    assert repaired(problem, current) == {Session("A", "Mon 08:00", "BIG"), Session("B", "Mon 08:00", "SMALL")}


def test_what_has_to_move_goes_to_its_best_place_and_the_rest_stays():
    courses = [{"id": code, "preferred": ["Mon 11:00"]} for code in ("STAYS", "MOVES")]
    problem = term(
        [*courses, {"id": "NEW", "preferred": ["Mon 10:00"]}], slots=5, rooms=["R", {"id": "S", "penalty": 1}]
    )
    current = [
        Session("STAYS", "Mon 08:00", "S"),
        Session("MOVES", "Sat 08:00", "S"),
        Session("GONE", "Mon 09:00", "R"),
    ]
    assert repaired(problem, current) == {
        current[0],
        Session("MOVES", "Mon 11:00", "S"),
        Session("NEW", "Mon 10:00", "R"),
    }


def test_pins_that_cannot_hold_are_explained():
    problem = term([{"id": "A"}, {"id": "B"}], days=2, different_days=[["A", "B"]])
    with pytest.raises(Impossible, match="“B” is pinned to Mon 09:00"):
        repaired(problem, [], (Pin("A", "Mon 08:00"), Pin("B", "Mon 09:00")))


def test_the_changes_are_the_fewest_of_any_timetable():
    for seed in range(30):
        problem, pins, timetables = enumerated(seed)
        if timetables:
            rng = random.Random(seed)
            current = [
                Session(course, rng.choice([period, *problem.grid.labels[:2]]), rng.choice(problem.rooms).id)
                for course, period, _ in rng.choice(timetables)[0]
            ]
            fewest = min(changes(current, sessions) for sessions, _ in timetables)
            assert changes(current, repaired(problem, current, pins)) == fewest


def changes(current, sessions):
    moved = Counter(s[:2] for s in current) - Counter(s[:2] for s in sessions)
    return moved.total(), len(set(current) - set(sessions))
