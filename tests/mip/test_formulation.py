"""The model against the scorer, on terms too large to enumerate."""

import random

import pytest

from optimizer import Session, score
from optimizer.clock import Clock
from optimizer.mip.fewest_changes import QUICK
from optimizer.mip.model.cliques import maximal_cliques
from optimizer.mip.model.formulation import whole_model
from optimizer.mip.model.linear import ZERO, Model, total
from optimizer.mip.model.objective_model import ObjectiveModel
from optimizer.mip.model.options import Options
from optimizer.mip.solvers import cpsat, gurobi
from tests.mip.terms import AMPLE, modelled_cost, solved_exactly, term
from tests.optimizer.tiny import random_term

GRIDS = [(1, 1), (1, 8), (7, 1), (2, 5), (3, 4), (5, 3), (5, 6), (7, 32)]


def some_valid_timetable(days, slots, rng):
    while True:
        problem = random_term(rng.random(), days, slots, min(7, 1 + days * slots // 2), 3, strictness=0.7)
        variables = whole_model(Options(problem), None)
        values = cpsat.solve(variables.model, ZERO, Clock(AMPLE), {**QUICK, "random_seed": rng.randrange(999)}).values
        if values is not None:
            return problem, ObjectiveModel(variables), variables.sessions_in(values)


@pytest.mark.parametrize(("days", "slots"), GRIDS)
@pytest.mark.slow
def test_the_model_judges_timetables_as_the_scorer_does(days, slots):
    rng = random.Random(days * 100 + slots)
    for _ in range(1 if slots > 8 else 3):
        problem, objectives, sessions = some_valid_timetable(days, slots, rng)
        assert not score(problem, sessions).violations
        for _ in range(3 if slots > 8 else 8):
            i = rng.randrange(len(sessions))
            # Next to another session is where rules and criteria bite.
            period = (problem.grid.number[rng.choice(sessions).period] + rng.randint(-2, 2)) % problem.grid.size
            moved = Session(sessions[i].course, problem.grid.labels[period], rng.choice(problem.rooms).id)
            changed = (*sessions[:i], moved, *sessions[i + 1 :])
            scored = score(problem, changed)
            if not scored.violations:
                sessions = changed
                assert modelled_cost(objectives, changed, "lecturers") == pytest.approx(scored.lecturers)
                assert modelled_cost(objectives, changed, "students") == pytest.approx(scored.students)
            elif len(objectives.variables.pools.merged) == 0:
                assert modelled_cost(objectives, changed, "lecturers") is None


def test_identical_rooms_are_merged_and_handed_out_afterwards():
    courses = [
        {"id": "LONG", "length": 2},
        {"id": "T", "kind": "tutorial", "sessions": 3},
        {"id": "X", "fixed": ["Mon 09:00"]},
    ]
    problem = term(courses, slots=2, rooms=["R1", "R2", "R3"])
    variables = whole_model(Options(problem), None)
    assert (len(variables.place["T"][0]), len(variables.place["LONG"][0])) == (1, 3)
    values = cpsat.solve(variables.model, ZERO, Clock(AMPLE), QUICK).values
    assert not score(problem, variables.sessions_in(values)).violations


def test_a_pool_holds_no_more_sessions_than_it_has_rooms():
    problem = term([{"id": "LONG", "length": 2}, {"id": "T", "kind": "tutorial", "sessions": 3}], slots=2, rooms="AB")
    assert cpsat.solve(whole_model(Options(problem), None).model, ZERO, Clock(AMPLE), QUICK).infeasible


def test_a_room_change_that_only_the_whole_model_sees_is_proven():
    courses = [
        {"id": "A", "lecturers": ["L"], "rooms": ["R1"], "preferred": ["Mon 08:00"]},
        {"id": "B", "lecturers": ["L"], "rooms": ["R2"], "preferred": ["Mon 09:00"]},
    ]
    problem = term(courses, rooms=["R1", "R2"], weights={"room_change": 9})
    (timetable,) = solved_exactly(problem, weighted=(1, 0)).timetables
    assert (timetable.lecturers, timetable.gap, timetable.criteria["room_change"]) == (4, 0, 0)


def test_groups_grow_into_one_clique():
    assert [sorted(clique) for clique in maximal_cliques(["ab", "bc", "ac", "cd"])] == [list("abc"), list("cd")]


@pytest.mark.parametrize("solver", [cpsat, gurobi])
def test_factors_with_no_common_scale_keep_the_bound_valid(solver):
    model = Model()
    picks = [model.variable() for _ in range(3)]
    model.exactly(total(picks), 2)
    objective = total(factor * pick for factor, pick in zip((2**0.5, 3**0.5, 5**0.5), picks, strict=True)) + 7
    optimum = 7 + 2**0.5 + 3**0.5
    model.at_most(objective, optimum + 1e-7)
    outcome = solver.solve(model, objective, Clock(AMPLE), {})
    assert outcome.values == [1, 1, 0]
    assert optimum - 1e-6 < outcome.bound <= optimum + 1e-12
