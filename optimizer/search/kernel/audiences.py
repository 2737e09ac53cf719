"""Counts the sessions of a tutorial that nobody can attend, for `tutorial_seats` and `unattendable_tutorial`."""

from optimizer.search.kernel.journal import write
from optimizer.search.kernel.state import Audience, Piece, Rules, Search
from optimizer.search.native.compiler import compiled, inlined


@compiled
def flip_takings(s: Search, rules: Rules, start: int) -> None:
    """Put a unit into the days of the groups that must attend it or, if it is in, take it out."""
    day = s.day_of[start]
    for taking in rules.takes:
        write(s, taking.taken.slots, day, taking.taken.slots[day] ^ taking.slots << s.slot_of[start])


@inlined
def is_closed(s: Search, audience: Audience, piece: Piece, unit_start: int) -> bool:
    start = unit_start + piece.offset
    day, slots = s.day_of[start], piece.slots << s.slot_of[start]
    for group in audience.groups:  # noqa: SIM110 (numba has no generators here)
        if not group.slots[day] & slots:
            return False
    return True


@inlined
def update_audience(s: Search, audience: Audience) -> int:
    """Count again, once all movers have been flipped. Return the change in the amount."""
    closed = 0
    for piece in audience.pieces:
        closed += is_closed(s, audience, piece, piece.unit.new_start)
    change = max(0, closed - audience.spare) - audience.amount[0]
    if change:
        write(s, audience.amount, 0, audience.amount[0] + change)
    return change
