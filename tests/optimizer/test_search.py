"""The compiled search against the scorer, and against enumeration."""

import random

import numpy as np
import pytest

from optimizer import Impossible, Pin, Settings, prepare, score, solve
from optimizer.clock import Clock
from optimizer.mip.fewest_changes import find_minimum
from optimizer.run import Run
from optimizer.search import tables
from optimizer.search.annealer import Anneal, Annealer
from optimizer.search.native.arena import Image
from optimizer.search.placers import Placers
from optimizer.search.tables.blocks import Blocks
from tests.optimizer.small import sample, term
from tests.optimizer.tiny import all_timetables, random_term, tiny_term, true_front

GRIDS = [
    (1, 1, 1),
    (1, 8, 4),
    (7, 1, 4),
    (2, 4, 5),
    (3, 5, 8),
    (5, 6, 12),
    (5, 6, 20),
    (1, 32, 10),
    (7, 32, 20),
    (2, 64, 12),
]


def first_timetable(problem):
    run = Run(problem, Settings(threads=1, moves=1), Clock(float("inf")))
    find_minimum(run, run.clock, enough=10**6)
    return run.archive.front(None)[0]


def solvable_term(seed, days, slots, courses):
    for attempt in range(100):
        problem = random_term(f"{seed}/{attempt}", days, slots, courses, 2 + courses // 4)
        run = Run(problem, Settings(), Clock(float("inf")))
        placers = Placers(problem, run.settings)
        placers.work(0, run.clock, 200)
        if placers.complete:
            return problem, run.offer(placers.sessions())
    raise AssertionError("no random term had a timetable")


def wander(problem, start, seed, pins=(), bound=None):
    """Walk hot and cold, and compare the search's running costs with the scorer's after each stretch."""
    prepare()
    blocks = Blocks(problem)
    search = tables.build(blocks, [bound], pins)
    annealer, seen = Annealer(blocks, search, Image(search)), set()
    for i, temperature in enumerate([1e6, 30, 1] * 4):
        anneal = Anneal(start, (1, 1), bound, (temperature, temperature), 400)
        result = annealer.run(anneal, seed * 100 + i, [np.zeros((0, 2))], Clock(float("inf")))
        for candidate in [result.end, *result.found[:1]]:
            scored = score(problem, candidate.sessions(), pins)
            assert scored.violations == []
            assert candidate.point == pytest.approx((scored.lecturers, scored.students), abs=1e-6)
            assert candidate.perturbations == scored.perturbations
            assert candidate.within(bound)
        start = result.end
        seen.add(start.sessions())
    return seen


@pytest.mark.parametrize(("days", "slots", "courses"), GRIDS)
@pytest.mark.slow
def test_incremental_costs_equal_the_scorers(days, slots, courses):
    moved = [len(wander(*solvable_term(seed, days, slots, courses), seed)) > 1 for seed in range(6)]
    assert any(moved)


@pytest.mark.parametrize("seed", range(6))
def test_pins_and_the_bound_hold_after_random_moves(seed):
    problem, start = solvable_term(seed, 5, 6, 14)
    a, b, c = random.Random(seed).sample(start.sessions(), 3)
    pins = [Pin(*a), Pin(b.course, period=b.period), Pin(c.course, room=c.room)]
    assert len(wander(problem, start, seed, pins, start.perturbations + 1)) > 1


@pytest.mark.slow
def test_incremental_costs_on_a_campus_with_every_feature():
    problem = sample("campus-extended")
    assert len(wander(problem, first_timetable(problem), 1)) > 1


def test_incremental_costs_with_more_electives_than_fit_in_a_word():
    weights = {f"c{i}": 1 + i % 70 for i in range(140)}
    rooms = [{"id": f"R{i}", "seats": 40} for i in range(9)]
    curricula = [{"id": "K", "mandatory": ["m"], "elective": weights}]
    problem = term({code: {} for code in weights} | {"m": {"sessions": 6}}, rooms=rooms, curricula=curricula)
    assert len(wander(problem, first_timetable(problem), 1)) > 1


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.slow
def test_the_front_of_a_tiny_term_is_the_true_one(seed):
    problem = tiny_term(seed, most=600)
    timetables = all_timetables(problem)
    settings = Settings(moves=30_000, points=200, threads=1)
    if not timetables:
        with pytest.raises(Impossible):
            solve(problem, settings)
        return
    result = solve(problem, settings)
    assert result.min_perturbations.value == min(scored.perturbations for _, scored in timetables)
    assert result.min_perturbations.proven
    for bound in (front.perturbation_bound for front in result.fronts):
        found = [(t.lecturers, t.students) for t in result.timetables if t.perturbation_bound == bound]
        assert np.array(found) == pytest.approx(np.array(true_front(timetables, bound)))
