"""Looks for one room for a stretch: all that a lecturer teaches without a break.

Among many rooms, chance would hardly ever find one. Teaching in a row would then seem dearer than it is for as long as
periods are being decided.
"""

from optimizer.search.kernel.occupancy import in_the_way
from optimizer.search.kernel.proposal import NO_ROOM, send
from optimizer.search.kernel.room_choice import ROOMS_TRIED, first_try
from optimizer.search.kernel.state import CLOSED, FREE, MAX_MOVERS, Search, Unit
from optimizer.search.native.compiler import compiled, inlined


@inlined
def _adjacent(s: Search, a: Unit, b: Unit) -> bool:
    first, second = s.spaced[a.new_start], s.spaced[b.new_start]
    return (first + a.span == second) | (second + b.span == first)


@inlined
def has_neighbour(s: Search, unit: Unit) -> bool:
    for other in unit.colleagues:  # noqa: SIM110 (numba has no generators here)
        if _adjacent(s, unit, other):
            return True
    return False


@inlined
def _list_stretch(s: Search, unit: Unit) -> int:
    """List the unit and then the rest of its stretch. Where its lecturers part ways, only one can be followed."""
    s.stretch[0], count, done = unit, 1, 0
    begin, end = unit.new_start, unit.new_start + unit.span
    while done < count:
        for other in s.stretch[done].colleagues:
            outside = (other.new_start >= end) | (other.new_start < begin)
            if outside and _adjacent(s, s.stretch[done], other) and count < MAX_MOVERS:
                begin, end = min(begin, other.new_start), max(end, other.new_start + other.span)
                s.stretch[count] = other
                count += 1
        done += 1
    return count


@compiled
def _house(s: Search, count: int, room: int, push: bool) -> bool:
    """Put the first `count` of the stretch in the room, unless a change of rooms is cheaper.

    It must be free for them or, with `push`, is cleared.
    """
    saving = s.aim.lecturer_weight * s.room_change_cost
    for i in range(count):
        member = s.stretch[i]
        if member.room_cost[room] < 0:
            return False
        saving -= s.aim.student_weight * (member.room_cost[room] - member.room_cost[member.room])
    if saving < 0:
        return False
    for i in range(count):
        member = s.stretch[i]
        index = FREE if member.new_room == room else in_the_way(s, member, member.new_start, room)
        if index == CLOSED or (index != FREE and not push):
            return False
    for i in range(count):
        member = s.stretch[i]
        if member.moving or (member.room != room and send(s, member, member.start)):
            member.new_room = room
            index = in_the_way(s, member, member.new_start, room) if push else FREE
            if index >= 0:
                send(s, s.units[index], s.units[index].start)
    return True


@compiled
def house_with_neighbours(s: Search, unit: Unit) -> bool:
    """House the stretch in a room that one of it has, or in another. Failing that, join one neighbour alone.

    Only the move's first unit may push others out, so that the move stays small.
    """
    count, pickiest, first = _list_stretch(s, unit), unit, unit.index == s.movers[0].index
    for i in range(count - 1, -1, -1):
        member = s.stretch[i]
        pickiest = member if len(member.rooms) < len(pickiest.rooms) else pickiest
        if (unit.new_start != unit.start or member.room != unit.room) and _house(s, count, member.room, False):
            return True
    rooms, position = len(pickiest.rooms), first_try(s, pickiest)
    for _ in range(min(rooms, ROOMS_TRIED)):
        if _house(s, count, pickiest.rooms[position], False):
            return True
        position = position + 1 if position + 1 < rooms else 0
    pushes = count + 2 if first else 0
    for i in range(pushes):
        if _house(s, count, s.stretch[i].room if i < count else pickiest.rooms[first_try(s, pickiest)], True):
            return True
    for i in range(1, count):
        member = s.stretch[i]
        if member.new_room != NO_ROOM and _adjacent(s, unit, member) and _house(s, 1, member.new_room, first):
            return True
    return False
