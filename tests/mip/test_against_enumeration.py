"""On terms small enough to list every timetable, each exact method must give the true answer."""

import math

import pytest

from optimizer import Impossible
from optimizer.mip.fewest_changes import find_minimum
from tests.mip.terms import check_result, enumerated, new_run, proven_by_relaxing, solved_exactly
from tests.optimizer.tiny import true_front

SEEDS = range(40)


def epsilon_points(front):
    """Both anchors, and the best point under each of the eight caps."""
    points = {front[0], front[-1]}
    for capped in (0, 1):
        low, high = sorted((front[0][capped], front[-1][capped]))
        for quarters in (1, 5 / 3, 7 / 3, 3):
            allowed = [point for point in front if point[capped] <= low + quarters * (high - low) / 4 + 1e-6]
            points.add(min(allowed, key=lambda point: point[1 - capped]))
    return sorted(points)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.slow
def test_the_fewest_perturbations(seed):
    problem, pins, timetables = enumerated(seed)
    run = new_run(problem, pins=pins)
    if timetables:
        find_minimum(run, run.clock)
        assert (run.minimum.value, run.minimum.proven) == (min(s.perturbations for _, s in timetables), True)
    else:
        with pytest.raises(Impossible):
            find_minimum(run, run.clock)


@pytest.mark.parametrize("engine", ["cpsat", "gurobi"])
@pytest.mark.slow
def test_anchors_and_capped_points(engine):
    inner_points = 0
    for problem, pins, timetables in filter(lambda case: case[2], map(enumerated, SEEDS)):
        bounds = [min(s.perturbations for _, s in timetables), None]
        result = solved_exactly(problem, bounds, engine=engine, pins=pins)
        for bound in bounds:
            found = [(t.lecturers, t.students) for t in result.timetables if t.perturbation_bound == bound]
            assert found == [pytest.approx(point) for point in epsilon_points(true_front(timetables, bound))]
            inner_points += len(found[1:-1])
        assert {timetable.gap for timetable in result.timetables} == {0}
        check_result(result, timetables)
        assert all(timetable.front_gap < 1e-4 for timetable in result.timetables)
    assert inner_points > 5


def test_lower_bounds_never_exceed_the_optimum_and_mostly_reach_it():
    reached, sums = [], 0
    for problem, pins, timetables in filter(lambda case: case[2], map(enumerated, SEEDS)):
        run = proven_by_relaxing(problem, timetables, [min(s.perturbations for _, s in timetables), None], pins=pins)
        sums += sum(all(proof.weights) for proofs in run.proofs.values() for proof in proofs)
        for bound in run.bounds:
            front = true_front(timetables, bound)
            for objective, optimum in (("lecturers", front[0][0]), ("students", front[-1][1])):
                assert run.lower_bounds[bound, objective] <= optimum + 1e-9
                reached.append(math.isclose(run.lower_bounds[bound, objective], optimum, abs_tol=1e-4))
    assert sum(reached) > 0.7 * len(reached)
    assert sums > 20
