import math
import sys
from concurrent.futures import ThreadPoolExecutor

import gurobipy
import pytest

from optimizer import BoundsTooTight, EngineUnavailable, InputError, Session, Settings, solve
from optimizer.clock import Clock
from optimizer.mip import lower_bounds, single_solve
from optimizer.mip.epsilon_constraint import cap_shares
from optimizer.mip.goals import Goal
from optimizer.mip.lower_bounds import find_lower_bounds
from optimizer.mip.model.formulation import period_model
from optimizer.mip.model.objective_model import ObjectiveModel
from optimizer.mip.model.options import Options
from optimizer.mip.polish import polish
from optimizer.mip.solvers import availability
from optimizer.mip.solvers.relaxation import relax
from optimizer.run import Reporter
from tests.mip.terms import AMPLE, check_result, enumerated, first_timetable, new_run, sample, solved_exactly, term
from tests.optimizer.tiny import true_front


def trade_off():
    """Each of six courses costs either lecturers 4, or students 6."""
    courses = [{"id": f"C{i}", "preferred": ["Mon 08:00"]} for i in range(6)]
    return term(courses, slots=2, rooms="ABCDEF", period_penalties={"Mon 08:00": 1})


def points(result):
    return [(timetable.lecturers, timetable.students) for timetable in result.timetables]


def test_the_caps_are_the_papers():
    assert [483 + share * (699 - 483) for share in cap_shares(4)] == pytest.approx([537, 573, 609, 645])


def test_each_solve_is_recorded_and_known_answers_are_skipped():
    result = solved_exactly(trade_off())
    assert points(result) == [(0, 36), (4, 30), (8, 24), (12, 18), (16, 12), (20, 6), (24, 0)]
    assert {solve.status for solve in result.solves} == {"optimal", "skipped"}
    capped = next(s for s in result.solves if (s.lecturers_cap, s.students_cap) == (18, None))
    assert (capped.objective, capped.value, capped.gap) == ("students", 12, 0)
    assert (result.fronts[0].lecturers_lower_bound, result.fronts[0].students_lower_bound) == (0, 0)


@pytest.mark.parametrize("count", [1, 2, 3])
def test_the_number_of_points_is_kept(count):
    assert len(solved_exactly(trade_off(), points=count).timetables) == count


def test_the_users_caps_cut_the_front():
    assert points(solved_exactly(trade_off(), caps=(13, 25))) == [(8, 24), (12, 18)]


def test_caps_that_nothing_meets_are_proven_so():
    with pytest.raises(BoundsTooTight, match="proven"):
        solved_exactly(trade_off(), caps=(8, 20))


def test_a_weighted_sum():
    assert points(solved_exactly(trade_off(), weighted=(2, 1))) == [(0, 36)]


def test_without_time_to_solve_nothing_is_called_optimal():
    result = solved_exactly(sample("department"), time_per_solve=1e-9)
    assert {timetable.gap for timetable in result.timetables} == {None}
    assert {solve.status for solve in result.solves} == {"feasible"}


def test_lower_bounds_are_given_up_on_a_term_too_large_for_the_clock():
    run = new_run(sample("campus-a"))
    run.bounds = [30]
    find_lower_bounds(run, Clock(1))
    assert run.lower_bounds == {}


def test_a_slow_relaxation_is_interrupted_by_the_clock():
    """Left to finish, it takes seconds and reaches 800."""
    periods = ObjectiveModel(period_model(Options(sample("campus-a")), None))
    model, objective = periods.model_for(Goal((1, 0), 11, (None, 8394)), Clock(AMPLE))
    assert relax(model, objective, Clock(0)) < 750


@pytest.mark.slow
def test_the_campus_has_lower_bounds_near_the_best_known_costs():
    run = new_run(sample("campus-a"))
    run.bounds = [30]
    find_lower_bounds(run, Clock(math.inf))
    assert 5900 < run.lower_bounds[30, "students"] < 6600
    assert 200 < run.lower_bounds[30, "lecturers"] < 305


@pytest.mark.slow
def test_proving_further_on_a_large_term_solves_each_goal_again_and_keeps_its_bounds_valid(monkeypatch):
    monkeypatch.setattr(lower_bounds, "SMALL_TERM", 0)
    problem, _, timetables = next(case for case in map(enumerated, range(1, 40, 3)) if len(true_front(case[2])) > 2)
    plain, further = (new_run(problem, prove=prove) for prove in (False, True))
    for run in (plain, further):
        run.bounds = [None]
        run.adopt(sessions for sessions, _ in timetables)
        find_lower_bounds(run, run.clock)
        check_result(Reporter(run).result(), timetables)
    assert len(further.solves) > len(plain.solves)


@pytest.mark.parametrize("engine", ["search", "gurobi"])
def test_polishing_makes_nobody_worse_off(engine):
    courses = [{"id": "A", "preferred": ["Mon 08:00"]}, {"id": "B", "preferred": ["Mon 09:00"]}]
    problem = term(courses, rooms="RS", period_penalties={"Mon 08:00": 1, "Mon 10:00": 5})
    sessions = [Session("A", "Mon 08:00", "R"), Session("B", "Mon 10:00", "R")]
    result = polish(problem, sessions, None, Settings(engine=engine, gap=0, time=AMPLE))
    assert points(result) == [(4, 0)]
    assert (result.timetables[0].gap, result.solves[0].lecturers_cap, result.solves[0].lower_bound) == (0, 4, 0)


def test_neighbourhoods_alone_improve_a_timetable_and_prove_nothing(monkeypatch):
    monkeypatch.setattr(single_solve, "SMALL_TERM", 0)
    monkeypatch.setattr(single_solve, "MOST_FAILURES", 1)
    monkeypatch.setattr(single_solve, "NEIGHBOURHOOD_SECONDS", AMPLE)
    run = new_run(sample("department"), engine="cpsat", gap=0)
    start = run.offer(first_timetable(run.problem))
    solver, goal = single_solve.GoalSolver(run), Goal((0, 1), start.perturbations, (start.lecturers, None))
    solver._free_count = 5
    solver._neighbourhoods(goal, run.clock)
    assert solver.best(goal).students < start.students
    assert not solver.proofs.knows(goal)


def test_an_invalid_timetable_is_not_polished():
    with pytest.raises(InputError, match="valid timetable"):
        polish(trade_off(), [], None, Settings())


def reserve_gurobi(problem):
    with availability.reserved_engine("gurobi", problem):
        pass


def test_a_run_takes_one_licence_seat_for_all_its_solves_and_gives_it_back(monkeypatch):
    seats = []

    class Seat(gurobipy.Env):
        def __init__(self, **options):
            super().__init__(**options)
            seats.append("taken")

        def dispose(self):
            super().dispose()
            seats.append("returned")

    monkeypatch.setattr(gurobipy, "Env", Seat)
    settings = Settings(engine="gurobi", warm_start=False, threads=1)
    result = solve(trade_off(), settings)
    assert len(result.solves) > 1
    assert seats == ["taken", "returned"]
    polish(trade_off(), result.timetables[0].sessions, None, settings)
    assert seats == ["taken", "returned"] * 2
    with availability.reserved_engine("gurobi", trade_off()), ThreadPoolExecutor(1) as other_thread:
        assert "gurobi" in other_thread.submit(availability.available_engines).result()
    assert seats == ["taken", "returned"] * 3


def test_gurobi_is_offered_with_the_pip_licence():
    assert availability.available_engines() == ("search", "cpsat", "gurobi")


@pytest.mark.parametrize(
    ("says", "message"), [("License expired 2024-10-28", "has expired"), ("No Gurobi license found", "No valid")]
)
def test_a_licence_fault_is_told_plainly(monkeypatch, says, message):
    def refuse(**_):
        raise gurobipy.GurobiError(gurobipy.GRB.Error.NO_LICENSE, says)

    monkeypatch.setattr(gurobipy, "Env", refuse)
    with pytest.raises(EngineUnavailable, match=f"(?s){message}.*cpsat"):
        reserve_gurobi(trade_off())
    assert availability.available_engines() == ("search", "cpsat")


def test_a_missing_gurobipy_is_told_plainly(monkeypatch):
    monkeypatch.setitem(sys.modules, "gurobipy", None)
    with pytest.raises(EngineUnavailable, match="not installed"):
        reserve_gurobi(trade_off())


def test_the_pip_licence_is_too_small_for_a_campus():
    try:
        reserve_gurobi(sample("campus-a"))
    except EngineUnavailable as error:
        assert "too large" in str(error)
    else:
        pytest.skip("A full licence is installed.")
