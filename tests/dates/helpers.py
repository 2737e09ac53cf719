"""Changing single dates in few words, and reading the meetings back in three independent ways."""

from datetime import date, timedelta
from html.parser import HTMLParser
from zoneinfo import ZoneInfo

import recurring_ical_events
from django.test import Client
from icalendar import Calendar

from planning.publishing.dated.changing import Alteration, change_meeting
from planning.publishing.dated.events import DateValues, EventValues, save_event
from planning.publishing.dated.semester import Semester
from planning.publishing.feed_addresses import feed_path
from planning.terms.storage.layout import KINDS

day = date.fromisoformat


def entry(term, kind, code):
    return KINDS[kind].model.objects.get(term=term, code=code)


def meetings(term, first="2026-01-01", last="2027-12-31", course=None):
    found = Semester(term).meetings(day(first), day(last))
    return [m for m in found if course is None or (m.weekly and m.weekly.course.id == course)]


def meeting(term, course, on):
    return meetings(term, on, on, course)[0]


def change(term, course, on, *, to=None, room=None, lecturers=None, user=None, anyway=False, **values):
    """`to` is a date, or a date and a start."""
    new_date, _, start = (to or "").partition(" ")
    alteration = Alteration(
        meeting(term, course, on).key,
        new_date=day(new_date) if to else None,
        start=start or None,
        rooms=room and [entry(term, "room", room)],
        lecturers=lecturers and [entry(term, "lecturer", code) for code in lecturers],
        **values,
    )
    return change_meeting(term, alteration, user, despite_warnings=anyway)


def book(term, when, room=None, *, name="Open day", lecturers=(), curricula=(), user=None, anyway=False, **values):
    """`when` is such as "2026-11-07 09:00 12:00"."""
    on, start, end = when.split()
    event = EventValues(
        name,
        [DateValues(day(on), start, end, [entry(term, "room", room)] if room else [])],
        lecturers=[entry(term, "lecturer", code) for code in lecturers],
        curricula=[entry(term, "curriculum", code) for code in curricula],
        **values,
    )
    return save_event(term, event, user, despite_warnings=anyway)


def feed(term, kind, code):
    response = Client().get(feed_path(term.publication, kind, entry(term, kind, code).pk))
    assert response.status_code == 200
    return Calendar.from_ical(response.content)


def expanded(calendar):
    return recurring_ical_events.of(calendar).between(date(2026, 1, 1), date(2029, 1, 1))


def in_feed(term, kind, code):
    """The date, start, end, title and place of each event, as a library that is not ours expands them."""
    zone, found = ZoneInfo(term.time_zone), []
    for event in expanded(feed(term, kind, code)):
        start, end = event.start.astimezone(zone), event.end.astimezone(zone)
        title, place = event["summary"].partition(" (")[0], event.get("location", "").partition(",")[0]
        found.append((str(start.date()), f"{start:%H:%M}", f"{end:%H:%M}", title, place))
    return sorted(found)


def in_api(api, term, **query):
    answer = api.get(f"/api/v1/terms/{term.code}/meetings/", {"page_size": 1000} | query).json()
    assert answer["count"] == len(answer["results"])
    return answer["results"]


class Week(HTMLParser):
    """The blocks of the public week that has this date, each as its date, its classes and its text."""

    def __init__(self, term, kind, code, on):
        super().__init__()
        self.blocks, self.date, self.inside = [], None, False
        self.page = Client().get(f"/timetables/{term.code}/", {"by": kind, "of": code, "week": on}).text
        self.feed(self.page)

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        self.date = attributes.get("data-date", self.date)
        if "week-block" in (classes := attributes.get("class", "").split()):
            self.blocks.append([self.date, set(classes), ""])
            self.inside = True

    def handle_endtag(self, tag):
        self.inside &= tag != "div"

    def handle_data(self, data):
        if self.inside:
            self.blocks[-1][2] += data

    def on(self, date):
        return [(classes, " ".join(text.split())) for own, classes, text in self.blocks if own == date]


def mondays(first, last):
    first = day(first) - timedelta(day(first).weekday())
    return [str(first + timedelta(n)) for n in range(0, (day(last) - first).days + 1, 7)]
