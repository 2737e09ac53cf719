"""The state that the stages of one solve share, and the progress and result that are reported from it."""

import math
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal
from weakref import WeakKeyDictionary

from optimizer.archive import Archive, Candidate
from optimizer.clock import Clock
from optimizer.errors import PartialTimetable
from optimizer.fronts import TOLERANCE, Point, hypervolume, nadir_of, non_dominated, thin
from optimizer.keeping import Keeper
from optimizer.problem import Problem
from optimizer.proofs import front_gap
from optimizer.result import Front, Minimum, Proof, Result, Role, Solve, Timetable, role_at
from optimizer.scoring import Score, score
from optimizer.settings import Bound, Settings
from optimizer.text import Text
from optimizer.timetable import Session, Sessions

Stage = Literal["checking", "first_timetable", "fewest_changes", "explaining", "searching", "solving", "lower_bounds"]
Objective = Literal["lecturers", "students"]


@dataclass
class Run:
    """One solve's problem, settings and clock, with all that has been found so far."""

    problem: Problem
    settings: Settings
    clock: Clock
    stage: Stage = "checking"
    minimum: Minimum | None = None
    bounds: list[Bound] = field(default_factory=list)
    """The limits on perturbations (the paper's Θ), from tight to loose. They are set once the minimum is known."""
    archive: Archive = field(default_factory=Archive)
    partial: PartialTimetable | None = None
    """It is set if the time has run out before there was a whole timetable."""
    moves: int = 0
    warnings: list[Text] = field(default_factory=list)
    solves: list[Solve] = field(default_factory=list)
    lower_bounds: dict[tuple[Bound, Objective], float] = field(default_factory=dict)
    proofs: dict[Bound, tuple[Proof, ...]] = field(default_factory=dict)
    earlier_fronts: tuple[Front, ...] = ()
    """The fronts of earlier solves of the same problem with the same pins, whose proofs still hold."""
    gaps: dict[tuple[Bound, Candidate], float] = field(default_factory=dict)
    """The gap that a MIP solver has proven for a point of a bound's front."""
    choose: Callable[[Bound], list[Candidate]] | None = None
    """An engine may set this to choose the points to report, in place of those that add most hypervolume."""
    inbox: deque[Sequence[Session]] = field(default_factory=deque)
    """Timetables that another thread has handed in, for the search to adopt."""
    current: Sequence[Session] = ()
    """The timetable in use, whose periods and rooms are kept where changing them gains nothing."""

    @cached_property
    def keeper(self) -> Keeper:
        return Keeper(self.problem, self.settings.pins, self.current, self.most_timetables)

    @property
    def most_timetables(self) -> int:
        """How many timetables the result may have."""
        return 1 if self.settings.weighted else max(1, len(self.bounds)) * self.settings.points

    def adopt(self, timetables: Iterable[Sequence[Session]]) -> None:
        """Archive those of the timetables that are valid for this problem, and pass over the others."""
        problem, rooms = self.problem, {None, *self.problem.room}
        for sessions in timetables:
            if all(c in problem.course and p in problem.grid.number and r in rooms for c, p, r in sessions):
                scored = score(problem, sessions, self.settings.pins)
                if not scored.violations:
                    self._archive(tuple(sessions), scored)

    def offer(self, sessions: Sessions) -> Candidate:
        """Check an engine's timetable and archive it."""
        return self._archive(sessions, self.score_valid(sessions))

    def score_valid(self, sessions: Sessions) -> Score:
        """Score an engine's timetable. If it breaks a rule, the engine has a bug, and RuntimeError is raised."""
        scored = score(self.problem, sessions, self.settings.pins)
        if scored.violations:
            raise RuntimeError(f"An engine returned an invalid timetable: {scored.violations[0].describe()}")
        return scored

    def _archive(self, sessions: Sessions, scored: Score) -> Candidate:
        candidate = Candidate(scored.lecturers, scored.students, scored.perturbations, lambda: sessions)
        self.archive.add([candidate])
        return candidate

    def front(self, bound: Bound) -> list[Candidate]:
        """Return the archive's front for a bound, without the points that exceed the user's caps."""
        return [
            candidate
            for candidate in self.archive.front(bound)
            if all(
                cap is None or value <= cap + TOLERANCE
                for value, cap in zip(candidate.point, self.settings.caps, strict=True)
            )
        ]


def points_to_report(run: Run, bound: Bound) -> list[Candidate]:
    """Choose the timetables of one bound that go into the result."""
    if run.choose:
        return run.choose(bound)
    front = run.front(bound)
    if front and run.settings.weighted:
        a, b = run.settings.weighted
        return [min(front, key=lambda c: (round(a * c.lecturers + b * c.students, 6), c.lecturers + c.students))]
    return [front[i] for i in thin([c.point for c in front], run.settings.points)]


class Reporter:
    """Builds progress reports and results from a run. It remembers what it has scored, so asking again is cheap."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self._checked: WeakKeyDictionary[Candidate, Timetable] = WeakKeyDictionary()

    def progress(self) -> "Progress":
        run = self.run
        spent = run.moves / run.settings.moves if run.settings.moves else run.clock.elapsed / run.settings.time
        fronts = {bound: [c.point for c in points_to_report(run, bound)] for bound in run.bounds}
        return Progress(run.stage, run.clock.elapsed, min(1.0, spent), run.minimum, fronts, self)

    def result(self) -> Result | None:
        """Return the best timetables so far, or None if no bound has one."""
        run = self.run
        fronts = self._fronts()
        points = {bound: [(t.lecturers, t.students) for t in front] for bound, front in fronts.items()}
        if not any(points.values()):
            return None
        nadir = nadir_of(point for front in points.values() for point in front)
        proofs = dict(run.proofs)  # another thread may be adding to them
        return Result(
            min_perturbations=self._minimum(fronts),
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
                    proofs=proofs.get(bound, ()),
                )
                for bound, front in points.items()
            ),
            solves=tuple(run.solves),
            timetables=tuple(
                timetable.model_copy(
                    update={
                        "role": self._role(bound, position, len(front)),
                        "front_gap": front_gap(points[bound][position], proofs.get(bound, ())),
                    }
                )
                for bound, front in fronts.items()
                for position, timetable in enumerate(front)
            ),
        )

    def _fronts(self) -> dict[Bound, list[Timetable]]:
        """Finishing may make a timetable cheaper. It then also replaces those that it beats under looser bounds."""
        fronts: dict[Bound, list[Timetable]] = {}
        tighter: list[Timetable] = []
        for bound in self.run.bounds:
            own = [self._timetable(bound, candidate) for candidate in points_to_report(self.run, bound)]
            for position, timetable in enumerate(own):
                if better := next((other for other in tighter if _beats(other, timetable)), None):
                    own[position] = better.model_copy(update={"perturbation_bound": bound, "gap": timetable.gap})
            fronts[bound] = non_dominated(own, lambda t: (t.lecturers, t.students))
            tighter += fronts[bound]
        return fronts

    def _minimum(self, fronts: dict[Bound, list[Timetable]]) -> Minimum | None:
        """Finishing may reach fewer perturbations than a minimum that was not proven."""
        fewest = min(timetable.perturbations for front in fronts.values() for timetable in front)
        if self.run.minimum and fewest < self.run.minimum.value:
            return Minimum(value=fewest, proven=not fewest)
        return self.run.minimum

    def _role(self, bound: Bound, position: int, size: int) -> Role:
        if self.run.settings.weighted:
            return "weighted"
        if self.run.settings.first:
            return "compromise"
        if size == 1 and len(self.run.front(bound)) != 1:
            # A single point that stands for a longer front is not one of its ends.
            return "compromise"
        return role_at(position, size)

    def _timetable(self, bound: Bound, candidate: Candidate) -> Timetable:
        if candidate not in self._checked:
            self._checked[candidate] = self._check(candidate)
        gap = self.run.gaps.get((bound, candidate))
        return self._checked[candidate].model_copy(update={"perturbation_bound": bound, "gap": gap})

    def _check(self, candidate: Candidate) -> Timetable:
        """Finish and score a candidate. Raise RuntimeError unless it is valid and costs what its engine claimed."""
        run, found = self.run, candidate.sessions()
        sessions = found if run.settings.first else run.keeper.finished(found)
        scored = score(run.problem, sessions, run.settings.pins)
        if scored.violations or not _costs_as_claimed(candidate, scored):
            unfinished = run.score_valid(found)
            if not _costs_as_claimed(candidate, unfinished):
                claimed, true = ((one.lecturers, one.students, one.perturbations) for one in (candidate, unfinished))
                raise RuntimeError(f"An engine claimed the costs {claimed} for a timetable that costs {true}")
            # The scorer has the last word on the finishing step too.
            rise = max(scored.lecturers - unfinished.lecturers, scored.students - unfinished.students)
            if scored.violations or rise > TOLERANCE:
                sessions, scored = found, unfinished
        return Timetable.model_construct(
            lecturers=scored.lecturers,
            students=scored.students,
            perturbations=scored.perturbations,
            criteria=scored.criteria,
            sessions=sessions,
        )


def _costs_as_claimed(candidate: Candidate, scored: Score) -> bool:
    claimed, true = ((one.lecturers, one.students, one.perturbations) for one in (candidate, scored))
    return all(math.isclose(a, b, rel_tol=1e-6, abs_tol=1e-3) for a, b in zip(claimed, true, strict=True))


def _beats(one: Timetable, other: Timetable) -> bool:
    savings = other.lecturers - one.lecturers, other.students - one.students
    return min(savings) >= 0 and max(savings) > TOLERANCE


@dataclass(frozen=True)
class Progress:
    """A snapshot of a running solve, as `on_progress` receives it."""

    stage: Stage
    seconds: float
    fraction: float
    """The share of the budget that is spent."""
    minimum: Minimum | None
    fronts: dict[Bound, list[Point]]
    _reporter: Reporter = field(repr=False)

    def result(self) -> Result | None:
        """Return the best result so far. Scoring its timetables takes time, so call this only now and then."""
        return self._reporter.result()

    def offer(self, timetables: Iterable[Sequence[Session]]) -> None:
        """Hand in timetables found elsewhere, for the search to continue from."""
        self._reporter.run.inbox.extend(timetables)
