"""Finds rooms for the units of a move, once their periods are chosen."""

from optimizer.search.kernel.chance import below
from optimizer.search.kernel.occupancy import in_the_way, stays
from optimizer.search.kernel.proposal import NO_ROOM, affordable, send
from optimizer.search.kernel.state import FREE, MAX_MOVERS, Search, Unit
from optimizer.search.native.compiler import compiled, inlined

ROOMS_TRIED = 24


@inlined
def good_room(s: Search, unit: Unit) -> int:
    """A position in the unit's rooms, most often near the front."""
    return below(s, below(s, len(unit.rooms)) + 1)


@inlined
def usual_room(s: Search, unit: Unit) -> int:
    """Its own room, or one that it would like to share."""
    if len(unit.siblings) and below(s, 4) == 0:
        room = s.units[unit.siblings[below(s, len(unit.siblings))]].room
        if unit.room_cost[room] >= 0:
            return room
    return unit.room


@inlined
def _adjacent(s: Search, a: Unit, b: Unit) -> bool:
    touch = (a.new_start + a.span == b.new_start) | (b.new_start + b.span == a.new_start)
    return touch and s.day_of[a.new_start] == s.day_of[b.new_start]


@inlined
def has_neighbour(s: Search, unit: Unit) -> bool:
    for other in unit.colleagues:  # noqa: SIM110 (numba has no generators here)
        if _adjacent(s, unit, other):
            return True
    return False


@inlined
def _list_stretch(s: Search, unit: Unit) -> int:
    """The unit, and all that a lecturer teaches without a break before and after it."""
    s.stretch[0], count, done = unit, 1, 0
    while done < count:
        for other in s.stretch[done].colleagues:
            if _adjacent(s, s.stretch[done], other) and s.walk.movers + count <= MAX_MOVERS:
                listed = False
                for i in range(count):
                    listed |= s.stretch[i].index == other.index
                if not listed:
                    s.stretch[count] = other
                    count += 1
        done += 1
    return count


@inlined
def _house_stretch(s: Search, count: int, room: int, most: float) -> bool:
    """Put all of the stretch in this room, if it is free for them and costs students at most so much."""
    for i in range(count):
        cost = s.stretch[i].room_cost[room]
        most -= s.aim.student_weight * cost
        if cost < 0 or most < 0:
            return False
    for i in range(count):
        member = s.stretch[i]
        if member.new_room != room and in_the_way(s, member, member.new_start, room) != FREE:
            return False
    for i in range(count):
        member = s.stretch[i]
        if member.moving or (member.room != room and send(s, member, member.start)):
            member.new_room = room
    return True


@compiled
def _keep_lecturer_in_place(s: Search, unit: Unit) -> bool:
    """One room for a lecturer's whole stretch of teaching, unless changing rooms is cheaper.

    Among many rooms, chance would hardly ever find one. Teaching in a row would then seem dearer than it is.
    """
    count = _list_stretch(s, unit)
    most, pickiest = s.aim.lecturer_weight * s.room_change_cost, unit
    for i in range(count):
        member = s.stretch[i]
        most += s.aim.student_weight * member.room_cost[member.room]
        pickiest = member if len(member.rooms) < len(pickiest.rooms) else pickiest
    for i in range(count - 1, -1, -1):
        room = s.stretch[i].room
        if (unit.new_start != unit.start or room != unit.room) and _house_stretch(s, count, room, most):
            return True
    rooms = len(pickiest.rooms)
    position = _first_try(s, pickiest)
    for _ in range(min(rooms, ROOMS_TRIED)):
        if _house_stretch(s, count, pickiest.rooms[position], most):
            return True
        position = position + 1 if position + 1 < rooms else 0
    return False


@inlined
def _first_try(s: Search, unit: Unit) -> int:
    """Where to begin looking through its rooms: mostly at the best, or at one of many that are equally good."""
    position = good_room(s, unit)
    as_good = len(unit.rooms) > ROOMS_TRIED and unit.room_cost[unit.rooms[position]] == unit.room_cost[unit.rooms[0]]
    return position if as_good or below(s, 4) == 0 else 0


@compiled
def find_room(s: Search, unit: Unit) -> bool:
    """Its usual room if that is free, or else about the best one that is."""
    if has_neighbour(s, unit) and below(s, 16) and _keep_lecturer_in_place(s, unit):
        return True
    room = usual_room(s, unit)
    if in_the_way(s, unit, unit.new_start, room) == FREE:
        unit.new_room = room
        return True
    rooms = len(unit.rooms)
    position = _first_try(s, unit)
    cells = unit.footprint[0] + unit.new_start * len(s.rooms)
    for _ in range(min(rooms, ROOMS_TRIED)):
        room = unit.rooms[position]
        if not stays(s, s.occupant[cells + room]) and in_the_way(s, unit, unit.new_start, room) == FREE:
            unit.new_room = room
            return True
        position = position + 1 if position + 1 < rooms else 0
    return False


@inlined
def find_rooms(s: Search) -> bool:
    """The last step of each move."""
    if not affordable(s):
        return False
    for i in range(s.walk.movers):  # noqa: SIM110 (numba has no generators here)
        if s.movers[i].new_room == NO_ROOM and not find_room(s, s.movers[i]):
            return False
    return True
