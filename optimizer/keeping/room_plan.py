"""A timetable whose periods stand still while its rooms are changed. A change is made only if it harms nobody."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from optimizer.keeping.claims import Claims
from optimizer.keeping.room_tables import RoomTables
from optimizer.keeping.stated_rules import StatedRules
from optimizer.keeping.units import Unit, link, units_of
from optimizer.scoring.rules import pinned
from optimizer.timetable import Session, Sessions

ROUNDING = 1e-9
"""A cost that rises by less than this has stayed the same."""


class RoomPlan:
    def __init__(self, tables: RoomTables, sessions: Sessions, claims: Sequence[Claims]) -> None:
        self.tables, self._sessions = tables, sessions
        self._unit_at = units_of(tables, sessions, claims)
        self.units = list(dict.fromkeys(self._unit_at.values()))
        self._used = dict.fromkeys(tables.site, 0)
        self._taken = dict(tables.unavailable)
        self._holders: dict[str, list[Unit]] = {room: [] for room in tables.site}
        self._of_course: dict[str, list[Unit]] = defaultdict(list)
        for unit in self.units:
            self._enter(unit, unit.room)
            for code in unit.courses:
                self._of_course[code].append(unit)
        self._extra_room = tables.problem.weight["extra_room"]
        for units in self._of_course.values():
            if len(units) > 1:
                link(units)
        self.stated = StatedRules(tables, sessions, self._of_course)

    def sessions(self) -> Sessions:
        return tuple(map(self._session, range(len(self._sessions))))

    def in_the_way(self, unit: Unit, room: str) -> list[Unit]:
        """Return the units that would have to leave their rooms for this one to move in."""
        found = [other for other in self._holders[room] if other.periods & unit.periods]
        for neighbour, whole_day in self.tables.conflicts[room]:
            times = unit.day if whole_day else unit.periods
            found += [other for other in self._holders[neighbour] if other.periods & times and other is not unit]
        return found

    def free_rooms(self, party: Sequence[Unit], rooms: Iterable[str]) -> Iterator[str]:
        """Yield those of the rooms that all of the units may use, and that are free for them."""
        periods = day = 0
        for unit in party:
            periods, day = periods | unit.periods, day | unit.day
        taken, used, conflicts = self._taken, self._used, self.tables.conflicts
        for room in rooms:
            if taken[room] & periods or any(room not in unit.ranks for unit in party):
                continue
            if not any(used[other] & (day if whole_day else periods) for other, whole_day in conflicts[room]):
                yield room

    def attempt(
        self,
        move: Mapping[Unit, str],
        evicted: Sequence[Sequence[Unit]] = (),
        choose: Callable[[Sequence[Unit]], str | None] = lambda party: None,
        least_gain: int = 1,
    ) -> bool:
        """Make the move, and give each evicted party the room that `choose` picks once the move is made.

        All is taken back unless no rule breaks, no side pays more, and the claims that are met gain `least_gain`.
        """
        old = {unit: unit.room for party in (move, *evicted) for unit in party}
        before, claims = self._costs(old), sum(unit.claim for unit in old)
        for unit in old:
            self._leave(unit)
        entered: list[Unit] = []
        for party, wanted in (*(([unit], room) for unit, room in move.items()), *((party, None) for party in evicted)):
            if not (room := next(self.free_rooms(party, [wanted]), None) if wanted else choose(party)):
                break
            for unit in party:
                self._enter(unit, room)
            entered += party
        else:
            if sum(unit.claim for unit in old) >= claims + least_gain and self._keeps_pins(old):
                lecturers, students = self._costs(old)
                if self.stated.accept(old, (before[0] - lecturers + ROUNDING, before[1] - students + ROUNDING)):
                    return True
        for unit in entered:
            self._leave(unit)
        for unit, room in old.items():
            self._enter(unit, room)
        return False

    def _enter(self, unit: Unit, room: str) -> None:
        unit.room = room
        self._used[room] |= unit.periods
        self._taken[room] |= unit.periods
        self._holders[room].append(unit)

    def _leave(self, unit: Unit) -> None:
        self._used[unit.room] ^= unit.periods
        self._taken[unit.room] ^= unit.periods
        self._holders[unit.room].remove(unit)

    def _costs(self, units: Mapping[Unit, str]) -> tuple[float, float]:
        """Return the costs that depend on the rooms of these units, apart from stated limits and relations."""
        lecturers = students = 0.0
        for unit in units:
            own = unit.ranks[unit.room][2]
            lecturers, students = lecturers + own[0], students + own[1]
            for other, cost in unit.touching:
                if other.room != unit.room:
                    lecturers += cost / 2 if other in units else cost
        if self._extra_room:
            problem = self.tables.problem
            for code in dict.fromkeys(code for unit in units for code in unit.courses):
                if extra := len({unit.room for unit in self._of_course[code]}) - 1:
                    lecturers += self._extra_room * extra * problem.share(problem.course[code])
        return lecturers, students

    def _keeps_pins(self, units: Iterable[Unit]) -> bool:
        for code in (code for unit in units for code in unit.courses if code in self.tables.pins):
            own = [self._session(at) for unit in self._of_course[code] for at in unit.positions]
            if any(pinned(own, self.tables.pins[code])):
                return False
        return True

    def _session(self, at: int) -> Session:
        session, unit = self._sessions[at], self._unit_at.get(at)
        return Session(session.course, session.period, unit.room) if unit and unit.room != session.room else session
