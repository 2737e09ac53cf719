"""A published term with spare rooms, and short ways to name what is in it."""

from datetime import date

from planning.publishing.dated.events import DateValues, EventValues, save_event
from planning.publishing.dated.semester import Semester
from tests.publishing.helpers import SESSIONS, published, small_term

MONDAY = date(2026, 11, 9)
ROOMS = [
    {"id": "HALL", "name": "Great Hall", "seats": 100, "site": "Centre"},
    {"id": "LAB", "seats": 30, "site": "North"},
    {"id": "AULA", "name": "Aula", "seats": 300, "site": "Centre", "features": ["projector"]},
    {"id": "FAR", "name": "North Hall", "seats": 90, "site": "North"},
]


def running_term(**values):
    term = small_term(**{"rooms": ROOMS} | values)
    published(term, SESSIONS, public=True)
    return term


def november(day):
    return date(2026, 11, day)


def meeting(term, course, day):
    """The course's meeting that was planned for this day of November, as it is now."""
    semester = Semester(term)
    planned = next(m for m in semester.planned(november(day), november(day)) if m.weekly.course.id == course)
    return semester.find(planned.key)


def book(term, room, day, start="08:00", end="18:00", name="Conference", **values):
    rooms = list(term.rooms.filter(code=room))
    return save_event(term, EventValues(name, [DateValues(november(day), start, end, rooms)], **values), None)
