"""What has changed between two versions, and for whom."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from planning.publishing.meetings import Meeting, meetings_of, pair_up
from planning.publishing.models import Version


@dataclass(frozen=True)
class Difference:
    """A session that is new, gone, or has another time, room or lecturer."""

    old: Meeting | None
    new: Meeting | None

    @property
    def meeting(self) -> Meeting:
        meeting = self.new or self.old
        assert meeting
        return meeting


def differences(before: Version | None, after: Version) -> list[Difference]:
    found = [
        Difference(old, new)
        for old, new in pair_up(meetings_of(before), meetings_of(after))
        if not (old and new and old.substance == new.substance)
    ]
    days = {day: position for position, day in enumerate(after.problem.days)}
    return sorted(found, key=lambda d: (d.meeting.title.casefold(), days.get(d.meeting.day, 0), d.meeting.start))


def by_lecturer(found: Iterable[Difference]) -> dict[int, list[Difference]]:
    """Group the differences by the primary key of each affected lecturer.

    A session that a lecturer takes over is new to them, and gone for the one who had it.
    """
    own = defaultdict(list)
    for difference in found:
        sides = difference.old, difference.new
        for lecturer in {lecturer for side in sides if side for lecturer in side.lecturers}:
            own[lecturer].append(Difference(*(side if side and lecturer in side.lecturers else None for side in sides)))
    return dict(own)
