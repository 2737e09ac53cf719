"""The lexicographic ε-constraint method: Steps 3 and 4 of Algorithm 1 in the paper's Section 5.2.

For each bound it finds both anchors, and then points between them by capping one objective.
"""

import math

from optimizer.archive import Candidate
from optimizer.errors import BoundsTooTight
from optimizer.fronts import thin
from optimizer.mip.goals import ALONE, OBJECTIVES, Goal
from optimizer.mip.single_solve import GoalSolver
from optimizer.run import Run
from optimizer.settings import Bound
from optimizer.text import say


def run_mip(run: Run) -> None:
    """Solve for each of `run.bounds`, starting from whatever is in the archive."""
    run.stage = "solving"
    EpsilonConstraint(run).solve()


def cap_shares(count: int) -> list[float]:
    """Return where the caps lie, as shares of the range between the anchors.

    Four caps lie at 1, 5/3, 7/3 and 3 quarters of it, which are the ε-values of the paper's Subroutines 3 and 4.
    """
    margin = 1 / max(4, count)
    return [0.5] if count == 1 else [margin + (1 - 2 * margin) * i / (count - 1) for i in range(count)]


class EpsilonConstraint:
    """Orders the solves of all bounds, and shares the run's time among them."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.settings = run.settings
        self.solver = GoalSolver(run)
        # A budget in moves limits only the search, so the solves then go by `settings.time`.
        self.clock = run.clock.part(run.settings.time) if math.isinf(run.clock.seconds) else run.clock
        self._capped: dict[Bound, list[Goal]] = {}
        self._solves_left = 0
        self._tried: dict[Goal, float] = {}

    def solve(self) -> None:
        self.run.choose = self.choose
        # Early solves get a small share of the time in case later ones are hard. What is left goes into another round.
        while not self.clock.expired:
            tried = dict(self._tried)
            self._round()
            if self._tried == tried:
                break
        if all(
            self.solver.proofs.status(goal) == "infeasible"
            for bound in self.run.bounds
            for goal in self._anchors(bound)
        ):
            raise BoundsTooTight(say("Timetables exist, but it is proven that none is within the given limits."))

    def choose(self, bound: Bound) -> list[Candidate]:
        """Return the best timetable for each of the bound's goals, even where another goal's solve found it."""
        front = self.run.front(bound)
        goals = self._anchors(bound) + self._capped.get(bound, self._between(bound))
        points = {best for goal in goals if (best := goal.best(front))}
        chosen = [candidate for candidate in front if candidate in points]
        return [chosen[i] for i in thin([candidate.point for candidate in chosen], self.settings.points)]

    def _round(self) -> None:
        """Solve for the anchors of every bound (Step 3), and then for the capped points between them (Step 4)."""
        per_bound = 1 if self.settings.weighted else 2 * max(2, self.settings.points)
        self._solves_left = per_bound * len(self.run.bounds)
        for bound in self.run.bounds:
            for goal in self._anchors(bound):
                self._point(goal)
        for bound in self.run.bounds:
            self._capped[bound] = self._between(bound)
            if not self.settings.weighted:
                # A bound with fewer caps than planned leaves its time to the other solves.
                self._solves_left -= per_bound - 2 * (len(self._capped[bound]) + 2)
            for goal in self._capped[bound]:
                self._point(goal)
        self._note_gaps()

    def _anchors(self, bound: Bound) -> list[Goal]:
        """Return the goals of the lecturers' and the students' anchor (Subroutines 1 and 2), or the weighted."""
        weights = [self.settings.weighted] if self.settings.weighted else ALONE.values()
        return [Goal(own, bound, self.settings.caps) for own in weights]

    def _between(self, bound: Bound) -> list[Goal]:
        """Return the goals that cap the lecturers' cost (Subroutine 3) and the students' cost (Subroutine 4).

        Loose caps come first, because their answer often meets the tighter ones, whose solves are then skipped.
        """
        front = self.run.front(bound)
        if self.settings.weighted or len(front) < 2:
            return []
        goals = []
        for index, objective in enumerate(OBJECTIVES):
            low, high = sorted((front[0].point[index], front[-1].point[index]))
            other = Goal(ALONE[objective][::-1], bound, self.settings.caps)
            shares = cap_shares(max(0, self.settings.points - 1 - index) // 2)
            goals += [other.capped(objective, low + share * (high - low)) for share in reversed(shares)]
        return goals

    def _point(self, goal: Goal) -> None:
        """Find one point by a lexicographic pair of solves, as each of the four subroutines does."""
        self._solve(goal)
        if not self.settings.weighted:
            if best := self.solver.best(goal):
                self._solve(goal.then(best))
            else:
                self._solves_left -= 1

    def _solve(self, goal: Goal) -> None:
        """Solve a goal in its share of the time. An open goal is tried again only if it gets 50% more time."""
        seconds = self.settings.time_per_solve or self.clock.remaining / max(1, self._solves_left)
        self._solves_left -= 1
        again = goal in self._tried and (self.solver.settled(goal) or seconds < 1.5 * self._tried[goal])
        if not again and not self.clock.expired:
            self._tried[goal] = seconds
            self.solver.solve(goal, min(seconds, self.clock.remaining))
            self._note_gaps()

    def _note_gaps(self) -> None:
        gaps: dict[tuple[Bound, Candidate], float] = {}
        for bound in self.run.bounds:
            front = self.run.front(bound)
            for goal in self._anchors(bound) + self._capped.get(bound, []):
                if (best := goal.best(front)) and (gap := self.solver.point_gap(goal, best)) is not None:
                    gaps[bound, best] = min(gap, gaps.get((bound, best), gap))
        self.run.gaps = gaps
