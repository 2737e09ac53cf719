"""Some hard rules tie sessions together, so that none of them could be moved alone. A move then takes the others along.

A tie only proposes a move. The scorer's checks judge that move like any other.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import Literal

from optimizer.problem import Problem
from optimizer.rating.moves import chain_of, fits, is_placed
from optimizer.rules import Relation
from optimizer.rules.types.back_to_back import BackToBack
from optimizer.rules.types.days_apart import DaysApart
from optimizer.rules.types.rooms import Rooms
from optimizer.rules.types.same_day import SameDay
from optimizer.rules.types.same_room_if_touching import SameRoomIfTouching
from optimizer.rules.types.same_slot import SameSlot
from optimizer.rules.types.same_start import SameStart
from optimizer.timetable import Session

Aspect = Literal["day", "slot", "room"]
Party = dict[Session, str]
"""A party has sessions that get one room together, each with its new period."""


def tied_aspects(rule: Relation) -> tuple[Aspect, ...]:
    """Return what the rule's sessions can change only together."""
    match rule:
        case _ if not rule.hard:
            return ()
        case SameStart() | BackToBack():
            return "day", "slot"
        case SameDay() | DaysApart(max=int()):
            return ("day",)
        case SameSlot():
            return ("slot",)
        case Rooms(max=int()) | SameRoomIfTouching():
            return ("room",)
    return ()


class Ties:
    def __init__(self, problem: Problem, sessions: Sequence[Session]) -> None:
        self.problem = problem
        self._sessions = [session for session in sessions if is_placed(problem, session)]
        self._groups: dict[tuple[Session, Aspect], list[Session]] = {}

    def group(self, held: Session, aspect: Aspect) -> list[Session]:
        """Return the session and all that change their day, slot or room with it, follow-ups included."""
        if (held, aspect) not in self._groups:
            rules = [rule for rule in self.problem.relations if aspect in tied_aspects(rule)]
            self._groups[held, aspect] = _reached(held, lambda session: self._partners(session, rules))
        return self._groups[held, aspect]

    def shifted(self, held: Session, start: int) -> list[Party] | None:
        """Shift the placed session and those tied to it alike. Return None if one would leave the week or its day."""
        problem, grid = self.problem, self.problem.grid
        now, by_day, by_slot = grid.number[held.period], self.group(held, "day"), self.group(held, "slot")
        days = grid.day(start) - grid.day(now)
        periods: Party = {}
        for session in dict.fromkeys([*by_day, *by_slot]):
            if session in periods:
                continue
            day, slot = divmod(grid.number[session.period], grid.slots)
            day += days if session in by_day else 0
            if session in by_slot:
                slot = self._slot_after(slot, grid.slot(now), grid.slot(start))
            chain, first = chain_of(problem, self._sessions, session), day * grid.slots + slot
            if not (0 <= day < grid.days and 0 <= slot < grid.slots and fits(problem, chain, first)):
                return None
            periods |= {member: grid.labels[first + at] for member, at in chain.items()}
        return self._parties({s: period for s, period in periods.items() if s == held or period != s.period})

    def _parties(self, periods: Party) -> list[Party]:
        parties = []
        while periods:
            first = next(iter(periods))
            parties.append({s: periods.pop(s) for s in self.group(first, "room") if s in periods})
        return parties

    def _slot_after(self, slot: int, old: int, new: int) -> int:
        """Shift the slot as far as from `old` to `new`. Slots that are closed all week, as for lunch, are skipped."""
        grid, closed = self.problem.grid, self.problem.grid.numbers(self.problem.closed)
        usable = [s for s in range(grid.slots) if not closed.issuperset(range(s, grid.size, grid.slots))]
        if not {slot, old, new}.issubset(usable):
            return slot + new - old
        place = usable.index(slot) + usable.index(new) - usable.index(old)
        return usable[place] if 0 <= place < len(usable) else -1

    def _partners(self, session: Session, rules: Sequence[Relation]) -> Iterable[Session]:
        yield from chain_of(self.problem, self._sessions, session)
        for rule in rules:
            if session.course in rule.courses:
                yield from (s for s in self._sessions if s.course in rule.courses and self._binds(rule, session, s))

    def _binds(self, rule: Relation, one: Session, other: Session) -> bool:
        problem = self.problem
        if not problem.share(problem.course[one.course], problem.course[other.course]):
            return False
        if isinstance(rule, SameStart):
            return one.period == other.period
        if isinstance(rule, SameRoomIfTouching):
            spans = sorted((problem.grid.number[s.period], problem.course[s.course].length) for s in (one, other))
            if sum(spans[0]) != spans[1][0] or not problem.grid.fits(spans[1][0] - 1, 2):
                return False
        return not rule.needs_rooms or (one.room is not None and one.room == other.room)


def _reached(first: Session, partners: Callable[[Session], Iterable[Session]]) -> list[Session]:
    found = [first]
    for session in found:  # The list grows while the loop runs.
        found += [other for other in dict.fromkeys(partners(session)) if other not in found]
    return found
