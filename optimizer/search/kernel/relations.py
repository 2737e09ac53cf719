"""The amounts of relations. They are read from the units' places, and keep no state."""

from optimizer.search.kernel.state import Member, Search
from optimizer.search.native.compiler import compiled, inlined


@inlined
def _pair_amount(s: Search, member: Member, start: int, other: Member, its_start: int, same_room: bool) -> int:
    distance = s.moment[its_start + other.offset] - s.moment[start + member.offset]
    rooms = 0 if same_room else member.relation.other_room
    return member.relation.amounts[member.row + other.column + distance + rooms]


@compiled
def amount_at(s: Search, member: Member, start: int) -> int:
    """Return the part of the amount that the member would cause if its unit began here, with the best of rooms."""
    amount = 0
    for other in member.relation.members:
        if other.unit.index != member.unit.index and not other.unit.absent:
            amount += _pair_amount(s, member, start, other, other.unit.new_start, True)
    return amount


@compiled
def move_in_relation(s: Search, member: Member) -> int:
    """Return the member's share of the change that the proposed move makes. Two movers count their pair once."""
    unit, change = member.unit, 0
    for other in member.relation.members:
        its = other.unit
        if not its.moving or its.index > unit.index:
            change += _pair_amount(s, member, unit.new_start, other, its.new_start, unit.new_room == its.new_room)
            change -= _pair_amount(s, member, unit.start, other, its.start, unit.room == its.room)
    return change
