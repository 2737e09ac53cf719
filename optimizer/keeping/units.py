"""The sessions of a timetable as the choice of rooms sees them, and what links their rooms."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import permutations

from optimizer.keeping.claims import Claims
from optimizer.keeping.room_tables import Ranks, RoomTables
from optimizer.timetable import Session


@dataclass(eq=False, slots=True)
class Unit:
    """A session with its follow-ups, which must share its room."""

    room: str
    positions: list[int]
    """The places of its sessions in the timetable."""
    courses: list[str]
    periods: int
    day: int
    """These two are masks, as `RoomTables` makes them."""
    ranks: Ranks
    claims: Claims
    """The rooms that it may use and has a claim to, the strongest claim first."""
    touching: list[tuple[Unit, float]] = field(default_factory=list)
    """A lecturer teaches these directly before or after it. Each comes with the cost of being in another room."""
    companions: list[Unit] = field(default_factory=list)
    """A rule or a cost may keep it from changing its room without these."""

    @property
    def claim(self) -> int:
        """The strength of its claim to the room that it is in."""
        return self.claims.get(self.room, 0)

    @property
    def wanted(self) -> list[str]:
        """The rooms to which it has a stronger claim than to the one it is in."""
        held = self.claim
        return [room for room, claim in self.claims.items() if claim > held]


def units_of(tables: RoomTables, sessions: Sequence[Session], claims: Sequence[Claims]) -> dict[int, Unit]:
    """Return the unit of each session that has a room, by the session's position."""
    problem, units = tables.problem, {}
    starts = [problem.grid.number[session.period] for session in sessions]
    for at, (code, _, room) in enumerate(sessions):
        if room:
            course = problem.course[code]
            ranks = tables.ranks(course)
            units[at] = Unit(room, [at], [code], *tables.times(course, starts[at]), ranks, claims[at])
    position = {(sessions[at].course, starts[at], unit.room): at for at, unit in units.items()}
    for (code, start, room), at in position.items():
        if follower := (course := problem.course[code]).followed_by:
            joined = _joined(units[at], units[position[follower, start + course.length, room]])
            units.update(dict.fromkeys(joined.positions, joined))
    for unit in units.values():
        if unit.claims:
            usable = (item for item in unit.claims.items() if item[0] in unit.ranks)
            unit.claims = dict(sorted(usable, key=lambda item: -item[1]))
    _link_teaching_in_a_row(tables, sessions, starts, units)
    return units


def link(units: Iterable[Unit]) -> None:
    for one, other in permutations(dict.fromkeys(units), 2):
        one.companions.append(other)


def _joined(first: Unit, second: Unit) -> Unit:
    ranks: Ranks = {}
    for room, (total, misfit, costs) in first.ranks.items():
        if other := second.ranks.get(room):
            ranks[room] = total + other[0], misfit + other[1], (costs[0] + other[2][0], costs[1] + other[2][1])
    return Unit(
        first.room,
        first.positions + second.positions,
        first.courses + second.courses,
        first.periods | second.periods,
        first.day | second.day,
        dict(sorted(ranks.items(), key=lambda item: item[1])),
        {room: first.claims.get(room, 0) + second.claims.get(room, 0) for room in first.claims | second.claims},
    )


def _link_teaching_in_a_row(
    tables: RoomTables, sessions: Sequence[Session], starts: Sequence[int], units: dict[int, Unit]
) -> None:
    problem = tables.problem
    if not (weight := problem.weight["room_change"]):
        return
    beginning = defaultdict(list)
    for at in units:
        for lecturer in problem.course[sessions[at].course].lecturers:
            beginning[lecturer, starts[at]].append(at)
    for (lecturer, start), positions in beginning.items():
        for at in positions:
            course = problem.course[sessions[at].course]
            for later in beginning.get((lecturer, start + course.length), ()):
                if units[at] is not units[later] and problem.grid.fits(start + course.length - 1, 2):
                    cost = weight * problem.share(course, problem.course[sessions[later].course])
                    units[at].touching.append((units[later], cost))
                    units[later].touching.append((units[at], cost))
                    link([units[at], units[later]])
