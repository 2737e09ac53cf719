"""Who has which lecturer, module, curriculum and room in each period.

While a move is put together, units that are moving count as gone. That is a guess, and `commit` has the last word.
"""

from optimizer.search.kernel.state import CLOSED, FREE, NOWHERE, Search, Unit
from optimizer.search.native.compiler import compiled, inlined


@inlined
def stays(s: Search, index: int) -> bool:
    return index >= 0 and not s.units[index].moving


@inlined
def clashes(s: Search, unit: Unit, start: int) -> bool:
    for claim in unit.claims:  # noqa: SIM110 (numba has no generators here)
        if stays(s, s.holder[claim + start]):
            return True
    return False


@compiled
def _rival_in_use(s: Search, unit: Unit, start: int, room: int) -> bool:
    rooms = len(s.rooms)
    for cell in unit.footprint:
        for rival in s.rooms[room].rivals:
            if stays(s, s.occupant[cell + start * rooms + rival]):
                return True
    for week in range(0, len(unit.footprint), unit.span):
        morning = unit.footprint[week] + (start - s.slot_of[start]) * rooms
        for rival in s.rooms[room].daily_rivals:
            for slot in range(s.slots):
                if stays(s, s.occupant[morning + slot * rooms + rival]):
                    return True
    return False


@inlined
def _walled_off(s: Search, unit: Unit, start: int, room: int) -> bool:
    has_rivals = len(s.rooms[room].rivals) + len(s.rooms[room].daily_rivals) > 0
    return has_rivals and _rival_in_use(s, unit, start, room)


@inlined
def in_the_way(s: Search, unit: Unit, start: int, room: int) -> int:
    """Return the one unit that would have to leave the room, or FREE, or CLOSED if that would not be enough."""
    if room == NOWHERE:
        return FREE
    found, at = FREE, start * len(s.rooms) + room
    for cell in unit.footprint:
        index = s.occupant[cell + at]
        if index != FREE and index != found and (index == CLOSED or stays(s, index)):
            if found != FREE or index == CLOSED:
                return CLOSED
            found = index
    for i in range(s.walk.movers):
        other = s.movers[i]
        overlaps = (other.new_start < start + unit.span) & (start < other.new_start + other.span)
        if (other.new_room == room) & overlaps & (other.index != unit.index) and unit.weeks & other.weeks:
            return CLOSED
    return CLOSED if _walled_off(s, unit, start, room) else found


@inlined
def mark(s: Search, unit: Unit, start: int, room: int, value: int) -> None:
    for claim in unit.claims:
        s.holder[claim + start] = value
    if room != NOWHERE:
        for cell in unit.footprint:
            s.occupant[cell + start * len(s.rooms) + room] = value


@inlined
def _vacant(s: Search, unit: Unit) -> bool:
    for claim in unit.claims:
        if s.holder[claim + unit.new_start] != FREE:
            return False
    for cell in unit.footprint:
        if s.occupant[cell + unit.new_start * len(s.rooms) + unit.new_room] != FREE:
            return False
    return not _walled_off(s, unit, unit.new_start, unit.new_room)


@compiled
def commit(s: Search) -> bool:
    """Book the proposed move's places, unless two things would be in one place."""
    movers, placed = s.walk.movers, 0
    for i in range(movers):
        mark(s, s.movers[i], s.movers[i].start, s.movers[i].room, FREE)
        s.movers[i].moving = False
    while placed < movers and _vacant(s, s.movers[placed]):
        unit = s.movers[placed]
        mark(s, unit, unit.new_start, unit.new_room, unit.index)
        placed += 1
    if placed == movers:
        return True
    for i in range(placed):
        mark(s, s.movers[i], s.movers[i].new_start, s.movers[i].new_room, FREE)
    for i in range(movers):
        mark(s, s.movers[i], s.movers[i].start, s.movers[i].room, s.movers[i].index)
    return False
