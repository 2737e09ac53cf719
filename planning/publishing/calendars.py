"""One curriculum's, lecturer's or room's timetable as an iCalendar feed."""

import uuid
from collections import Counter
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

from django.db.models import Subquery
from icalendar import Calendar, Event, Timezone, vDuration

from planning.publishing.meetings import Meeting, grid_of, meeting_at
from planning.publishing.models import Version
from planning.publishing.wording import remarks
from planning.runs.grids import Block, Owner, title_of
from planning.terms.models import Term
from planning.terms.weeks import dates_of, teaching_weeks

DATE_FIELDS = ["starts_on", "ends_on", "time_zone", "holidays", "week_corrections"]
REFRESH = timedelta(hours=6)


def date_edits(term: Term) -> tuple[int, datetime | None]:
    """Return how often the term's dates were edited since its first version, and when last.

    The dates are not frozen, so each such edit is a revision of every event.
    """
    first = term.versions.order_by("number").values("term_revision")[:1]
    edits = term.changes.filter(kind="term", revision__gt=Subquery(first), values__has_any_keys=DATE_FIELDS)
    times = list(edits.values_list("at", flat=True))
    return len(times), max(times, default=None)


def feed(version: Version, owner: Owner | None, edits: tuple[int, datetime | None]) -> bytes:
    """Return the owner's calendar. With no owner, the calendar has no events. `edits` are the term's `date_edits`."""
    term, (edit_count, edited_at) = version.term, edits
    blocks = grid_of(version, owner).blocks if owner else []
    weeks = teaching_weeks(term, version.problem)
    stamp = max(version.published_at, edited_at or version.published_at)
    namesakes = Counter(title for title, _ in {(block.title, block.kind) for block in blocks})
    choices = Counter(block.course.id for block in blocks if block.suits)

    calendar = _calendar(f"{title_of(version.problem, owner)} · {term}" if owner else str(term), term.time_zone)
    if weeks:
        calendar.add_component(_time_zone(term.time_zone, weeks[0].starts_on.year, weeks[-1].starts_on.year))
    for block in blocks:
        meeting = meeting_at(version, block.index)
        if dates := dates_of(weeks, meeting.day, meeting.course.weeks):
            event = _series(meeting, dates, ZoneInfo(term.time_zone))
            event.add("uid", str(uuid.uuid5(term.publication.namespace, "{} {}".format(*meeting.key))))
            event.add("sequence", meeting.changed_in - 1 + edit_count)
            event.add("dtstamp", stamp)
            event.add("summary", _summary(block, has_namesake=namesakes[block.title] > 1))
            _describe(event, block, meeting)
            one_of_several = block.suits is False or choices[block.course.id] > 1
            if block.attendance == "elective" or block.only_for or one_of_several:
                event.add("transp", "TRANSPARENT")  # a student may well be free then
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


def _summary(block: Block, *, has_namesake: bool) -> str:
    if block.taken:
        return f"{block.taken} ({block.title})"
    return f"{block.title} ({block.what})" if has_namesake or block.number or block.group else block.title


def _describe(event: Event, block: Block, meeting: Meeting) -> None:
    if block.room:
        event.add("location", ", ".join(filter(None, [block.room, meeting.room.site if meeting.room else None])))
    lines = [f"{block.what} · {block.course.id}", ", ".join(block.lecturers), *remarks(block)]
    event.add("description", "\n".join(filter(None, lines)))
