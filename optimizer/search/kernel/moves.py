"""The kinds of move. Each proposes one at random, and returns whether it is worth pricing."""

from optimizer.search.kernel.detours import culprit
from optimizer.search.kernel.occupancy import clashes, in_the_way, stays
from optimizer.search.kernel.proposal import affordable, follow_chain, send, send_by, spare
from optimizer.search.kernel.rating import pick_start
from optimizer.search.kernel.regrouping import regroup
from optimizer.search.kernel.rng import random_below
from optimizer.search.kernel.room_assignment import find_rooms
from optimizer.search.kernel.room_choice import better_room, good_room, usual_room
from optimizer.search.kernel.same_room import has_neighbour
from optimizer.search.kernel.state import CLOSED, FREE, MAX_MOVERS, Search, Unit
from optimizer.search.native.compiler import compiled, inlined

SHIFT, SWAP, KEMPE, EJECT, CHANGE_ROOM, GATHER, SETTLE, SCATTER, REGROUP = range(9)
TURN = 4
"""Units take turns of so many moves. In a large term, that finds far more in the processor's cache than chance does."""


@inlined
def _take_room(s: Search, unit: Unit, room: int, shift: int) -> bool:
    """Give the unit this room. Whoever has it moves by `shift` periods, to the unit's old room if that suits."""
    index = in_the_way(s, unit, unit.new_start, room)
    if index == CLOSED:
        return False
    unit.new_room = room
    if index == FREE:
        return True
    other = s.units[index]
    if not send_by(s, other, shift):
        return False
    if other.room_cost[unit.room] >= 0 and (not shift or random_below(s, 2)):
        other.new_room = unit.room
    return True


@inlined
def _shift(s: Search, unit: Unit) -> bool:
    """Move the unit to a period in which it clashes with nothing. Now and then it pushes another out of a room."""
    if clashes(s, unit, unit.new_start):
        return False
    return random_below(s, 4) > 0 or _take_room(s, unit, usual_room(s, unit), 0)


@inlined
def _swap(s: Search, unit: Unit) -> bool:
    """Exchange periods with whatever has its usual room, or another good one, at some other time."""
    room = usual_room(s, unit) if random_below(s, 2) else unit.rooms[good_room(s, unit)]
    return _take_room(s, unit, room, unit.start - unit.new_start) and follow_chain(s, 0, 3)


@compiled
def _eject_clashes(s: Search, unit: Unit) -> bool:
    """Whatever the unit would clash with goes to a good period of its own."""
    for claim in unit.claims:
        index = s.holder[claim + unit.new_start]
        if stays(s, index):
            other = s.units[index]
            start, _ = pick_start(s, other, spare(s))
            if start == other.start or not send(s, other, start):
                return False
    return True


@compiled
def _gather(s: Search, unit: Unit) -> bool:
    """Bring a unit and its siblings into one room."""
    room = unit.room if random_below(s, 2) else unit.rooms[good_room(s, unit)]
    for i in range(len(unit.siblings) + 1):
        member = s.units[unit.siblings[i]] if i < len(unit.siblings) else unit
        wanted = member.room != room and member.room_cost[room] >= 0 and not member.moving
        if wanted and not (send(s, member, member.start) and _take_room(s, member, room, 0)):
            return False
    return s.walk.movers > 0


@compiled
def _settle(s: Search, unit: Unit) -> bool:
    """Move the unit to a period drawn by how good it is. If the bound forbids that, another unit may return home.

    Under a tight bound, little else can alter which courses give up their period.
    """
    start, rise = pick_start(s, unit, spare(s) + random_below(s, 2))
    if start == unit.start or not send(s, unit, start):
        return False
    if affordable(s):
        s.walk.weighed = rise
        return True
    position = random_below(s, len(s.homed))
    for _ in range(min(len(s.homed), 64)):
        exile = s.homed[position]
        if exile.perturbations[exile.start] > exile.perturbations[exile.homes[0]] and not exile.moving:
            return send(s, exile, exile.homes[random_below(s, len(exile.homes))]) and _eject_clashes(s, exile)
        position = position + 1 if position + 1 < len(s.homed) else 0
    return False


@compiled
def _scatter(s: Search) -> bool:
    """Send several units to random places. In a tiny, tight term, no other move may lead to the next timetable."""
    for _ in range(2 + random_below(s, MAX_MOVERS - 1)):
        unit = s.units[random_below(s, len(s.units))]
        if not unit.moving and send(s, unit, unit.starts[random_below(s, len(unit.starts))]):
            unit.new_room = unit.rooms[random_below(s, len(unit.rooms))]
    return True


@inlined
def _change_room(s: Search, unit: Unit) -> bool:
    """A unit that has its lecturer's neighbours to think of mostly leaves the choice to `find_rooms`."""
    if has_neighbour(s, unit) and random_below(s, 4):
        return send(s, unit, unit.start)
    room = usual_room(s, unit)
    room = room if room != unit.room else unit.rooms[better_room(s, unit)]
    return room != unit.room and send(s, unit, unit.start) and _take_room(s, unit, room, 0)


@inlined
def propose(s: Search) -> bool:
    kind = s.mix[random_below(s, len(s.mix))]
    s.walk.turn = s.walk.turn + 1 if s.walk.turn + 1 < TURN * len(s.units) else 0
    unit = s.units[s.walk.turn // TURN]
    start = unit.starts[random_below(s, len(unit.starts))]
    if s.walk.breach:
        # The place that a stray has left is the likeliest to mend the limit.
        unit, start = culprit(s), s.strays[random_below(s, s.walk.strays)].valid_start
        kind = kind if random_below(s, 2) else SETTLE
    if len(unit.companions) and kind == SETTLE and random_below(s, 2):
        kind = REGROUP
    if kind == CHANGE_ROOM:
        possible = _change_room(s, unit)
    elif kind == GATHER:
        possible = _gather(s, unit)
    elif kind == REGROUP:
        possible = regroup(s, unit)
    elif kind == SCATTER:
        possible = _scatter(s)
    elif kind == SETTLE:
        possible = _settle(s, unit)
    elif start == unit.start or not send(s, unit, start) or not affordable(s):
        possible = False
    elif kind == SHIFT:
        possible = _shift(s, unit)
    elif kind == SWAP:
        possible = _swap(s, unit)
    elif kind == KEMPE:
        possible = follow_chain(s, 0, MAX_MOVERS // 2) and s.walk.movers > 1
    else:
        possible = _eject_clashes(s, unit) and s.walk.movers > 1
    return possible and find_rooms(s)
