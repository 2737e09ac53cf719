"""Hands the points with the widest gaps to the exact method, which on a small term can prove each one optimal."""

from optimizer.mip.goals import ALONE, Goal
from optimizer.mip.single_solve import GoalSolver
from optimizer.mip.weighted_sums import widest_gaps
from optimizer.run import Run

FIRST_SECONDS = 2


def close_gaps(run: Run) -> None:
    """Cap one cost of each point and minimise the other, with twice the time in each round, until all are proven."""
    run.stage = "solving"
    solver, seconds = GoalSolver(run), FIRST_SECONDS
    while not run.clock.expired:
        points = sorted(widest_gaps(run), key=lambda point: -point[0])
        goals = [
            Goal(ALONE["students"], bound, (candidate.lecturers, None))
            if candidate.students
            else Goal(ALONE["lecturers"], bound, (None, 0))
            for _, bound, candidate in points
        ]
        if all(map(solver.settled, goals)):
            return
        for goal in goals:
            if not (run.clock.expired or solver.settled(goal)):
                solver.solve(goal, seconds)
        seconds *= 2
