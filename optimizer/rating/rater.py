"""The rater says whether a move in a timetable is possible, and what it would cost."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeVar

from optimizer.criteria import LECTURER_WEIGHTS, STUDENT_WEIGHTS
from optimizer.fronts import TOLERANCE
from optimizer.problem import Problem
from optimizer.rating.breaches import RULES_OF_A_ROOM, Breaches, Subject, subject_of
from optimizer.rating.excerpt import Excerpt, Surroundings
from optimizer.rating.moves import Chain, Move, chain_of, fits, is_placed, moved_to
from optimizer.records import WeekName
from optimizer.rules import Rule
from optimizer.scoring import CRITERIA, RULES, Case, collect, courses, lecturers, rules, stated_rules
from optimizer.scoring.local import is_perturbation, room_counts
from optimizer.scoring.week import Week
from optimizer.timetable import Pin, Session

Check = Callable[[Week], Iterable[Case]]
Key = TypeVar("Key")

# The outcome of these checks depends on the room. They only pick a room: the verdict comes from all checks.
ROOM_RULES = (
    rules.room_clash,
    rules.room_suitable,
    rules.room_unavailable,
    rules.room_conflict,
    rules.follow_up,
    stated_rules.hard_rules,
)
ROOM_CRITERIA = (courses.periods_and_rooms, courses.extra_room, lecturers.room_change, stated_rules.weighted_rules)


class Counts(NamedTuple):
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
    mended: float = 0
    """The amounts of the broken rules fall by this much in all."""
    rule_costs: list[Case] = field(default_factory=list)
    """There is a case for each weighted rule and subject whose cost changes. Its amount is that change."""

    @property
    def possible(self) -> bool:
        return not self.reasons

    @property
    def cost(self) -> float:
        return round(self.lecturers + self.students, 6)


class Rater:
    """The timetable may break rules and have sessions that wait for a place, as it does after its term has changed."""

    def __init__(
        self, problem: Problem, sessions: Sequence[Session], pins: Mapping[Session, Pin] | None = None
    ) -> None:
        self.problem, self.sessions, self.pins = problem, sessions, pins or {}
        placed = [session for session in sessions if is_placed(problem, session)]
        self._weeks = {name: Week(problem, placed, name) for name in problem.weeks}
        self._surroundings: dict[frozenset[str], Surroundings] = {}
        self._counts_before: dict[frozenset[str], Counts] = {}
        self._rooms_to_try: dict[tuple[Session, ...], list[str]] = {}
        self._breaches_before: dict[tuple[frozenset[str], WeekName], Breaches] = {}

    def rate(self, move: Move) -> Rating:
        """A move is possible unless it breaks a pin, or makes a rule more broken for some subject in some week."""
        codes, weeks = _courses_in(move), self._excerpts(move)
        breaches = {week: Breaches(case for rule in RULES for case in rule(week)) for week in weeks}
        reasons = [c for old, new in move.items() if old in self.pins for c in rules.pinned([new], [self.pins[old]])]
        worse: dict[Week, list[Case]] = {w: breaches[w].worse_than(self._before(codes, w.name)) for w in weeks}
        if reasons := reasons + collect([worse.__getitem__], [*weeks]):
            return Rating(move, reasons)
        if codes not in self._counts_before:
            self._counts_before[codes] = _counts([self._unmoved(codes, name) for name in self._weeks], CRITERIA)
        before, after = self._counts_before[codes], _counts(weeks, CRITERIA)
        changes = _changes(before.criteria, after.criteria)
        left: dict[Week, list[Case]] = {w: list(self._still_broken(w, breaches[w], codes)) for w in weeks}
        return Rating(
            move,
            criteria=changes,
            lecturers=self._weighted({name: d for name, d in changes.items() if name in LECTURER_WEIGHTS}),
            students=self._weighted({name: d for name, d in changes.items() if name in STUDENT_WEIGHTS}),
            perturbations=sum(self._is_perturbation(new) - self._is_perturbation(old) for old, new in move.items()),
            still_broken=collect([left.__getitem__], [*weeks]),
            mended=sum(self._mended(week, breaches[week], codes) for week in weeks) / len(weeks),
            rule_costs=[
                Case(key.name, lecturer=key.lecturer, curriculum=key.curriculum, amount=change, rule=key.rule)
                for key, change in _changes(before.rules, after.rules).items()
            ],
        )

    def to_period(self, held: Session, period: str, room: str | None = None) -> Rating:
        """The session moves with its follow-ups, into this room or else the best one."""
        return self._place(self.chain(held), self.problem.grid.number[period], room)

    def to_every_period(self, held: Session) -> dict[str, Rating]:
        chain = self.chain(held)
        return {label: self._place(chain, start) for start, label in enumerate(self.problem.grid.labels)}

    def swap(self, held: Session, other: Session) -> Rating:
        """Two placed sessions of different chains trade periods. Each gets the best room that the other leaves."""
        mine, theirs = self.chain(held), self.chain(other)
        here, there = (self.problem.grid.number[session.period] for session in (held, other))
        if not fits(self.problem, theirs, here):
            return _past_the_day(theirs, held.period)
        # Any room will do for the moment: it only has to make way.
        first = self._place(mine, there, beside=moved_to(self.problem, theirs, here, held.room))
        if not first.move:
            return first
        return self._place(theirs, here, beside={session: first.move[session] for session in mine})

    def swap_rooms(self, held: Session, other: Session) -> Rating:
        move: Move = {}
        for one, room in ((held, other.room), (other, held.room)):
            move |= {session: session._replace(room=room) for session in self.chain(one)}
        return self.rate(move)

    def chain(self, held: Session) -> Chain:
        return chain_of(self.problem, self.sessions, held)

    def rules_about(self, held: Session) -> list[Rule]:
        """Return those of the term's `rules` that moving the session can affect."""
        near = self._around(_courses_in(self.chain(held)))
        limits = {limit.id: limit for one in near.attendees for limit, shorthand in one.limits if not shorthand}
        return [*limits.values(), *near.relations]

    def _place(self, chain: Chain, start: int, room: str | None = None, beside: Move | None = None) -> Rating:
        """`beside` is a further move that is made at the same time."""
        problem, beside = self.problem, beside or {}
        if not fits(problem, chain, start):
            return _past_the_day(chain, problem.grid.labels[start])
        if (key := tuple(chain)) not in self._rooms_to_try:
            self._rooms_to_try[key] = self._rooms(chain)
        rooms = [room] if room else self._rooms_to_try[key]
        if not rooms:
            return Rating({}, [Case("room_suitable", tuple(session.course for session in chain))], no_room=True)
        best = room or self._best_room(chain, start, rooms, beside)
        rating = self.rate(moved_to(problem, chain, start, best or rooms[0]) | beside)
        return rating if best or rating.possible else Rating(rating.move, rating.reasons, no_room=True)

    def _rooms(self, chain: Chain) -> list[str]:
        """Return the rooms worth trying: the cheapest first, and of equals the present one, then the smallest.

        The present room comes last if it is unsuitable, since staying in it makes nothing worse.
        """
        problem, own = self.problem, [self.problem.course[session.course] for session in chain]
        if pinned := [pin.room for session in chain if (pin := self.pins.get(session)) and pin.room]:
            return pinned[:1]
        present = next(iter(chain)).room

        def cost(code: str) -> tuple[float, bool, int]:
            room = problem.room[code]
            paid = (problem.weight[name] * n * c.length for c in own for name, n in room_counts(c, room))
            return round(sum(paid), 6), code != present, room.seats

        suitable = sorted((r.id for r in problem.rooms if all(problem.suits(course, r) for course in own)), key=cost)
        if present not in suitable and all(is_placed(problem, session) for session in chain):
            suitable.append(present)
        return suitable

    def _best_room(self, chain: Chain, start: int, rooms: list[str], beside: Move) -> str | None:
        """Of the rooms that make no rule worse, the best leaves least broken, and then costs least."""
        present, own = next(iter(chain)).room, _courses_in(chain)
        codes = own | _courses_in(beside)
        familiar = {present, *self._rooms_of_colleagues(own), *(session.room for session in beside.values())}
        surroundings = self._around(codes).for_rooms
        found: list[tuple[float, float, bool, int]] = []
        settled = set()
        for position, room in enumerate(rooms):
            # Other rooms of one kind differ only in their own cost, so none beats the first that breaks nothing.
            kind = surroundings.kind_of(room)
            if kind in settled and room not in familiar:
                continue
            weeks = self._excerpts(moved_to(self.problem, chain, start, room) | beside, surroundings)
            if (broken := self._broken_in_room(weeks, codes, own)) is not None:
                cost = round(self._weighted(_counts(weeks, ROOM_CRITERIA).criteria), 6)
                found.append((broken, cost, room != present, position))
                if not broken:
                    settled.add(kind)
        return rooms[min(found)[-1]] if found else None

    def _broken_in_room(self, weeks: list[Excerpt], codes: frozenset[str], own: frozenset[str]) -> float | None:
        """Return how far the moved sessions of `own` break rules about rooms, or None if they make one worse."""
        amount = 0.0
        for week in weeks:
            for rule in ROOM_RULES:
                if cases := list(rule(week)):
                    worse = Breaches(cases).worse_than(self._before(codes, week.name))
                    # In a swap, a case that involves only the other sessions is left to their choice of room.
                    if any(own == codes or own.intersection(case.courses) for case in worse):
                        return None
                    amount += sum(case.amount for case in cases if week.has_moved(case, own))
        return amount

    def _rooms_of_colleagues(self, codes: frozenset[str]) -> Iterator[str]:
        """Yield the rooms in which these courses, or their lecturers' other courses, are taught."""
        teaching = (lecturer for code in codes for lecturer in self.problem.course[code].lecturers)
        related = codes | {course.id for lecturer in teaching for course in self.problem.taught_by[lecturer]}
        return (use.room for week in self._weeks.values() for code in related for use in week.starts[code])

    def _around(self, codes: frozenset[str]) -> Surroundings:
        if codes not in self._surroundings:
            self._surroundings[codes] = Surroundings(self.problem, codes)
        return self._surroundings[codes]

    def _excerpts(self, move: Move, surroundings: Surroundings | None = None) -> list[Excerpt]:
        codes, grid = _courses_in(move), self.problem.grid
        surroundings = surroundings or self._around(codes)
        if not any(self._before(codes, name).cases for name in self._weeks):
            periods = (session.period for pair in move.items() for session in pair if session.period in grid.number)
            surroundings = surroundings.on_days(frozenset(grid.day(grid.number[period]) for period in periods))
        return [Excerpt(week, name, surroundings, move, self._broken_rooms) for name, week in self._weeks.items()]

    def _unmoved(self, codes: frozenset[str], name: WeekName) -> Excerpt:
        """This excerpt has no rooms, because nothing moves into any."""
        return Excerpt(self._weeks[name], name, self._around(codes), {})

    def _before(self, codes: frozenset[str], name: WeekName) -> Breaches:
        """Return what is broken now around these courses, and in any room."""
        if (codes, name) not in self._breaches_before:
            week = self._unmoved(codes, name)
            cases = [case for rule in RULES for case in rule(week)]
            self._breaches_before[codes, name] = Breaches(cases + self._cases_of_rooms[name])
        return self._breaches_before[codes, name]

    @cached_property
    def _cases_of_rooms(self) -> dict[WeekName, list[Case]]:
        return {name: [case for rule in RULES_OF_A_ROOM for case in rule(week)] for name, week in self._weeks.items()}

    @cached_property
    def _broken_rooms(self) -> set[str]:
        return {room for cases in self._cases_of_rooms.values() for case in cases for room in case.rooms}

    def _still_broken(self, week: Excerpt, after: Breaches, codes: frozenset[str]) -> Iterator[Case]:
        before = self._before(codes, week.name)
        return (case for case in after.cases if week.has_moved(case, codes) or after.change(before, subject_of(case)))

    def _mended(self, week: Excerpt, after: Breaches, codes: frozenset[str]) -> float:
        """A room that the excerpt lacks has no cases after the move, although nothing has been mended in it."""
        before = self._before(codes, week.name)
        within = (subject for subject in before.amounts if subject.courses or subject.rooms <= week.rooms.keys())
        return -sum(after.change(before, subject) for subject in within)

    def _is_perturbation(self, session: Session) -> bool:
        return is_placed(self.problem, session) and is_perturbation(self.problem.course[session.course], session.period)

    def _weighted(self, counts: Mapping[str, float]) -> float:
        return math.fsum(self.problem.weight[name] * amount for name, amount in counts.items())


def _courses_in(sessions: Iterable[Session]) -> frozenset[str]:
    return frozenset(session.course for session in sessions)


def _counts(weeks: Sequence[Week], checks: Sequence[Check]) -> Counts:
    counts = Counts(defaultdict(float), defaultdict(float))
    for case in (case for week in weeks for check in checks for case in check(week)):
        counts.criteria[case.name] += case.amount / len(weeks)
        if case.rule:
            counts.rules[subject_of(case)] += case.amount / len(weeks)
    return counts


def _changes(before: dict[Key, float], after: dict[Key, float]) -> dict[Key, float]:
    differences = ((key, after.get(key, 0) - before.get(key, 0)) for key in before | after)
    return {key: difference for key, difference in differences if abs(difference) > TOLERANCE}


def _past_the_day(chain: Chain, period: str) -> Rating:
    return Rating({}, [Case("session_count", tuple(s.course for s in sorted(chain, key=chain.__getitem__)), (period,))])
