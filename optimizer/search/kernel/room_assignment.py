"""Finds rooms for the units of a move, once their periods are chosen."""

from optimizer.search.kernel.occupancy import in_the_way, stays
from optimizer.search.kernel.proposal import NO_ROOM, affordable
from optimizer.search.kernel.rng import random_below
from optimizer.search.kernel.room_choice import ROOMS_TRIED, first_try, usual_room
from optimizer.search.kernel.same_room import has_neighbour, house_with_neighbours
from optimizer.search.kernel.state import FREE, Search, Unit
from optimizer.search.native.compiler import compiled, inlined


@compiled
def find_room(s: Search, unit: Unit) -> bool:
    """Give the unit a room shared with its neighbours, or its usual room, or else about the best one that is free."""
    if has_neighbour(s, unit) and random_below(s, 16) and house_with_neighbours(s, unit):
        return True
    room = usual_room(s, unit)
    if in_the_way(s, unit, unit.new_start, room) == FREE:
        unit.new_room = room
        return True
    rooms = len(unit.rooms)
    position = first_try(s, unit)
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
    """Give a room to each mover that has none yet. This is the last step of each move."""
    if not affordable(s):
        return False
    # Housing one unit may push out another, which then joins the move.
    i = 0
    while i < s.walk.movers:
        if s.movers[i].new_room == NO_ROOM and not find_room(s, s.movers[i]):
            return False
        i += 1
    return True
