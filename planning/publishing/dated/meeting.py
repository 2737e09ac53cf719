"""One meeting on one date: of a weekly session, or of an event."""

import datetime as dt
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from django.utils.formats import date_format
from django.utils.translation import gettext

from optimizer.grid import minute_of
from planning.publishing.meetings import Meeting
from planning.publishing.models import DateChange, Event, EventDate, Version
from planning.terms.models.entries import NamedEntry

DAY_MINUTES = 24 * 60


class Ref(NamedTuple):
    """A room, lecturer or curriculum: its primary key, and what it was called when it was chosen."""

    id: int
    code: str
    name: str
    site: str = ""

    @classmethod
    def to(cls, entry: NamedEntry) -> "Ref":
        return cls(entry.pk, entry.code, str(entry), getattr(entry, "site", ""))


def refs(stored: Iterable[Sequence[Any]]) -> tuple[Ref, ...]:
    return tuple(Ref(*values) for values in stored)


def ids(own: Iterable[Ref]) -> frozenset[int]:
    return frozenset(ref.id for ref in own)


def names(own: Iterable[Ref]) -> str:
    return ", ".join(ref.name for ref in own)


class DatedMeeting(NamedTuple):
    date: dt.date
    start: str
    end: str
    rooms: tuple[Ref, ...] = ()
    location: str = ""
    """Where it is if it has no room, such as "Online"."""
    lecturers: tuple[Ref, ...] = ()
    required: frozenset[int] = frozenset()
    """The curricula whose students must all be there. Their parts are meant too."""
    optional: frozenset[int] = frozenset()
    """The curricula for which it is an elective, or one of several sessions to choose from."""
    shown_to: frozenset[int] = frozenset()
    """The curricula in whose week it appears."""
    weekly: Meeting | None = None
    """The weekly session, unless it is an event."""
    version: Version | None = None
    position: int = 0
    """The position of the weekly session in the version's sessions."""
    event_date: EventDate | None = None
    cancelled: bool = False
    note: str = ""
    """It is public."""
    change: DateChange | None = None
    planned: "DatedMeeting | None" = None
    """The meeting as the version has it, if it has been changed."""

    @property
    def event(self) -> Event | None:
        return self.event_date.event if self.event_date else None

    @property
    def original(self) -> "DatedMeeting":
        return self.planned or self

    @property
    def key(self) -> str:
        """Names the meeting in addresses and records. It stays the same when the meeting moves."""
        if self.weekly:
            course, serial = self.weekly.key
            return f"c{course}-{serial}-{self.original.date:%Y%m%d}-{self.original.start.replace(':', '')}"
        return f"e{self.event_date.event_id}-{self.event_date.uid.hex}" if self.event_date else ""

    @property
    def course_id(self) -> int | None:
        return self.weekly.course_id if self.weekly else self.event.course_id if self.event else None

    @property
    def title(self) -> str:
        """What readers may see. Planners see the name of a confidential event too, in `event.name`."""
        if self.weekly:
            return self.weekly.title
        return self.event.name if self.event and not self.event.confidential else gettext("Booked")

    @property
    def kind(self) -> str:
        if self.weekly:
            return self.weekly.what or self.weekly.kind
        return self.event.get_kind_display() if self.event and not self.event.confidential else ""

    @property
    def place(self) -> str:
        return names(self.rooms) or self.location

    @property
    def minutes(self) -> int:
        return minute_of(self.end) - minute_of(self.start)

    @property
    def time(self) -> str:
        return f"{self.start}–{self.end}"

    @property
    def when(self) -> str:
        return f"{day_text(self.date)}, {self.time}"

    @property
    def moved(self) -> bool:
        """Whether it has another date or start than planned."""
        return (self.date, self.start) != (self.original.date, self.original.start)

    def is_same(self, other: "DatedMeeting") -> bool:
        """Tell whether both have the same `key`, mostly without working that out."""
        return self.course_id == other.course_id and self.key == other.key if self.weekly else self.key == other.key

    def overlaps(self, start: str, end: str) -> bool:
        return self.start < end and start < self.end

    def at(self, date: dt.date, start: str) -> "DatedMeeting":
        """Return the meeting at another time, and as long as before. Its end may then be after 24:00."""
        return self._replace(date=date, start=start, end=clock(minute_of(start) + self.minutes))


def clock(minute: int) -> str:
    return "{:02}:{:02}".format(*divmod(minute, 60))


def day_text(day: dt.date) -> str:
    return date_format(day, gettext("D j M"))  # Translators: a weekday, day and month in Django's date format


def in_order(meetings: Iterable[DatedMeeting]) -> list[DatedMeeting]:
    return sorted(meetings, key=lambda m: (m.date, m.start, m.end, m.position, m.event_date.pk if m.event_date else 0))


def changed(planned: DatedMeeting, change: DateChange) -> DatedMeeting:
    """Return what becomes of a planned meeting through its change."""
    meeting = planned.at(change.new_date, change.new_start)
    return meeting._replace(
        end=change.new_end or min(meeting.end, clock(DAY_MINUTES)),
        rooms=planned.rooms if change.new_rooms is None else refs(change.new_rooms),
        location=planned.location if change.new_rooms is None else change.new_location,
        lecturers=planned.lecturers if change.new_lecturers is None else refs(change.new_lecturers),
        cancelled=change.cancelled,
        note=change.note,
        change=change,
        planned=planned,
    )
