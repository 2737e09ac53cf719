"""A timetable as an iCalendar feed.

A weekly session is one repeating event for as long as the versions agree about it. A cancelled meeting is left out of
that series, and a changed one overrides its date in it. Whatever has no place in a series is an event of its own.
"""

import uuid
from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import UTC, date, datetime, time, timedelta
from itertools import groupby
from typing import NamedTuple
from zoneinfo import ZoneInfo

from icalendar import Calendar, Event, vDuration

from optimizer.grid import minute_of
from planning.publishing.dated.meeting import DatedMeeting
from planning.publishing.dated.viewpoints import Viewpoint
from planning.publishing.feed_revisions import Revisions
from planning.publishing.models import Version
from planning.publishing.time_zones import time_zone_block
from planning.publishing.wording import remarks
from planning.runs.grids import Block
from planning.terms.weeks import weekdays

REFRESH = timedelta(hours=6)


class Looks(NamedTuple):
    """All that an app shows of a meeting, but its date."""

    start: str
    end: str
    summary: str
    location: str
    description: str
    leaves_time_free: bool


def feed(viewpoint: Viewpoint) -> bytes:
    """Return the calendar. It has no events for somebody who is in no version, so that their app drops the old ones."""
    term, span = viewpoint.semester.term, viewpoint.semester.span
    name = " · ".join(dict.fromkeys(filter(None, [viewpoint.title, str(term)])))
    block = time_zone_block(term.time_zone, *span) if span else None
    calendar = Calendar()
    calendar.add("prodid", "-//Fairweek//Timetable//EN")
    calendar.add("version", "2.0")
    calendar.add("name", name)
    calendar.add("refresh-interval", vDuration(REFRESH), parameters={"VALUE": "DURATION"})
    # Apps that predate RFC 7986 read the same facts from these properties.
    calendar.add("x-wr-calname", name)
    calendar.add("x-published-ttl", vDuration(REFRESH).to_ical().decode())
    if block:
        calendar.add("x-wr-timezone", term.time_zone)
        calendar.add_component(block)
    for event in _Writer(viewpoint, in_utc=not block).events():
        calendar.add_component(event)
    return calendar.to_ical()


class _Writer:
    def __init__(self, viewpoint: Viewpoint, *, in_utc: bool) -> None:
        self.viewpoint, self.semester, self.term = viewpoint, viewpoint.semester, viewpoint.semester.term
        self.zone, self.in_utc = ZoneInfo(self.term.time_zone), in_utc or self.term.time_zone == "UTC"
        self.revisions = Revisions(self.term)
        # The meetings that take place and are not written yet.
        self.left = {m.key: m for m in self.semester.meetings(only=viewpoint.includes) if not m.cancelled}
        self._counts: dict[int, tuple[Counter[str], Counter[str]]] = {}
        self._usual: dict[tuple[int, int], Looks] = {}

    def events(self) -> Iterator[Event]:
        sessions = defaultdict(list)
        for meeting in self.semester.planned(date.min, date.max, self.viewpoint.includes):
            assert meeting.weekly and meeting.version
            if meeting.date.weekday() == weekdays(meeting.version.problem.days)[meeting.weekly.day]:
                sessions[meeting.weekly.key].append(meeting)
        for (course, serial), meetings in sessions.items():
            alike = groupby(meetings, lambda meeting: (meeting.date.weekday(), self._looks(meeting)))
            for number, series in enumerate(list(own) for _, own in alike):
                assert series[0].version
                yield from self._series(
                    f"{course} {serial}" + (f" {series[0].version.number}" if number else ""), series
                )
        for key, meeting in self.left.items():
            yield self._event(key, meeting, self.revisions.of(meeting))

    def _series(self, name: str, planned: list[DatedMeeting]) -> Iterator[Event]:
        """Yield a weekly event that excludes the dates on which it is not held, and then those that override a date.

        An event that repeats every two weeks would fall out of step at a break of an odd number of weeks.
        """
        first, usual, sequence = planned[0], self._looks(planned[0]), self.revisions.of(planned[0])
        begins, held, overrides = self._moment(first.date, first.start), set(), []
        for meeting in planned:
            now, due = self.left.get(meeting.key), begins + (meeting.date - first.date)
            # Outlook drops an override that reaches the date of the one before or after it.
            if now and all(abs(now.date - meeting.date) < abs(now.date - o.date) for o in planned if o is not meeting):
                held.add(self.left.pop(meeting.key).original.date)
                if (self._moment(now.date, now.start), self._looks(now)) != (due, usual):
                    overrides.append(self._event(name, now, sequence))
                    overrides[-1].add("recurrence-id", due)
        if held:
            event, days = self._event(name, first, sequence), (planned[-1].date - first.date).days
            event.add("rrule", {"freq": "weekly", "until": (begins + timedelta(days)).astimezone(UTC)})
            for offset in map(timedelta, range(0, days + 1, 7)):
                if first.date + offset not in held:
                    event.add("exdate", begins + offset)  # every app understands one date to a line
            yield from (event, *overrides)

    def _event(self, name: str, meeting: DatedMeeting, sequence: int) -> Event:
        looks, event = self._looks(meeting), Event()
        event.add("dtstart", self._moment(meeting.date, meeting.start))
        event.add("dtend", self._moment(meeting.date, meeting.end))
        event.add("uid", str(uuid.uuid5(self.term.publication.namespace, name)))
        event.add("sequence", sequence)
        event.add("dtstamp", self.revisions.stamp)
        event.add("summary", looks.summary)
        if looks.location:
            event.add("location", looks.location)
        event.add("description", looks.description)
        if looks.leaves_time_free:
            event.add("transp", "TRANSPARENT")
        return event

    def _moment(self, day: date, hh_mm: str) -> datetime:
        # The time is added to midnight, because a slot may end at 24:00, which `time` cannot hold.
        moment = datetime.combine(day, time(), self.zone) + timedelta(minutes=minute_of(hh_mm))
        return moment.astimezone(UTC) if self.in_utc else moment

    def _looks(self, meeting: DatedMeeting) -> Looks:
        if meeting.planned or not meeting.version:
            return self._described(meeting)
        if (key := (meeting.version.number, meeting.position)) not in self._usual:
            self._usual[key] = self._described(meeting)
        return self._usual[key]

    def _described(self, meeting: DatedMeeting) -> Looks:
        block = self.viewpoint.block(meeting)
        namesakes, choices = self._counted(meeting.version) if meeting.version else (Counter(), Counter())
        places = [", ".join(filter(None, [room.name, room.site])) for room in meeting.rooms]
        lines = [" · ".join(filter(None, [block.what, block.course.id])), ", ".join(block.lecturers), *remarks(block)]
        one_of_several = block.suits is False or choices[block.course.id] > 1
        return Looks(
            meeting.start,
            meeting.end,
            _summary(block, has_namesake=namesakes[block.title] > 1),
            "; ".join(places) or meeting.location,
            "\n".join(filter(None, lines)),
            # A student may well be free then.
            leaves_time_free=block.attendance == "elective" or bool(block.only_for) or one_of_several,
        )

    def _counted(self, version: Version) -> tuple[Counter[str], Counter[str]]:
        """Return how many kinds of session share each title, and how many sessions of each tutorial fit."""
        if version.number not in self._counts:
            blocks = self.viewpoint.weekly_blocks(version).values()
            namesakes = Counter(title for title, _ in {(block.title, block.kind) for block in blocks})
            self._counts[version.number] = namesakes, Counter(block.course.id for block in blocks if block.suits)
        return self._counts[version.number]


def _summary(block: Block, *, has_namesake: bool) -> str:
    if block.taken:
        return f"{block.taken} ({block.title})"
    return f"{block.title} ({block.what})" if has_namesake or block.number or block.group else block.title
