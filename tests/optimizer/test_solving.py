from itertools import pairwise
from threading import Event
from types import SimpleNamespace

import pytest

from optimizer import BoundsTooTight, InputError, NothingFound, Pin, Settings, score, solve
from optimizer.archive import Candidate
from optimizer.clock import Clock
from optimizer.run import Reporter, Run
from optimizer.search.budget import Budget
from tests.optimizer.small import sample, term, timetable

QUICK = {"moves": 60_000, "threads": 1}


@pytest.fixture(scope="module")
def department():
    return sample("department")


@pytest.fixture(scope="module")
def unthinned(department):
    return solve(department, Settings(**QUICK, points=200))


def front(result, bound):
    return [t for t in result.timetables if t.perturbation_bound == bound]


def test_each_default_bound_has_a_front_with_both_anchors(unthinned):
    assert (unthinned.min_perturbations.value, unthinned.min_perturbations.proven) == (2, True)
    assert [f.perturbation_bound for f in unthinned.fronts] == [2, 4, 6, 20, 25, 30]
    for summary in unthinned.fronts:
        points = front(unthinned, summary.perturbation_bound)
        assert (points[0].role, points[-1].role) == ("lecturers_anchor", "students_anchor")
        assert all(a.lecturers < b.lecturers and a.students > b.students for a, b in pairwise(points))
        assert all(t.perturbations <= summary.perturbation_bound for t in points)
        assert summary.lecturers_lower_bound <= points[0].lecturers
        assert summary.students_lower_bound <= points[-1].students


def test_a_default_run_gives_every_point_a_gap_and_logs_its_solves(unthinned):
    assert all(0 <= t.front_gap < 1 for t in unthinned.timetables)
    fewest, *floors = unthinned.solves
    assert (fewest.objective, fewest.value, fewest.lower_bound, fewest.status) == ("perturbations", 2, 2, "optimal")
    assert {line.objective for line in floors} == {"lecturers", "students", "weighted"}
    for line in floors:
        a, b = line.weights or ((1, 0) if line.objective == "lecturers" else (0, 1))
        assert line.lower_bound <= line.value == pytest.approx(a * line.lecturers + b * line.students)


def test_a_looser_front_is_never_worse(unthinned):
    for tight, loose in pairwise(f.perturbation_bound for f in unthinned.fronts):
        for t in front(unthinned, tight):
            rivals = front(unthinned, loose)
            assert any(o.lecturers <= t.lecturers + 1e-6 and o.students <= t.students + 1e-6 for o in rivals)


def test_a_budget_of_moves_is_repeatable_on_any_number_of_threads(department):
    def run(**more):
        return solve(department, Settings(moves=40_000, bounds=(4,), **more)).timetables

    assert run(seed=5, threads=1) == run(seed=5, threads=3) != run(seed=6, threads=1)


def test_a_weighted_run_gives_one_timetable_under_the_largest_bound(department):
    [only] = solve(department, Settings(**QUICK, weighted=(4, 1), bounds=(1, 5, 3))).timetables
    assert (only.role, only.perturbation_bound) == ("weighted", 5)
    assert 0 <= only.front_gap < 1


def test_a_bound_below_the_minimum_is_dropped_with_a_warning(department):
    result = solve(department, Settings(**QUICK, bounds=(None, 1)))
    assert [f.perturbation_bound for f in result.fronts] == [None]
    assert "at least 2" in str(result.warnings[0])
    with pytest.raises(BoundsTooTight, match="at least 2"):
        solve(department, Settings(**QUICK, bounds=(0, 1)))


def test_caps_and_pins_hold_in_every_point(department, unthinned):
    low, high = front(unthinned, 6)[1], front(unthinned, 6)[-2]
    pins = tuple(Pin(*session) for session in low.sessions[:3])
    settings = Settings(**QUICK, bounds=(6,), caps=(high.lecturers, low.students), pins=pins)
    for t in solve(department, settings, starts=[low.sessions, high.sessions]).timetables:
        assert t.lecturers <= high.lecturers + 1e-6
        assert t.students <= low.students + 1e-6
        assert score(department, t.sessions, pins).violations == []


def test_a_pin_on_something_unknown_is_bad_input(department):
    with pytest.raises(InputError, match="no course “nope”"):
        solve(department, Settings(pins=(Pin("nope", "Mon 08:00"),)))


@pytest.mark.parametrize("how", ["cancel", "ctrl-c"])
def test_stopping_returns_the_best_so_far(department, how):
    stop = Event()

    def on_progress(progress):
        if any(progress.fronts.values()):
            if how == "ctrl-c":
                raise KeyboardInterrupt
            stop.set()

    result = solve(department, Settings(moves=10**12, bounds=(4,)), on_progress=on_progress, stop=stop)
    assert result.stopped
    assert score(department, result.timetables[0].sessions).violations == []


def test_stopping_before_there_is_a_timetable_says_so(department):
    stop = Event()
    stop.set()
    with pytest.raises(NothingFound, match="stopped"):
        solve(department, stop=stop)


@pytest.mark.parametrize("courses", [{}, {"a": {}}])
def test_a_term_with_nothing_to_trade_has_one_point_and_no_bound(courses):
    [only] = solve(term(courses), Settings(time=3600)).timetables
    assert (only.perturbation_bound, only.role, len(only.sessions)) == (None, "both_anchors", len(courses))


@pytest.mark.parametrize(
    ("sessions", "error"), [("a Mon 8 R, b Mon 8 R", "room_clash"), ("a Mon 8 R, b Mon 9 R", "claimed")]
)
def test_no_engine_is_trusted(sessions, error):
    run = Run(term({"a": {}, "b": {}}), Settings(), Clock(1), bounds=[None])
    run.archive.add([Candidate(1, 1, 0, lambda: timetable(sessions))])
    with pytest.raises(RuntimeError, match=error):
        Reporter(run).result()


def test_a_part_of_the_budget_ends_on_time_although_the_search_gets_quicker():
    clock = SimpleNamespace(seconds=100, elapsed=0, remaining=100)
    budget = Budget(clock, 10**15)
    left = budget.part(0.1)
    clock.elapsed, clock.remaining = 10, 90
    budget.spend(10**12, 10)
    assert left() == 0 < budget.left


def test_waiting_for_other_threads_does_not_shrink_the_plan():
    clock = SimpleNamespace(seconds=100, elapsed=0, remaining=100)
    budget = Budget(clock, 10**15)
    clock.elapsed, clock.remaining = 10, 90
    budget.spend(10**6, 1)
    assert budget.left == pytest.approx(90e6, rel=0.01)
    assert budget.part(1)() == pytest.approx(9e6, rel=0.01)
