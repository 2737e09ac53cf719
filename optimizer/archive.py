"""Holds the best timetables found so far. One that was found under a tight bound serves every looser bound too."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from optimizer.fronts import Point, non_dominated
from optimizer.settings import Bound
from optimizer.timetable import Sessions


@dataclass(eq=False)
class Candidate:
    """A valid timetable and its costs. The search finds thousands, so sessions are spelled out only on demand."""

    lecturers: float
    students: float
    perturbations: int
    sessions: Callable[[], Sessions]
    placement: Any = None
    """The search's compact form of the timetable, once the search has used it."""

    @property
    def point(self) -> Point:
        return self.lecturers, self.students

    def within(self, bound: Bound) -> bool:
        return bound is None or self.perturbations <= bound


class Archive:
    """Keeps, for each number of perturbations, the candidates that no other with that number dominates."""

    def __init__(self) -> None:
        self._by_perturbations: dict[int, list[Candidate]] = {}

    def __bool__(self) -> bool:
        return bool(self._by_perturbations)

    @property
    def fewest_perturbations(self) -> int:
        return min(self._by_perturbations)

    def add(self, candidates: Iterable[Candidate]) -> None:
        """Add candidates. The table is replaced whole, so that another thread can read it meanwhile."""
        table = dict(self._by_perturbations)
        new: dict[int, list[Candidate]] = {}
        for candidate in candidates:
            new.setdefault(candidate.perturbations, []).append(candidate)
        for count, group in new.items():
            table[count] = non_dominated(table.get(count, []) + group, lambda c: c.point)
        self._by_perturbations = table

    def front(self, bound: Bound) -> list[Candidate]:
        """Return the non-dominated candidates within the bound, by rising cost to lecturers.

        Of candidates with equal costs, the one with the fewest perturbations is kept.
        """
        groups = sorted(self._by_perturbations.items())
        return non_dominated((c for _, group in groups if group[0].within(bound) for c in group), lambda c: c.point)

    def keep(self, candidates: Iterable[Candidate]) -> None:
        """Forget all candidates but these."""
        rest = Archive()
        rest.add(candidates)
        self._by_perturbations = rest._by_perturbations
