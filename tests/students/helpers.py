"""A fictional programme with two groups, a tutorial and electives, and ways to read a student's timetable."""

from datetime import date

import recurring_ical_events
from icalendar import Calendar

from optimizer import Session
from planning.publishing.dated.changing import Alteration, change_meeting
from planning.publishing.dated.events import DateValues, EventValues, save_event
from planning.publishing.dated.semester import Semester
from planning.students.choices import Choice
from tests.publishing.helpers import published, small_term

SITE = "/timetables/winter/"
WEEK = (
    Session("ALG", "Mon 08:15", "HALL"),
    Session("TUT", "Tue 08:15", "LAB"),
    Session("TUT", "Wed 08:15", "LAB"),
    Session("LAB-A", "Thu 08:15", "LAB"),
    Session("LAB-B", "Thu 10:15", "LAB"),
    Session("OPT", "Fri 08:15", "LAB"),
    Session("ACO", "Fri 08:15", "LAB"),
    Session("ETH", "Tue 08:15", "HALL"),
    Session("LAW", "Mon 10:15", "HALL"),
)


def public_term(**values):
    """Ethics clashes with the first session of the tutorial. Optics and Acoustics share a time, in A and B weeks."""
    lab = {"kind": "exercise", "seats": 20}
    data = {
        "lecturers": [
            {"id": "ADA", "name": "Ada Example", "email": "lecturer@example.org"},
            {"id": "BO", "name": "Bo Müller-Sample"},
        ],
        "courses": [
            {"id": "ALG", "name": "Algebra", "seats": 40, "lecturers": ["ADA"]},
            {"id": "TUT", "name": "Practice", "kind": "tutorial", "seats": 20, "sessions": 2},
            {"id": "LAB-A", "name": "Soldering", **lab},
            {"id": "LAB-B", "name": "Welding", **lab},
            {"id": "OPT", "name": "Optics", "seats": 20, "weeks": "A", "lecturers": ["BO"]},
            {"id": "ACO", "name": "Acoustics", "seats": 20, "weeks": "B", "lecturers": ["BO"]},
            {"id": "ETH", "name": "Éthique", "seats": 20},
            {"id": "LAW", "name": "Contracts", "seats": 20},
        ],
        "curricula": [
            {"id": "Y1", "name": "Physics", "mandatory": ["ALG", "TUT"], "elective": {"OPT": 1, "ACO": 1, "ETH": 1}},
            {"id": "A", "name": "Group A", "part_of": ["Y1"], "mandatory": ["LAB-A"]},
            {"id": "B", "name": "Group B", "part_of": ["Y1"], "mandatory": ["LAB-B"]},
            {"id": "L1", "name": "Law", "mandatory": ["LAW"]},
        ],
    }
    term = small_term(**data | values)
    published(term, WEEK, public=True)
    return term


def token(term, group="A", seen=None, **picks):
    courses = dict(term.courses.values_list("code", "pk"))
    return Choice(term.curricula.get(code=group).pk, {courses[code]: n for code, n in picks.items()}, seen).token


def mine(term, group="A", seen=None, **picks):
    return f"{SITE}mine/{token(term, group, seen, **picks)}/"


def week_in(feed, monday):
    """What an independent library finds in the calendar from this Monday on, for a week."""
    first = date.fromisoformat(monday)
    events = recurring_ical_events.of(Calendar.from_ical(feed)).between(first, date.fromordinal(first.toordinal() + 7))
    return [f"{e['DTSTART'].dt:%a %H:%M} {e['SUMMARY']}" for e in sorted(events, key=lambda e: e["DTSTART"].dt)]


def change(term, code, day, **values):
    on = date.fromisoformat(day)
    meeting = next(m for m in Semester(term).meetings(on, on) if m.weekly and m.weekly.course.id == code)
    return change_meeting(term, Alteration(meeting.key, **values), None, despite_warnings=True)


def add_event(term, name, start="16:00", rooms=(), **values):
    """It lasts half an hour, on Wednesday 21 October."""
    dates = [DateValues(date(2026, 10, 21), start, f"{start[:3]}30", rooms)]
    return save_event(term, EventValues(name, dates, **values), None, despite_warnings=True)
