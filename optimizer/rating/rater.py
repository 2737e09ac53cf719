"""Rating moves in one timetable."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from optimizer.criteria import LECTURER_WEIGHTS, STUDENT_WEIGHTS
from optimizer.fronts import TOLERANCE
from optimizer.problem import Problem
from optimizer.rating.excerpt import Excerpt, Surroundings
from optimizer.rating.moves import Chain, Move, chain_of, fits, is_placed, moved_to
from optimizer.scoring import CRITERIA, RULES, Case, collect, courses, lecturers, rules, stated_rules
from optimizer.scoring.local import is_perturbation, room_counts
from optimizer.scoring.week import Week
from optimizer.timetable import Pin, Session

Check = Callable[[Week], Iterable[Case]]

# The checks whose outcome depends on the room. They only pick a room: the verdict comes from all checks.
ROOM_RULES = (
    rules.room_clash,
    rules.room_suitable,
    rules.room_unavailable,
    rules.room_conflict,
    rules.follow_up,
    stated_rules.hard_rules,
)
ROOM_CRITERIA = (courses.periods_and_rooms, courses.extra_room, lecturers.room_change)
ROOM_RULE_NAMES = frozenset(rule.__name__ for rule in ROOM_RULES)


@dataclass(frozen=True)
class Rating:
    """A move's effect. Each figure is the value after it less the value before; an impossible move has none."""

    move: Move
    reasons: list[Case] = field(default_factory=list)
    """The rules that it would break, apart from those that are broken in the same way already."""
    criteria: dict[str, float] = field(default_factory=dict)
    lecturers: float = 0
    students: float = 0
    perturbations: int = 0
    no_room: bool = False
    """Every room was tried and none would do. The move names the one that was tried first."""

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
        self._counts_before: dict[frozenset[str], dict[str, float]] = {}

    def rate(self, move: Move) -> Rating:
        weeks, codes = self._excerpts(move), frozenset(session.course for session in move)
        if reasons := self._reasons(move, weeks):
            return Rating(move, reasons)
        if codes not in self._counts_before:
            unmoved = [Excerpt(week, name, self._surroundings[codes], {}) for name, week in self._weeks.items()]
            self._counts_before[codes] = _counts(unmoved, CRITERIA)
        before, after = self._counts_before[codes], _counts(weeks, CRITERIA)
        changes = {name: d for name in self.problem.weight if abs(d := after[name] - before[name]) > TOLERANCE}
        return Rating(
            move,
            criteria=changes,
            lecturers=self._weighted({name: d for name, d in changes.items() if name in LECTURER_WEIGHTS}),
            students=self._weighted({name: d for name, d in changes.items() if name in STUDENT_WEIGHTS}),
            perturbations=sum(self._is_perturbation(new) - self._is_perturbation(old) for old, new in move.items()),
        )

    def to_period(self, held: Session, period: str, room: str | None = None) -> Rating:
        """With its follow-ups, into this room or else the best one."""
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

    def _place(self, chain: Chain, start: int, room: str | None = None, beside: Move | None = None) -> Rating:
        """`beside` is a further move that is made at the same time."""
        problem, beside = self.problem, beside or {}
        if not fits(problem, chain, start):
            return _past_the_day(chain, problem.grid.labels[start])
        rooms = [room] if room else self._rooms(chain)
        if not rooms:
            return Rating({}, [Case("room_suitable", tuple(session.course for session in chain))], no_room=True)
        best = room or self._best_room(chain, start, rooms, beside)
        rating = self.rate(moved_to(problem, chain, start, best or rooms[0]) | beside)
        return rating if best or rating.possible else Rating(rating.move, rating.reasons, no_room=True)

    def _rooms(self, chain: Chain) -> list[str]:
        """Those worth trying: the cheapest first, and of equals the present one, then the smallest."""
        problem, own = self.problem, [self.problem.course[session.course] for session in chain]
        if pinned := [pin.room for session in chain if (pin := self.pins.get(session)) and pin.room]:
            return pinned[:1]
        present = next(iter(chain)).room

        def cost(code: str) -> tuple[float, bool, int]:
            room = problem.room[code]
            paid = (problem.weight[name] * n * c.length for c in own for name, n in room_counts(c, room))
            return round(sum(paid), 6), code != present, room.seats

        return sorted((r.id for r in problem.rooms if all(problem.suits(course, r) for course in own)), key=cost)

    def _best_room(self, chain: Chain, start: int, rooms: list[str], beside: Move) -> str | None:
        present, codes = next(iter(chain)).room, {session.course for session in chain}
        familiar = {present, *self._rooms_of_colleagues(codes), *(session.room for session in beside.values())}
        found: list[tuple[float, bool, int]] = []
        for position, room in enumerate(rooms):
            # Other rooms differ only in their own cost, so none of them beats the first that is free.
            if found and room not in familiar:
                continue
            move = moved_to(self.problem, chain, start, room) | beside
            weeks = self._excerpts(move)
            if not any(self._in_the_way(weeks, rule, codes) for rule in ROOM_RULES):
                found.append((round(self._weighted(_counts(weeks, ROOM_CRITERIA)), 6), room != present, position))
        return rooms[min(found)[2]] if found else None

    def _in_the_way(self, weeks: list[Week], rule: Check, codes: set[str]) -> bool:
        cases = (case for week in weeks for case in rule(week))
        return any(not codes.isdisjoint(case.courses) and self._is_new(case) for case in cases)

    def _rooms_of_colleagues(self, codes: set[str]) -> Iterator[str]:
        """The rooms in which these courses, or their lecturers' other courses, are taught."""
        teaching = (lecturer for code in codes for lecturer in self.problem.course[code].lecturers)
        related = codes | {course.id for lecturer in teaching for course in self.problem.taught_by[lecturer]}
        return (use.room for week in self._weeks.values() for code in related for use in week.starts[code])

    def _excerpts(self, move: Move) -> list[Week]:
        codes = frozenset(session.course for session in move)
        if codes not in self._surroundings:
            self._surroundings[codes] = Surroundings(self.problem, codes)
        return [Excerpt(week, name, self._surroundings[codes], move) for name, week in self._weeks.items()]

    def _reasons(self, move: Move, weeks: list[Week]) -> list[Case]:
        unpinned = [c for old, new in move.items() if old in self.pins for c in rules.pinned([new], [self.pins[old]])]
        return unpinned + [case for case in collect(RULES, weeks) if self._is_new(case)]

    def _is_new(self, case: Case) -> bool:
        """A violation that a move leaves as it is, or makes smaller, is no reason against it."""
        if case.name == "session_count" and not case.rooms:
            return False  # no move adds to a course's sessions or loses one
        return not any(
            set(case.courses) <= set(old.courses)
            and set(case.periods) <= set(old.periods)
            and (case.name not in ROOM_RULE_NAMES or set(case.rooms) <= set(old.rooms))
            for old in self._broken.get((case.name, case.lecturer, case.curriculum, case.group), ())
        )

    @cached_property
    def _broken(self) -> dict[tuple[str, str | None, str | None, str | None], list[Case]]:
        broken = defaultdict(list)
        for case in collect(RULES, [*self._weeks.values()]):
            broken[case.name, case.lecturer, case.curriculum, case.group].append(case)
        return broken

    def _is_perturbation(self, session: Session) -> bool:
        return is_placed(self.problem, session) and is_perturbation(self.problem.course[session.course], session.period)

    def _weighted(self, counts: Mapping[str, float]) -> float:
        return math.fsum(self.problem.weight[name] * amount for name, amount in counts.items())


def _counts(weeks: Sequence[Week], checks: Sequence[Check]) -> dict[str, float]:
    counts: dict[str, float] = defaultdict(float)
    for case in (case for week in weeks for check in checks for case in check(week)):
        counts[case.name] += case.amount / len(weeks)
    return counts


def _past_the_day(chain: Chain, period: str) -> Rating:
    return Rating({}, [Case("session_count", tuple(s.course for s in sorted(chain, key=chain.__getitem__)), (period,))])
