"""What the stages of one solve share: the question, the clock, and all that has been found."""

import math
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal
from weakref import WeakKeyDictionary

from optimizer.archive import Archive, Candidate
from optimizer.clock import Clock
from optimizer.fronts import TOLERANCE, Point, hypervolume, nadir_of, non_dominated, thin
from optimizer.problem import Problem
from optimizer.result import Front, Minimum, Result, Role, Solve, Timetable
from optimizer.scoring import Score, score
from optimizer.settings import Bound, Settings
from optimizer.text import Text
from optimizer.timetable import Session, Sessions

Stage = Literal["checking", "fewest_changes", "explaining", "searching", "solving", "lower_bounds"]
Objective = Literal["lecturers", "students"]


@dataclass
class Run:
    problem: Problem
    settings: Settings
    clock: Clock
    stage: Stage = "checking"
    minimum: Minimum | None = None
    bounds: list[Bound] = field(default_factory=list)
    """From tight to loose, once the minimum is known."""
    archive: Archive = field(default_factory=Archive)
    moves: int = 0
    warnings: list[Text] = field(default_factory=list)
    solves: list[Solve] = field(default_factory=list)
    lower_bounds: dict[tuple[Bound, Objective], float] = field(default_factory=dict)
    gaps: dict[tuple[Bound, Candidate], float] = field(default_factory=dict)
    """What a MIP solver has proven about a point of a front."""
    choose: Callable[[Bound], list[Candidate]] | None = None
    """An engine's own choice of the points to report, in place of those that add most hypervolume."""

    inbox: deque[Sequence[Session]] = field(default_factory=deque)
    """Timetables that another thread has handed in."""

    def adopt(self, timetables: Iterable[Sequence[Session]]) -> None:
        """Archive those of someone else's timetables that are valid here."""
        problem = self.problem
        for sessions in timetables:
            if all(c in problem.course and p in problem.grid.number and r in problem.room for c, p, r in sessions):
                scored = score(problem, sessions, self.settings.pins)
                if not scored.violations:
                    self._archive(tuple(sessions), scored)

    def offer(self, sessions: Sessions) -> Candidate:
        """Check an engine's timetable and archive it."""
        scored = score(self.problem, sessions, self.settings.pins)
        if scored.violations:
            raise RuntimeError(f"An engine returned an invalid timetable: {scored.violations[0].describe()}")
        return self._archive(sessions, scored)

    def _archive(self, sessions: Sessions, scored: Score) -> Candidate:
        candidate = Candidate(scored.lecturers, scored.students, scored.perturbations, lambda: sessions)
        self.archive.add([candidate])
        return candidate

    def front(self, bound: Bound) -> list[Candidate]:
        """The archive's front, cut to the user's caps."""
        return [
            candidate
            for candidate in self.archive.front(bound)
            if all(
                cap is None or value <= cap + TOLERANCE
                for value, cap in zip(candidate.point, self.settings.caps, strict=True)
            )
        ]


def chosen(run: Run, bound: Bound) -> list[Candidate]:
    """The points to report for one bound."""
    if run.choose:
        return run.choose(bound)
    front = run.front(bound)
    if front and run.settings.weighted:
        a, b = run.settings.weighted
        return [min(front, key=lambda c: (round(a * c.lecturers + b * c.students, 6), c.lecturers + c.students))]
    return [front[i] for i in thin([c.point for c in front], run.settings.points)]


class Reporter:
    def __init__(self, run: Run) -> None:
        self.run = run
        self._checked: WeakKeyDictionary[Candidate, Timetable] = WeakKeyDictionary()

    def progress(self) -> "Progress":
        run = self.run
        spent = run.moves / run.settings.moves if run.settings.moves else run.clock.elapsed / run.settings.time
        fronts = {bound: [c.point for c in chosen(run, bound)] for bound in run.bounds}
        return Progress(run.stage, run.clock.elapsed, min(1.0, spent), run.minimum, fronts, self)

    def result(self) -> Result | None:
        run = self.run
        fronts = {
            bound: non_dominated(
                (self._timetable(bound, c) for c in chosen(run, bound)), lambda t: (t.lecturers, t.students)
            )
            for bound in run.bounds
        }
        points = {bound: [(t.lecturers, t.students) for t in front] for bound, front in fronts.items()}
        if not any(points.values()):
            return None
        nadir = nadir_of(point for front in points.values() for point in front)
        return Result(
            min_perturbations=run.minimum,
            engine=run.settings.engine,
            seed=run.settings.seed,
            seconds=run.clock.elapsed,
            moves=run.moves,
            stopped=run.clock.stop.is_set(),
            warnings=tuple(run.warnings),
            nadir=nadir,
            fronts=tuple(
                Front(
                    perturbation_bound=bound,
                    hypervolume=hypervolume(front, nadir),
                    lecturers_lower_bound=run.lower_bounds.get((bound, "lecturers")),
                    students_lower_bound=run.lower_bounds.get((bound, "students")),
                )
                for bound, front in points.items()
            ),
            solves=tuple(run.solves),
            timetables=tuple(
                timetable.model_copy(update={"role": self._role(bound, position, len(front))})
                for bound, front in fronts.items()
                for position, timetable in enumerate(front)
            ),
        )

    def _role(self, bound: Bound, position: int, size: int) -> Role:
        if self.run.settings.weighted:
            return "weighted"
        if size == 1:
            return "both_anchors" if len(self.run.front(bound)) == 1 else "compromise"
        return "lecturers_anchor" if position == 0 else "students_anchor" if position == size - 1 else "compromise"

    def _timetable(self, bound: Bound, candidate: Candidate) -> Timetable:
        if candidate not in self._checked:
            self._checked[candidate] = self._check(candidate)
        gap = self.run.gaps.get((bound, candidate))
        return self._checked[candidate].model_copy(update={"perturbation_bound": bound, "gap": gap})

    def _check(self, candidate: Candidate) -> Timetable:
        """No engine is trusted: the scorer must find the timetable valid, and at the costs that were claimed."""
        sessions = candidate.sessions()
        scored = score(self.run.problem, sessions, self.run.settings.pins)
        if scored.violations:
            raise RuntimeError(f"An engine returned an invalid timetable: {scored.violations[0].describe()}")
        claimed = (*candidate.point, candidate.perturbations)
        true = (scored.lecturers, scored.students, scored.perturbations)
        if not all(math.isclose(a, b, rel_tol=1e-6, abs_tol=1e-3) for a, b in zip(claimed, true, strict=True)):
            raise RuntimeError(f"An engine claimed the costs {claimed} for a timetable that costs {true}")
        return Timetable.model_construct(
            lecturers=scored.lecturers,
            students=scored.students,
            perturbations=scored.perturbations,
            criteria=scored.criteria,
            sessions=sessions,
        )


@dataclass(frozen=True)
class Progress:
    stage: Stage
    seconds: float
    fraction: float
    """The share of the budget that is spent."""
    minimum: Minimum | None
    fronts: dict[Bound, list[Point]]
    _reporter: Reporter = field(repr=False)

    def result(self) -> Result | None:
        """The best so far, checked by the scorer. That takes time, so ask for it only now and then."""
        return self._reporter.result()

    def offer(self, timetables: Iterable[Sequence[Session]]) -> None:
        """Hand in timetables found elsewhere, for the search to continue from."""
        self._reporter.run.inbox.extend(timetables)
