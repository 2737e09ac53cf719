"""Which of a unit's rooms to try."""

from optimizer.search.kernel.rng import random_below
from optimizer.search.kernel.state import Search, Unit
from optimizer.search.native.compiler import inlined

ROOMS_TRIED = 24


@inlined
def good_room(s: Search, unit: Unit) -> int:
    """Draw a position in the unit's rooms, most often near the front."""
    return random_below(s, random_below(s, len(unit.rooms)) + 1)


@inlined
def better_room(s: Search, unit: Unit) -> int:
    """Draw a position in the unit's rooms, mostly of one that is cheaper than its own, if there is any."""
    position, cost = good_room(s, unit), unit.room_cost[unit.room]
    if unit.room_cost[unit.rooms[0]] < cost and random_below(s, 4):
        while unit.room_cost[unit.rooms[position]] >= cost:
            position = random_below(s, position)
    return position


@inlined
def usual_room(s: Search, unit: Unit) -> int:
    """Return the unit's own room, or now and then one that it would like to share."""
    if len(unit.siblings) and random_below(s, 4) == 0:
        room = s.units[unit.siblings[random_below(s, len(unit.siblings))]].room
        if unit.room_cost[room] >= 0:
            return room
    return unit.room


@inlined
def first_try(s: Search, unit: Unit) -> int:
    """Choose where to begin looking through the unit's rooms: mostly at the best, or at one of many equally good."""
    position = good_room(s, unit)
    as_good = len(unit.rooms) > ROOMS_TRIED and unit.room_cost[unit.rooms[position]] == unit.room_cost[unit.rooms[0]]
    return position if as_good or random_below(s, 4) == 0 else 0
