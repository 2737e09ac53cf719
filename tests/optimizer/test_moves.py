"""What single kinds of move achieve that the others seldom do."""

from dataclasses import replace

import numpy as np
import pytest

from optimizer import prepare, score
from optimizer.archive import Candidate
from optimizer.clock import Clock
from optimizer.search import tables
from optimizer.search.annealer import Anneal, Annealer
from optimizer.search.kernel import moves
from optimizer.search.native.arena import Image
from optimizer.search.tables.blocks import Blocks
from tests.optimizer.small import sample, term, timetable
from tests.optimizer.test_search import first_timetable

COLD = (0.01, 0.01)


def candidate(problem, text):
    scored = score(problem, timetable(text))
    assert scored.violations == []
    return Candidate(scored.lecturers, scored.students, scored.perturbations, lambda: timetable(text))


def walk(problem, anneal, seed, only=None):
    prepare()
    blocks = Blocks(problem)
    search = tables.build(blocks, [anneal.bound])
    if only is not None:
        search = replace(search, mix=(only,))
    return Annealer(blocks, search, Image(search)).run(anneal, seed, [np.zeros((0, 2))], Clock(float("inf")))


def only_at(*periods):
    week = [f"{day} {hour:02}:00" for day in ("Mon", "Tue", "Wed", "Thu", "Fri") for hour in range(8, 13)]
    return [period for period in week if period not in periods]


@pytest.mark.parametrize("seed", range(5))
def test_a_lecturer_gets_one_room_among_many_for_sessions_in_a_row(seed):
    rooms = [{"id": f"R{i}", "seats": 40} for i in range(200)]
    courses = {
        code: {"lecturers": ["L"], "unavailable": only_at(f"Mon {hour:02}:00")}
        for hour, code in enumerate("abcd", start=8)
    }
    problem = term(courses, rooms=rooms)
    start = candidate(problem, "a Mon 8 R1, b Mon 9 R50, c Mon 10 R100, d Mon 11 R150")
    end = walk(problem, Anneal(start, (1, 1), None, COLD, 30), seed, moves.CHANGE_ROOM).end
    assert len({session.room for session in end.sessions()}) == 1


@pytest.mark.parametrize("seed", range(5))
def test_regrouping_moves_a_pair_that_neither_would_leave_alone(seed):
    lecturers = [{"id": "L", "within_day": "consecutive", "across_week": "consecutive"}]
    course = {"lecturers": ["L"], "unavailable": only_at("Mon 08:00", "Mon 09:00", "Fri 08:00", "Fri 09:00")}
    penalties = {"Mon 08:00": 0.1, "Mon 09:00": 0.1}
    problem = term({"a": course, "b": course}, lecturers=lecturers, period_penalties=penalties)
    anneal = Anneal(candidate(problem, "a Mon 8 R, b Mon 9 R"), (1, 1), None, COLD, 500)

    def days(kind):
        return {session.period[:3] for session in walk(problem, anneal, seed, kind).end.sessions()}

    assert days(moves.SETTLE) == {"Mon"}
    assert days(moves.REGROUP) == {"Fri"}


@pytest.mark.slow
def test_a_reserve_keeps_part_of_the_bound_free():
    problem = sample("campus-a")
    start = first_timetable(problem)
    anneal = Anneal(start, (1, 1), start.perturbations + 20, (5, 5), 200_000)

    def left_over(reserve):
        ends = [walk(problem, replace(anneal, reserve=reserve), seed).end for seed in range(3)]
        return np.mean([anneal.bound - end.perturbations for end in ends])

    assert left_over(None) < 2
    assert 5 < left_over(8) < 11
