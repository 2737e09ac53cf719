import math

import pytest

from optimizer import Impossible, Session
from optimizer.clock import Clock
from optimizer.mip.fewest_changes import find_minimum
from optimizer.mip.model.linear import ZERO, Model, total
from optimizer.mip.solvers import cpsat
from optimizer.run import Run
from optimizer.settings import Settings
from tests.mip.terms import AMPLE, new_run, sample, term


def minimum_of(problem, **settings):
    run = new_run(problem, **settings)
    find_minimum(run, run.clock)
    return run.minimum.value, run.minimum.proven


@pytest.mark.parametrize(("name", "fewest"), [("department", 2), ("campus-a", 11), ("campus-extended", 7)])
def test_the_samples(name, fewest):
    assert minimum_of(sample(name)) == (fewest, True)


def test_an_empty_term():
    assert minimum_of(term([], rooms=[])) == (0, True)


def test_rooms_can_raise_the_minimum_above_that_of_the_periods():
    courses = [
        {"id": "A", "rooms": ["WHOLE"], "previous": ["Mon 08:00"]},
        {"id": "B", "rooms": ["HALF"], "previous": ["Mon 10:00"]},
    ]
    rooms = [{"id": "WHOLE", "daily_setup": True}, "HALF", *(f"R{i}" for i in range(25))]
    assert minimum_of(term(courses, days=2, rooms=rooms, room_conflicts=[["WHOLE", "HALF"]])) == (1, True)


def test_a_minimum_that_takes_counting_is_proven():
    courses = [
        {"id": f"C{i}", "lecturers": ["L"], "previous": [f"Mon {8 + p}:00" for p in range(12)]} for i in range(15)
    ]
    assert minimum_of(term(courses, days=2, slots=12)) == (3, True)


def test_an_impossibility_that_takes_counting_is_proven():
    with pytest.raises(Impossible):
        minimum_of(term([{"id": f"C{i}"} for i in range(25)], slots=12, rooms=["R1", "R2"]))


def test_a_known_timetable_that_is_good_enough_is_not_called_proven():
    run = new_run(term([{"id": "A", "previous": ["Mon 08:00"]}]))
    run.offer((Session("A", "Mon 09:00", "R"),))
    find_minimum(run, run.clock, enough=1)
    assert (run.minimum.value, run.minimum.proven) == (1, False)
    find_minimum(run, run.clock)
    assert (run.minimum.value, run.minimum.proven) == (0, True)


def test_a_stopped_run_claims_nothing():
    run = new_run(sample("department"))
    run.clock.stop.set()
    find_minimum(run, run.clock)
    assert run.minimum is None


def test_the_clock_ends_a_solve_that_would_take_for_ever():
    model = Model()
    seats = [[model.variable() for _ in range(30)] for _ in range(31)]
    for pigeon in seats:
        model.exactly(total(pigeon), 1)
    for hole in zip(*seats, strict=True):
        model.at_most(total(hole), 1)
    blind = {"num_workers": 1, "cp_model_presolve": False, "linearization_level": 0, "symmetry_level": 0}
    assert not cpsat.solve(model, ZERO, Clock(0.2), blind | {"max_time_in_seconds": AMPLE}).finished


def test_a_budget_in_moves_gives_the_same_timetable_every_time():
    runs = [Run(sample("campus-extended"), Settings(moves=1, seed=3), Clock(math.inf)) for _ in range(2)]
    for run in runs:
        find_minimum(run, run.clock)
    assert runs[0].archive.front(None)[0].sessions() == runs[1].archive.front(None)[0].sessions()
