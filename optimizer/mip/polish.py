"""Continues from one timetable with the MIP, without letting it get worse for anyone."""

from collections.abc import Callable, Sequence
from threading import Event

from optimizer.clock import Clock
from optimizer.errors import InputError
from optimizer.formats import check_sessions
from optimizer.mip.goals import ALONE, Goal
from optimizer.mip.single_solve import GoalSolver
from optimizer.mip.solvers.availability import load_solvers, reserved_engine
from optimizer.problem import Problem
from optimizer.result import Result
from optimizer.run import Progress, Run
from optimizer.scoring import score
from optimizer.settings import Bound, Settings
from optimizer.solving import run_with_progress
from optimizer.text import say
from optimizer.timetable import Session


def polish(
    problem: Problem,
    sessions: Sequence[Session],
    bound: Bound,
    settings: Settings,
    on_progress: Callable[[Progress], None] | None = None,
    stop: Event | None = None,
) -> Result:
    """Return one timetable within the bound that costs neither lecturers nor students more, with its gap.

    This is one step of the paper's Subroutine 3, with the timetable's own costs as caps: it minimises the students'
    cost and then the lecturers'. It runs on Gurobi if that is the engine, and else on CP-SAT.
    """
    check_sessions(problem, sessions)
    check_sessions(problem, settings.pins, "pins")
    scored = score(problem, sessions, settings.pins)
    if scored.violations or (bound is not None and scored.perturbations > bound):
        raise InputError.at("", say("Only a valid timetable within its limit on changes can be polished."))
    engine = "gurobi" if settings.engine == "gurobi" else "cpsat"
    goal = Goal(ALONE["students"], bound, (scored.lecturers, scored.students))
    settings = settings.model_copy(update={"engine": engine, "caps": goal.caps, "weighted": None, "moves": None})
    load_solvers()
    run = Run(problem, settings, Clock(settings.time, stop), stage="solving", bounds=[bound], current=sessions)
    start = run.offer(tuple(sessions))
    solver = GoalSolver(run)
    run.choose = lambda _: [solver.best(goal) or start]

    def stages(run: Run) -> None:
        solver.solve(goal, settings.time_per_solve or run.clock.remaining / 2)
        solver.solve(goal.then(solver.best(goal) or start), settings.time_per_solve or run.clock.remaining)
        if not solver.settled(goal) and not settings.time_per_solve and run.clock.remaining > settings.time / 4:
            solver.solve(goal, run.clock.remaining)
        best = solver.best(goal) or start
        if (gap := solver.point_gap(goal, best)) is not None:
            run.gaps[bound, best] = gap

    with reserved_engine(settings.engine, problem):
        return as_compromise(run_with_progress(run, stages, on_progress))


def as_compromise(result: Result) -> Result:
    """Give the result's timetable the role `compromise`, since being alone does not make it an anchor of a front."""
    timetables = tuple(timetable.model_copy(update={"role": "compromise"}) for timetable in result.timetables)
    return result.model_copy(update={"timetables": timetables})
