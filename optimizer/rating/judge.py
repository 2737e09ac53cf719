"""The judge says whether a given move is possible, and what it would cost."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeVar

from optimizer.criteria import LECTURER_WEIGHTS, STUDENT_WEIGHTS
from optimizer.fronts import TOLERANCE
from optimizer.problem import Problem
from optimizer.rating.breaches import RULES_OF_A_MOVE, RULES_OF_A_ROOM, Breaches, Subject, subject_of
from optimizer.rating.excerpt import Excerpt, Surroundings
from optimizer.rating.moves import Move, courses_in, is_placed
from optimizer.rating.waiting import may_be_mended
from optimizer.scoring import CRITERIA, Case, collect, rules
from optimizer.scoring.local import is_perturbation
from optimizer.scoring.week import Week
from optimizer.timetable import Pin, Session
from optimizer.weeks import Weeks

Check = Callable[[Week], Iterable[Case]]
Key = TypeVar("Key")


class Counts(NamedTuple):
    """These are the counts in one week."""

    criteria: dict[str, float]
    rules: dict[Subject, float]
    """It has what each weighted rule adds to its criterion, for each subject."""


@dataclass(frozen=True)
class Rating:
    """Each figure is the value after the move less the value before it. An impossible move has no figures."""

    move: Move
    reasons: list[Case] = field(default_factory=list)
    """These cases forbid the move: each makes a rule more broken for some subject than it is now."""
    criteria: dict[str, float] = field(default_factory=dict)
    lecturers: float = 0
    students: float = 0
    perturbations: int = 0
    no_room: bool = False
    """Every room was tried and none would do. The move names the one that was tried first."""
    still_broken: list[Case] = field(default_factory=list)
    """These violations remain after a possible move. They involve a moved session, or the move has lessened them."""
    broken_for_now: list[Case] = field(default_factory=list)
    """Placing a waiting session adds these violations, and the sessions that go on waiting may mend them."""
    mended: float = 0
    """The amounts of the broken rules fall by this much in all. Only `broken_for_now` can make it negative."""
    rule_costs: list[Case] = field(default_factory=list)
    """There is a case for each weighted rule and subject whose cost changes. Its amount is that change."""

    @property
    def possible(self) -> bool:
        return not self.reasons

    @property
    def cost(self) -> float:
        return round(self.lecturers + self.students, 6)


class Judge:
    """The timetable may break rules and have sessions that wait for a place, as it does after its term has changed."""

    def __init__(
        self, problem: Problem, sessions: Sequence[Session], pins: Mapping[Session, Pin] | None = None
    ) -> None:
        self.problem, self.sessions, self.pins = problem, sessions, pins or {}
        placed = [session for session in sessions if is_placed(problem, session)]
        self._waiting = Counter(session.course for session in sessions if not is_placed(problem, session))
        self._weeks = {name: Week(problem, placed, name) for name in problem.weeks}
        self._surroundings: dict[frozenset[str], Surroundings] = {}
        self._counts_before: dict[frozenset[str], dict[Weeks, Counts]] = {}
        self._breaches_before: dict[tuple[frozenset[str], Weeks], Breaches] = {}

    def rate(self, move: Move) -> Rating:
        """A move is possible unless it breaks a pin, or makes a rule more broken for some subject in some week."""
        codes, weeks = courses_in(move), self._excerpts(move)
        breaches = {week: Breaches(case for rule in RULES_OF_A_MOVE for case in rule(week)) for week in weeks}
        reasons = [c for old, new in move.items() if old in self.pins for c in rules.pinned([new], [self.pins[old]])]
        forbidding, for_now = {}, {}
        for week in weeks:
            forbidding[week.name], for_now[week.name] = self._worse(week, breaches[week], move)
        if reasons := reasons + self._collected(forbidding):
            return Rating(move, reasons)
        changes, rule_costs = self._cost_changes(weeks, codes)
        left = {w.name: [c for c in self._left(w, breaches[w], codes) if c not in for_now[w.name]] for w in weeks}
        return Rating(
            move,
            criteria=changes,
            lecturers=self._weighted({name: d for name, d in changes.items() if name in LECTURER_WEIGHTS}),
            students=self._weighted({name: d for name, d in changes.items() if name in STUDENT_WEIGHTS}),
            perturbations=sum(self._is_perturbation(new) - self._is_perturbation(old) for old, new in move.items()),
            still_broken=self._collected(left),
            broken_for_now=self._collected(for_now),
            mended=round(sum(week.name.share * self._mended(week, breaches[week], codes) for week in weeks), 9),
            rule_costs=rule_costs,
        )

    def criteria_changes(self, move: Move) -> dict[str, float]:
        """Return how the counts would change, whether or not the move is possible."""
        return self._cost_changes(self._excerpts(move), courses_in(move))[0]

    def _worse(self, week: Excerpt, after: Breaches, move: Move) -> tuple[list[Case], list[Case]]:
        """Return the violations that the move adds: those that forbid it, and those that it may leave for later."""
        codes = courses_in(move)
        worse = after.worse_than(self._before(codes, week.name))
        placing = Counter(session.course for session in move if not is_placed(self.problem, session))
        if not (worse and placing):
            return worse, []
        before, waiting = self._unmoved(codes, week.name), self._waiting - placing
        for_now = [case for case in worse if may_be_mended(case, before, week, waiting)]
        return [case for case in worse if case not in for_now], for_now

    def _cost_changes(self, weeks: list[Excerpt], codes: frozenset[str]) -> tuple[dict[str, float], list[Case]]:
        """Return the changes in the criteria, and the cases for `Rating.rule_costs`."""
        criteria: dict[str, float] = defaultdict(float)
        rule_costs = {}
        if codes not in self._counts_before:
            self._counts_before[codes] = counts_by_week([self._unmoved(codes, week.name) for week in weeks], CRITERIA)
        for name, after in counts_by_week(weeks, CRITERIA).items():
            before = self._counts_before[codes][name]
            for criterion, change in _changes(before.criteria, after.criteria).items():
                criteria[criterion] += name.share * change
            rule_costs[name] = [
                Case(key.name, lecturer=key.lecturer, curriculum=key.curriculum, amount=round(change, 9), rule=key.rule)
                for key, change in _changes(before.rules, after.rules).items()
            ]
        return _changes({}, criteria), self._collected(rule_costs)

    def _collected(self, cases: Mapping[Weeks, list[Case]]) -> list[Case]:
        found = {week: cases.get(name, []) for name, week in self._weeks.items()}
        return collect([found.__getitem__], [*found])

    def _around(self, codes: frozenset[str]) -> Surroundings:
        if codes not in self._surroundings:
            self._surroundings[codes] = Surroundings(self.problem, codes)
        return self._surroundings[codes]

    def _excerpts(self, move: Move, surroundings: Surroundings | None = None) -> list[Excerpt]:
        """There is one for each class of weeks in which a moved session takes place."""
        codes, grid = courses_in(move), self.problem.grid
        names = [name for name in self._weeks if any(self.problem.course[code].runs_in(name) for code in codes)]
        surroundings = surroundings or self._around(codes)
        if not any(self._before(codes, name).cases for name in names):
            periods = (session.period for pair in move.items() for session in pair if session.period in grid.number)
            surroundings = surroundings.on_days(frozenset(grid.day(grid.number[period]) for period in periods))
        return [Excerpt(self._weeks[name], name, surroundings, move, self._broken_rooms) for name in names]

    def _unmoved(self, codes: frozenset[str], name: Weeks) -> Excerpt:
        """This excerpt has no rooms, because nothing moves into any."""
        return Excerpt(self._weeks[name], name, self._around(codes), {})

    def _before(self, codes: frozenset[str], name: Weeks) -> Breaches:
        """Return what is broken now around these courses, and in any room."""
        if (codes, name) not in self._breaches_before:
            week = self._unmoved(codes, name)
            cases = [case for rule in RULES_OF_A_MOVE for case in rule(week)]
            self._breaches_before[codes, name] = Breaches(cases + self._cases_of_rooms[name])
        return self._breaches_before[codes, name]

    @cached_property
    def _cases_of_rooms(self) -> dict[Weeks, list[Case]]:
        return {name: [case for rule in RULES_OF_A_ROOM for case in rule(week)] for name, week in self._weeks.items()}

    @cached_property
    def _broken_rooms(self) -> set[str]:
        return {room for cases in self._cases_of_rooms.values() for case in cases for room in case.rooms}

    def _left(self, week: Excerpt, after: Breaches, codes: frozenset[str]) -> Iterator[Case]:
        before = self._before(codes, week.name)
        return (case for case in after.cases if week.has_moved(case, codes) or after.change(before, subject_of(case)))

    def _mended(self, week: Excerpt, after: Breaches, codes: frozenset[str]) -> float:
        """A room that the excerpt lacks has no cases after the move, although nothing has been mended in it."""
        before = self._before(codes, week.name)
        subjects = before.amounts | after.amounts
        within = (subject for subject in subjects if subject.courses or subject.rooms <= week.rooms.keys())
        return -sum(after.change(before, subject) for subject in within)

    def _is_perturbation(self, session: Session) -> bool:
        return is_placed(self.problem, session) and is_perturbation(self.problem.course[session.course], session.period)

    def _weighted(self, counts: Mapping[str, float]) -> float:
        return math.fsum(self.problem.weight[name] * amount for name, amount in counts.items())


def counts_by_week(weeks: Sequence[Excerpt], checks: Sequence[Check]) -> dict[Weeks, Counts]:
    """Weeks that differ only in courses far from the move are counted once."""
    samples = {week.running: week for week in weeks}
    counts = {running: _counts(week, checks) for running, week in samples.items()}
    return {week.name: counts[week.running] for week in weeks}


def _counts(week: Week, checks: Sequence[Check]) -> Counts:
    counts = Counts(defaultdict(float), defaultdict(float))
    for case in (case for check in checks for case in check(week)):
        counts.criteria[case.name] += case.amount
        if case.rule:
            counts.rules[subject_of(case)] += case.amount
    return counts


def _changes(before: dict[Key, float], after: dict[Key, float]) -> dict[Key, float]:
    differences = ((key, after.get(key, 0) - before.get(key, 0)) for key in before | after)
    return {key: difference for key, difference in differences if abs(difference) > TOLERANCE}
