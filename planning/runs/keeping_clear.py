"""Keeping a run clear of the rooms and lecturers that other terms have published for the same dates."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from optimizer import Problem, Session
from optimizer.formats import problem_data
from optimizer.records import Lecturer, Room
from planning.runs.models import Run
from planning.terms.models import Term


@dataclass
class OthersUse:
    terms: list[str] = field(default_factory=list)
    """The names of the terms that use anything."""
    periods: dict[tuple[str, str], set[str]] = field(default_factory=lambda: defaultdict(set))
    """The periods of this term that are taken, by "room" or "lecturer" and this term's code."""

    def count(self, kind: str) -> int:
        return sum(own == kind for own, _ in self.periods)

    @property
    def rooms(self) -> int:
        return self.count("room")

    @property
    def lecturers(self) -> int:
        return self.count("lecturer")


FINDERS: list[Callable[[Term, Problem], OthersUse]] = []
"""The app that publishes adds its function here on starting."""


def others_use(term: Term, problem: Problem) -> OthersUse:
    return FINDERS[0](term, problem) if FINDERS else OthersUse()


def usually_keeps_clear(term: Term) -> bool:
    """Tell whether the term's latest optimisation kept clear. Runs that go on from a draft then do so too."""
    return bool(term.runs.filter(kind=Run.Kind.OPTIMISE).values_list("kept_clear_of", flat=True).first())


def kept_clear(problem: Problem, use: OthersUse, sparing: Iterable[Session] = ()) -> Problem:
    """Return the problem with the taken periods blocked, except those that the sessions in `sparing` use already."""
    spared: dict[tuple[str, str | None], set[str]] = defaultdict(set)
    for session in sparing:
        course, start = problem.course.get(session.course), problem.grid.number.get(session.period)
        if course and start is not None:
            for key in (("room", session.room), *(("lecturer", code) for code in course.lecturers)):
                spared[key].update(problem.grid.held(start, course.length))

    def blocked(kind: str, records: Sequence[Lecturer | Room]) -> list[dict[str, object]]:
        new = []
        for record in records:
            taken = use.periods.get((kind, record.id), set()) - spared[kind, record.id] - set(record.unavailable)
            new.append(
                dict(record)
                | {"unavailable": (*record.unavailable, *sorted(taken, key=problem.grid.number.__getitem__))}
            )
        return new

    entries = {"rooms": blocked("room", problem.rooms), "lecturers": blocked("lecturer", problem.lecturers)}
    return Problem.model_validate(problem_data(problem) | entries)
