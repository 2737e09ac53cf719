"""A version's weekly sessions as meetings that still lack a date. They are worked out once in each process."""

from collections import defaultdict
from datetime import date, datetime
from functools import lru_cache
from uuid import UUID

from planning.publishing.dated.meeting import DatedMeeting, Ref
from planning.publishing.meetings import meetings_of
from planning.publishing.models import Version


class Weekly:
    def __init__(self, version: Version) -> None:
        self.version, self.problem = version, version.problem
        self.by_day: dict[str, list[DatedMeeting]] = defaultdict(list)
        self.by_key: dict[tuple[int, int], DatedMeeting] = {}
        listing, shown_to = self._curricula()
        for position, weekly in enumerate(meetings_of(version)):
            course, room = weekly.course, weekly.room
            mandatory, elective = listing["mandatory", course.id], listing["elective", course.id]
            meeting = DatedMeeting(
                date=date.min,
                start=weekly.start,
                end=weekly.end,
                rooms=(Ref(weekly.room_id or 0, room.id, weekly.place, room.site or ""),) if room else (),
                location="" if room else course.location,
                lecturers=tuple(
                    Ref(pk, code, name)
                    for code, (pk, name) in zip(course.lecturers, weekly.lecturers.items(), strict=True)
                ),
                required=frozenset(mandatory if course.attended_by_all else ()),
                optional=frozenset(elective if course.attended_by_all else elective | mandatory),
                shown_to=frozenset(shown_to[course.id]),
                weekly=weekly,
                version=version,
                position=position,
            )
            self.by_day[weekly.day].append(meeting)
            self.by_key[weekly.key] = meeting

    def _curricula(self) -> tuple[dict[tuple[str, str], set[int]], dict[str, set[int]]]:
        """Return the curricula that list each course in each way, and those in whose week it appears."""
        ids = self.version.entry_ids["curriculum"]
        listing: dict[tuple[str, str], set[int]] = defaultdict(set)
        shown_to: dict[str, set[int]] = defaultdict(set)
        for curriculum in self.problem.curricula:
            for way in ("mandatory", "elective"):
                for course in getattr(curriculum, way):
                    listing[way, course].add(ids[curriculum.id])
        for group in self.problem.groups:
            for course in (*group.mandatory, *group.elective):
                shown_to[course].update(ids[code] for code in group.line)
        return listing, shown_to


def weekly_of(version: Version) -> Weekly:
    """The version may be unsaved, or have been read without its content."""
    return _stored(version.pk, version.published_at, version.stamp) if version.pk else Weekly(version)


@lru_cache(maxsize=16)
def _stored(pk: int, published_at: datetime, stamp: UUID | None) -> Weekly:
    """The time and the stamp are part of the cache key only, so that an altered or replaced version is read again."""
    return Weekly(Version.objects.get(pk=pk))
