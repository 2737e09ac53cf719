"""One curriculum's, lecturer's or room's timetable as an iCalendar feed."""

import uuid
from collections import Counter
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

from django.db.models import Count, Max
from icalendar import Calendar, Event, Timezone, vDuration

from planning.publishing.meetings import Meeting, meetings_of
from planning.publishing.models import Version
from planning.publishing.wording import remarks
from planning.runs.grids import Block, Owner, week_grid
from planning.terms.weeks import dates_of, teaching_weeks

DATE_FIELDS = ["starts_on", "ends_on", "time_zone", "holidays", "week_corrections"]
REFRESH = timedelta(hours=6)


def feed(version: Version, owner: Owner | None) -> bytes:
    """Return the owner's calendar. With no owner, the calendar has no events."""
    term, meetings = version.term, meetings_of(version)
    grid = week_grid(version.problem, version.sessions if owner else (), owner)
    weeks = teaching_weeks(term, version.problem)
    # The dates are not frozen, so each edit of them since the first version is a revision of every event.
    first = term.versions.values_list("term_revision", flat=True).last() or 0
    edits = term.changes.filter(kind="term", revision__gt=first, values__has_any_keys=DATE_FIELDS)
    edited = edits.aggregate(count=Count("id"), at=Max("at"))
    stamp = max(version.published_at, edited["at"] or version.published_at)
    namesakes = Counter(title for title, _ in {(block.title, block.kind) for block in grid.blocks})

    calendar = _calendar(f"{grid.title} · {term}" if owner else str(term), term.time_zone)
    if weeks:
        calendar.add_component(_time_zone(term.time_zone, weeks[0].starts_on.year, weeks[-1].starts_on.year))
    for block in grid.blocks:
        meeting = meetings[block.index]
        if dates := dates_of(weeks, meeting.day, meeting.course.weeks):
            event = _series(meeting, dates, ZoneInfo(term.time_zone))
            event.add("uid", str(uuid.uuid5(term.publication.namespace, "{} {}".format(*meeting.key))))
            event.add("sequence", meeting.changed_in - 1 + edited["count"])
            event.add("dtstamp", stamp)
            event.add("summary", f"{block.title} ({block.kind})" if namesakes[block.title] > 1 else block.title)
            _describe(event, block, meeting)
            calendar.add_component(event)
    return calendar.to_ical()


def _calendar(name: str, zone: str) -> Calendar:
    calendar = Calendar()
    calendar.add("prodid", "-//Fairweek//Timetable//EN")
    calendar.add("version", "2.0")
    calendar.add("name", name)
    calendar.add("refresh-interval", vDuration(REFRESH), parameters={"VALUE": "DURATION"})
    # Apps that predate RFC 7986 read the same facts from these properties.
    calendar.add("x-wr-calname", name)
    calendar.add("x-wr-timezone", zone)
    calendar.add("x-published-ttl", vDuration(REFRESH).to_ical().decode())
    return calendar


@lru_cache(maxsize=16)
def _time_zone(name: str, first_year: int, last_year: int) -> Timezone:
    """Describe the time zone for the years around the term only.

    Google refuses a zone's whole history, and Outlook shifts events that have no zone.
    """
    return Timezone.from_tzid(name, first_date=date(first_year - 1, 1, 1), last_date=date(last_year + 2, 1, 1))


def _series(meeting: Meeting, dates: list[date], zone: ZoneInfo) -> Event:
    """Return a weekly event that excludes the dates on which it is not held.

    An event that repeats every two weeks would fall out of step at a break of an odd number of weeks.
    """

    def at(day: date, hh_mm: str) -> datetime:
        # The time is added to midnight, because a slot may end at 24:00, which `time` cannot hold.
        return datetime.combine(day, time(), zone) + timedelta(hours=int(hh_mm[:2]), minutes=int(hh_mm[3:]))

    first, last = dates[0], dates[-1]
    event = Event()
    event.add("dtstart", at(first, meeting.start))
    event.add("dtend", at(first, meeting.end))
    event.add("rrule", {"freq": "weekly", "until": at(last, meeting.start).astimezone(UTC)})
    for day in sorted({first + timedelta(days) for days in range(0, (last - first).days, 7)} - set(dates)):
        event.add("exdate", at(day, meeting.start))  # every app understands one date to a line
    return event


def _describe(event: Event, block: Block, meeting: Meeting) -> None:
    event.add("location", ", ".join(filter(None, [block.room, meeting.room.site])))
    lines = [f"{block.kind} · {block.course.id}", ", ".join(block.lecturers), *remarks(block)]
    event.add("description", "\n".join(filter(None, lines)))
    if block.attendance == "elective" or block.suits is False:
        event.add("transp", "TRANSPARENT")  # a student may well be free then
