"""Placements: rules about where each session of some courses lies, whatever the others do.

A hard placement closes periods or rooms to its courses, and a weighted one adds to what they cost. So no engine needs
more than `Problem.open_starts`, `Problem.may_use` and `optimizer.scoring.local`.
"""

from collections.abc import Sequence

from optimizer.criteria import Side
from optimizer.rules.relation import Relation


class Placement(Relation):
    @property
    def paying_side(self) -> Side:
        return self.side or "lecturers"

    @property
    def holds_for_part(self) -> bool:
        return True

    def period_amount(self, periods: Sequence[str]) -> int:
        """Return the amount of one session that holds these periods."""
        return 0

    def room_amount(self, room: str) -> int:
        """Return the amount of one session in this room. A type that has one sets `needs_rooms`."""
        return 0
