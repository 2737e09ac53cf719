"""What the stages of one solve share: the question, the clock, and all that has been found."""

from collections import deque
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal

from optimizer.archive import Archive, Candidate
from optimizer.clock import Clock
from optimizer.fronts import TOLERANCE
from optimizer.problem import Problem
from optimizer.result import Minimum, Solve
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
