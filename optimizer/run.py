"""What the stages of one solve share: the question, the clock, and all that has been found."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

from optimizer.archive import Archive, Candidate
from optimizer.clock import Clock
from optimizer.fronts import TOLERANCE
from optimizer.problem import Problem
from optimizer.result import Minimum, Solve
from optimizer.scoring import score
from optimizer.settings import Bound, Settings
from optimizer.text import Text
from optimizer.timetable import Sessions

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

    def offer(self, sessions: Sessions) -> Candidate:
        """Check an engine's timetable and archive it."""
        scored = score(self.problem, sessions, self.settings.pins)
        if scored.violations:
            raise RuntimeError(f"An engine returned an invalid timetable: {scored.violations[0].describe()}")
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
