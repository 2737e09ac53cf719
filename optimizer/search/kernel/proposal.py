"""The steps from which moves are put together."""

from optimizer.search.kernel.chance import below
from optimizer.search.kernel.occupancy import in_the_way, stays
from optimizer.search.kernel.state import CLOSED, FREE, MAX_MOVERS, Search, Unit
from optimizer.search.native.compiler import compiled, inlined

NO_ROOM = -1
ROOMS_TRIED = 24


@inlined
def send(s: Search, unit: Unit, start: int) -> bool:
    """Add a unit to the move, still without a room."""
    if unit.perturbations[start] == CLOSED or s.walk.movers == MAX_MOVERS:
        return False
    s.walk.move_perturbations += unit.perturbations[start] - unit.perturbations[unit.start]
    s.movers[s.walk.movers] = unit
    s.walk.movers += 1
    unit.moving, unit.new_start, unit.new_room = True, start, NO_ROOM
    return True


@inlined
def send_by(s: Search, unit: Unit, shift: int) -> bool:
    return 0 <= unit.start + shift < s.periods and send(s, unit, unit.start + shift)


@inlined
def affordable(s: Search) -> bool:
    return s.walk.perturbations + s.walk.move_perturbations <= s.aim.most_perturbations


@inlined
def follow_chain(s: Search, first: int, longest: int) -> bool:
    """A Kempe chain: whatever the movers from `first` on would clash with goes the opposite way."""
    while first < s.walk.movers:
        unit = s.movers[first]
        first += 1
        for claim in unit.claims:
            index = s.holder[claim + unit.new_start]
            if stays(s, index) and not (
                s.walk.movers < longest and send_by(s, s.units[index], unit.start - unit.new_start)
            ):
                return False
    return True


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


@compiled
def find_room(s: Search, unit: Unit) -> bool:
    """Its usual room if that is free, or else about the best one that is."""
    room = usual_room(s, unit)
    if in_the_way(s, unit, unit.new_start, room) == FREE:
        unit.new_room = room
        return True
    rooms = len(unit.rooms)
    position = good_room(s, unit) if rooms > ROOMS_TRIED or below(s, 4) == 0 else 0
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


@inlined
def withdraw(s: Search) -> None:
    """Forget the move, whether it was made or not."""
    for i in range(s.walk.movers):
        unit = s.movers[i]
        unit.moving, unit.new_start, unit.new_room = False, unit.start, unit.room
    s.walk.movers = s.walk.move_perturbations = 0
    s.walk.foreseen = 0
