"""The amounts of relations, with a function for each shape.

While some members are absent, an amount counts only what those cannot mend.
"""

from optimizer.search.kernel.journal import write
from optimizer.search.kernel.state import (
    ABSENT,
    DISTINCT_ROOMS,
    NOWHERE,
    PAIRS,
    SEQUENCE,
    Member,
    Relation,
    Search,
)
from optimizer.search.native.compiler import compiled, inlined


@inlined
def pair_amount(s: Search, member: Member, start: int, other: Member, its_start: int, together: bool) -> int:
    distance = s.moment[its_start + other.offset] - s.moment[start + member.offset]
    rooms = 0 if together else member.relation.other_room
    return member.relation.table[member.row + other.column + distance + rooms]


@inlined
def same_room(room: int, other: int) -> bool:
    return (room == other) | (room == NOWHERE) | (other == NOWHERE)


@compiled
def _distinct_amount(s: Search, relation: Relation) -> int:
    """The scratch has a stamp for each value, which tells the last course that had it."""
    first_stamp = s.walk.stamp + 1
    count = own = most_own = absent = 0
    rank = ABSENT
    for member in relation.members:
        if member.rank != rank:
            s.walk.stamp += 1
            rank, own = member.rank, 0
        unit = member.unit
        if unit.absent:
            absent, own = absent + 1, own + 1
        else:
            value = relation.values[unit.new_room if relation.shape == DISTINCT_ROOMS else _start(member)]
            if value != ABSENT:
                count += relation.scratch[value] < first_stamp
                own += relation.scratch[value] != s.walk.stamp
                relation.scratch[value] = s.walk.stamp
        most_own = max(most_own, own)
    if relation.less_own:
        count = max(0, count - most_own)
    return relation.table[count + len(relation.table) // 2 if absent else count]


@inlined
def _start(member: Member) -> int:
    return member.unit.new_start + member.offset


@inlined
def _comes_before(member: Member, other: Member) -> bool:
    """An absent member comes first in its course."""
    if member.rank != other.rank:
        return member.rank < other.rank
    if member.unit.absent or other.unit.absent:
        return not other.unit.absent
    return _start(member) < _start(other) or (_start(member) == _start(other) and member.row < other.row)


@compiled
def _sequence_amount(s: Search, relation: Relation) -> int:
    """The scratch has the members' order. It is sorted by insertion, because it changes little between two calls."""
    order, members = relation.scratch, relation.members
    for i in range(1, len(order)):
        j = i
        while j and _comes_before(members[order[j]], members[order[j - 1]]):
            order[j], order[j - 1] = order[j - 1], order[j]
            j -= 1
    amount, last = 0, members[order[0]]
    for i in range(1, len(order)):
        member = members[order[i]]
        if relation.firsts_only and member.rank == last.rank:
            continue
        if not (member.unit.absent or last.unit.absent):
            at, moment = last.row + 2 * _start(last), s.moment[_start(member)]
            amount += moment < relation.table[at] or moment > relation.table[at + 1]
        last = member
    return amount


@inlined
def whole_amount(s: Search, relation: Relation) -> int:
    return _sequence_amount(s, relation) if relation.shape == SEQUENCE else _distinct_amount(s, relation)


@compiled
def amount_at(s: Search, member: Member, start: int) -> int:
    """Return the amount that depends on the member if its unit began here, with the best of rooms."""
    relation, unit, amount = member.relation, member.unit, 0
    if relation.shape == PAIRS:
        for other in relation.members:
            if other.unit.index != unit.index and not other.unit.absent:
                amount += pair_amount(s, member, start, other, other.unit.new_start, True)
    elif relation.shape != DISTINCT_ROOMS:
        new_start, absent = unit.new_start, unit.absent
        unit.new_start, unit.absent = start, False
        amount = whole_amount(s, relation)
        unit.new_start, unit.absent = new_start, absent
    return amount


@compiled
def move_in_relation(s: Search, member: Member) -> int:
    """Return the member's share of the change that the proposed move makes. The shares of all movers add up to it."""
    relation, unit, change = member.relation, member.unit, 0
    if relation.shape != PAIRS:
        change = whole_amount(s, relation) - relation.amount[0]
        write(s, relation.amount, 0, relation.amount[0] + change)
        return change
    for other in relation.members:
        its = other.unit
        if not its.moving or its.index > unit.index:
            together = same_room(unit.new_room, its.new_room)
            change += pair_amount(s, member, unit.new_start, other, its.new_start, together)
            change -= pair_amount(s, member, unit.start, other, its.start, same_room(unit.room, its.room))
    return change
