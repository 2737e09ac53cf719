"""The kinds of move. Each proposes one at random, and returns whether it is worth pricing."""

from optimizer.search.kernel.chance import below
from optimizer.search.kernel.occupancy import clashes, in_the_way, stays
from optimizer.search.kernel.proposal import (
    affordable,
    find_rooms,
    follow_chain,
    good_room,
    send,
    send_anywhere,
    send_by,
    usual_room,
)
from optimizer.search.kernel.state import CLOSED, FREE, MAX_MOVERS, Search, Unit
from optimizer.search.native.compiler import compiled, inlined

SHIFT, SWAP, KEMPE, EJECT, CHANGE_ROOM, GATHER, TRADE = range(7)


@inlined
def _send_somewhere(s: Search, unit: Unit) -> bool:
    start = unit.starts[below(s, len(unit.starts))]
    return start != unit.start and send(s, unit, start) and affordable(s)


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
    if other.room_cost[unit.room] >= 0 and (not shift or below(s, 2)):
        other.new_room = unit.room
    return True


@inlined
def _shift(s: Search, unit: Unit) -> bool:
    """To a period in which it clashes with nothing. Now and then it pushes another unit out of its usual room."""
    if not _send_somewhere(s, unit) or clashes(s, unit, unit.new_start):
        return False
    return below(s, 4) > 0 or _take_room(s, unit, usual_room(s, unit), 0)


@inlined
def _swap(s: Search, unit: Unit) -> bool:
    """Exchange periods with whatever has its usual room, or another good one, at some other time."""
    if not _send_somewhere(s, unit):
        return False
    room = usual_room(s, unit) if below(s, 2) else unit.rooms[good_room(s, unit)]
    return _take_room(s, unit, room, unit.start - unit.new_start) and follow_chain(s, 0, 3)


@inlined
def _eject_clashes(s: Search, unit: Unit) -> bool:
    for claim in unit.claims:
        index = s.holder[claim + unit.new_start]
        if stays(s, index) and not send_anywhere(s, s.units[index]):
            return False
    return True


@compiled
def _gather(s: Search, unit: Unit) -> bool:
    """Bring a unit and its siblings into one room."""
    room = unit.room if below(s, 2) else unit.rooms[good_room(s, unit)]
    for i in range(len(unit.siblings) + 1):
        member = s.units[unit.siblings[i]] if i < len(unit.siblings) else unit
        wanted = member.room != room and member.room_cost[room] >= 0 and not member.moving
        if wanted and not (send(s, member, member.start) and _take_room(s, member, room, 0)):
            return False
    return s.walk.movers > 0


@compiled
def _trade(s: Search, unit: Unit) -> bool:
    """Give one unit its previous period back. If that frees a change, the given unit may use it.

    Under a tight bound, nothing else can alter which courses give up their period.
    """
    if not len(s.homed):
        return False
    position = below(s, len(s.homed))
    for _ in range(min(len(s.homed), 32)):
        exile = s.homed[position]
        home = exile.homes[below(s, len(exile.homes))]
        if exile.perturbations[exile.start] > exile.perturbations[home]:
            if not (send(s, exile, home) and _eject_clashes(s, exile)):
                return False
            if s.walk.move_perturbations < 0 and below(s, 4):
                unit = s.homed[below(s, len(s.homed))]
                return not unit.moving and send_anywhere(s, unit)
            return True
        position = position + 1 if position + 1 < len(s.homed) else 0
    return False


@inlined
def propose(s: Search) -> bool:
    kind = s.mix[below(s, len(s.mix))]
    unit = s.movable[below(s, len(s.movable))]
    if kind == SHIFT:
        possible = _shift(s, unit)
    elif kind == SWAP:
        possible = _swap(s, unit)
    elif kind == KEMPE:
        possible = _send_somewhere(s, unit) and follow_chain(s, 0, MAX_MOVERS // 2)
    elif kind == EJECT:
        possible = _send_somewhere(s, unit) and _eject_clashes(s, unit)
    elif kind == CHANGE_ROOM:
        room = usual_room(s, unit)
        room = room if room != unit.room else unit.rooms[good_room(s, unit)]
        possible = room != unit.room and send(s, unit, unit.start) and _take_room(s, unit, room, 0)
    elif kind == GATHER:
        possible = _gather(s, unit)
    else:
        possible = _trade(s, unit)
    return possible and find_rooms(s)
