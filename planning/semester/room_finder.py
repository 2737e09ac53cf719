"""Which rooms are free at a date and time."""

import datetime as dt
from collections.abc import Collection
from typing import NamedTuple

from planning.publishing.dated.meeting import DatedMeeting, Ref
from planning.publishing.dated.obstacles import Obstacle, Occupancy
from planning.terms.models import Room


class Found(NamedTuple):
    room: Room
    features: list[str]
    obstacles: list[Obstacle]

    @property
    def is_taken(self) -> bool:
        return any(obstacle.firm for obstacle in self.obstacles)


def find_rooms(
    occupancy: Occupancy,
    date: dt.date,
    start: str,
    end: str,
    seats: int = 0,
    features: Collection[str] = (),
    site: str = "",
) -> list[Found]:
    """Return the rooms that would do: the free ones, those with a warning, and the taken ones, each smallest first."""
    found = []
    for room in occupancy.limits.rooms.values():
        own = occupancy.limits.features.get(room.pk, set())
        if room.seats >= seats and own.issuperset(features) and site in ("", room.site):
            booking = DatedMeeting(date, start, end, (Ref.to(room),))
            found.append(Found(room, sorted(own), occupancy.obstacles(booking)))
    return sorted(found, key=lambda one: (one.is_taken, bool(one.obstacles), one.room.reserved, one.room.seats))
