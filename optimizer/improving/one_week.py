"""Improves the week of one lecturer or group with a few moves, each rated as the editor rates a move by hand.

The engines minimise what everybody pays together, so they cannot favour anybody. This search takes the best step for
one subject again and again. It does so several times, minding the others less each time.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from threading import Event

from optimizer.clock import Clock
from optimizer.errors import InputError
from optimizer.fronts import TOLERANCE, non_dominated
from optimizer.improving import moves_between
from optimizer.problem import Problem
from optimizer.rating import Rater, Rating, applied
from optimizer.rating.moves import Move, courses_in
from optimizer.result import Result, Timetable
from optimizer.run import Progress, Reporter, Run
from optimizer.scoring import CRITERIA, Case, score
from optimizer.scoring.burdens import Kind, cost_to
from optimizer.scoring.rules import pinned
from optimizer.scoring.week import Week
from optimizer.settings import Settings
from optimizer.text import say
from optimizer.timetable import Session, Sessions

REGARD = (10, 0.3, 0.01)
"""How much a rise in everybody's cost counts against a gain for the subject, in each of the searches."""
MOST_MOVES = 5
SESSIONS_TRIED = 12
"""Each step tries to move so many of the subject's sessions, the costliest first."""


@dataclass(frozen=True)
class Subject:
    problem: Problem
    kind: Kind
    code: str
    courses: frozenset[str]

    @classmethod
    def at(cls, problem: Problem, kind: Kind, position: int) -> "Subject":
        if kind == "lecturer":
            code = problem.lecturers[position].id
            return cls(problem, kind, code, frozenset(course.id for course in problem.taught_by[code]))
        group = problem.groups[position]
        return cls(problem, kind, group.id, frozenset((*group.mandatory, *group.elective)))

    def cost(self, case: Case) -> float:
        return cost_to(self.problem, case, self.kind, self.code, self.courses)


def improve_week(
    problem: Problem,
    current: Sequence[Session],
    settings: Settings,
    on_progress: Callable[[Progress], None] | None = None,
    stop: Event | None = None,
) -> Result:
    """Return up to three timetables that are better for `settings.week_of`, or else the current one.

    Each gains more than the one before, and costs everybody together more. So one may beat another for both sides.
    """
    assert settings.week_of
    if score(problem, current, settings.pins).violations:
        raise InputError.at("", say("Only a timetable that keeps every rule can be improved for one week."))
    run = Run(problem, settings, Clock(settings.time, stop), stage="searching")
    search = _Search(run, Subject.at(problem, *settings.week_of), tuple(current), on_progress)
    options = []
    for done, regard in enumerate(REGARD):
        sessions = search.descend(regard, run.clock.part(run.clock.remaining / (len(REGARD) - done)))
        scored = run.score_valid(sessions)
        values = {name: getattr(scored, name) for name in ("lecturers", "students", "perturbations", "criteria")}
        options.append((math.fsum(map(search.subject.cost, scored.cases)), Timetable(sessions=sessions, **values)))
    changed = [option for option in options if option[1].sessions != search.current] or options
    best = non_dominated(changed, lambda option: (option[1].lecturers + option[1].students, option[0]))
    timetables = tuple(timetable for _, timetable in best)
    return Result(seconds=run.clock.elapsed, stopped=run.clock.stop.is_set(), timetables=timetables)


class _SubjectRater(Rater):
    def gain(self, subject: Subject, move: Move) -> float:
        def cost(week: Week) -> float:
            return sum(subject.cost(case) for check in CRITERIA for case in check(week))

        codes = courses_in(move)
        return sum(w.name.share * (cost(self._unmoved(codes, w.name)) - cost(w)) for w in self._excerpts(move))


class _Search:
    def __init__(
        self, run: Run, subject: Subject, current: Sessions, on_progress: Callable[[Progress], None] | None
    ) -> None:
        self.run, self.problem, self.subject, self.current = run, run.problem, subject, current
        self._on_progress = on_progress
        self._steps: dict[Sessions, list[tuple[float, Rating]]] = {}

    def descend(self, regard: float, clock: Clock) -> Sessions:
        """Take the step that is worth most, until none is worth anything."""
        sessions = self.current
        while True:
            worth = [(gain - regard * max(0, rating.cost), rating) for gain, rating in self._gainful(sessions, clock)]
            ranked = sorted(worth, key=lambda item: (-round(item[0], 6), item[1].cost, item[1].perturbations))
            after = (applied(sessions, rating.move) for value, rating in ranked if value > TOLERANCE)
            if not (best := next(filter(self._allowed, after), None)):
                return sessions
            sessions = best

    def _allowed(self, sessions: Sessions) -> bool:
        settings = self.run.settings
        most = MOST_MOVES if settings.most_moves is None else settings.most_moves
        return moves_between(self.current, sessions) <= most and not any(pinned(sessions, settings.pins))

    def _gainful(self, sessions: Sessions, clock: Clock) -> list[tuple[float, Rating]]:
        """List the possible steps from which the subject gains, as far as the time allows."""
        if sessions in self._steps:
            return self._steps[sessions]
        rater, steps = _SubjectRater(self.problem, sessions), []
        for rating in self._ratings(rater, sessions):
            if rating.possible and (gain := rater.gain(self.subject, rating.move)) > TOLERANCE:
                steps.append((gain, rating))
            if clock.expired:
                return steps
            if self._on_progress:
                self._on_progress(Reporter(self.run).progress())
        self._steps[sessions] = steps
        return steps

    def _ratings(self, rater: Rater, sessions: Sessions) -> Iterator[Rating]:
        """Rate moves to each period, swaps with what is in the way there, and moves of a whole day to another."""
        grid, costly = self.problem.grid, self._costliest(sessions)
        starting = defaultdict(list)
        for session in sessions:
            starting[session.period].append(session)
        for session in costly:
            chain = rater.chain(session)
            for start in self.problem.open_starts(self.problem.course[session.course]):
                yield (rating := rater.to_period(session, grid.labels[start]))
                named = {code for case in rating.reasons for code in case.courses}
                in_the_way = [s for s in starting[grid.labels[start]] if s.course in named and s not in chain]
                yield from (rater.swap(session, other) for other in in_the_way[:2])
        for day in sorted({grid.day(grid.number[session.period]) for session in costly}):
            leaders: dict[Session, int] = {}
            for start in grid.periods_on(day):
                for session in starting[grid.labels[start]]:
                    if session.course in self.subject.courses and leaders.keys().isdisjoint(rater.chain(session)):
                        leaders[session] = grid.slot(start)
            if 1 < len(leaders) <= MOST_MOVES:
                for first in range(0, grid.size, grid.slots):
                    yield rater.to_periods({session: grid.labels[first + slot] for session, slot in leaders.items()})

    def _costliest(self, sessions: Sessions) -> list[Session]:
        costs: dict[str, float] = defaultdict(float)
        for case in score(self.problem, sessions).cases:
            if cost := self.subject.cost(case):
                for code in case.courses:
                    costs[code] += cost
        held = {pin[:2] for pin in self.run.settings.pins}
        own = dict.fromkeys(s for s in sessions if s.course in self.subject.courses and s[:2] not in held)
        return sorted(own, key=lambda session: -costs[session.course])[:SESSIONS_TRIED]
