"""Finds the units that would have to be ejected for another to take a place. Each function returns their weight."""

from optimizer.search.kernel.relations import pair_amount, same_room, whole_amount
from optimizer.search.kernel.state import CLOSED, DISTINCT_ROOMS, NOWHERE, PAIRS, Member, Unit
from optimizer.search.native.compiler import compiled, inlined
from optimizer.search.placing.state import Placing

IMPOSSIBLE = 1e30


@inlined
def _block(p: Placing, index: int) -> float:
    if index < 0 or p.jobs[index].blocks:
        return 0.0
    job = p.jobs[index]
    job.blocks = True
    p.blockers[p.counts.blockers] = index
    p.counts.blockers += 1
    return job.weight


@inlined
def forget_blockers(p: Placing, kept: int) -> None:
    while p.counts.blockers > kept:
        p.counts.blockers -= 1
        p.jobs[p.blockers[p.counts.blockers]].blocks = False


@inlined
def _stays(p: Placing, unit: Unit) -> bool:
    return not unit.absent and not p.jobs[unit.index].blocks


@compiled
def _relation_blockers(p: Placing, member: Member, with_rooms: bool) -> float:
    """The member's unit has its new start and room. Where no single other member is to blame, all have to go."""
    s, relation, unit, weight = p.search, member.relation, member.unit, 0.0
    if relation.shape == PAIRS:
        for other in relation.members:
            its = other.unit
            if its.index != unit.index and _stays(p, its):
                together = not with_rooms or same_room(unit.new_room, its.room)
                if pair_amount(s, member, unit.new_start, other, its.start, together):
                    weight += _block(p, its.index)
        return weight
    unit.absent = False
    if whole_amount(s, relation):
        for other in relation.members:
            if other.unit.index != unit.index and not other.unit.absent:
                weight += _block(p, other.unit.index)
    unit.absent = True
    return weight


@compiled
def start_blockers(p: Placing, unit: Unit, start: int, limit: float) -> float:
    """It may stop early once the weight is above the limit."""
    s, weight = p.search, 0.0
    for claim in unit.claims:
        weight += _block(p, s.holder[claim + start])
        if weight > limit:
            return weight
    for course in unit.courses:
        for other in course.apart:
            for piece in other.pieces:
                if not piece.unit.absent and s.day_of[piece.unit.start] == s.day_of[start]:
                    weight += _block(p, piece.unit.index)
    unit.new_start = start
    for member in unit.hard.relations:
        if member.relation.shape != DISTINCT_ROOMS:
            weight += _relation_blockers(p, member, False)
    return weight


@compiled
def room_blockers(p: Placing, unit: Unit, start: int, room: int) -> float:
    """`start_blockers` must have been called for this start."""
    s, weight, rooms = p.search, 0.0, len(p.search.rooms)
    if room != NOWHERE:
        for cell in unit.footprint:
            index = s.occupant[cell + start * rooms + room]
            if index == CLOSED:
                return IMPOSSIBLE
            weight += _block(p, index)
            for rival in s.rooms[room].rivals:
                weight += _block(p, s.occupant[cell + start * rooms + rival])
        for rival in s.rooms[room].daily_rivals:
            for week in range(0, len(unit.footprint), unit.span):
                morning = unit.footprint[week] + (start - s.slot_of[start]) * rooms
                for slot in range(s.slots):
                    weight += _block(p, s.occupant[morning + slot * rooms + rival])
    unit.new_room = room
    for member in unit.hard.relations:
        if member.relation.shape == DISTINCT_ROOMS or member.relation.other_room:
            weight += _relation_blockers(p, member, True)
    return weight
