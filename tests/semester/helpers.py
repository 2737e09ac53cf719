"""A published term with spare rooms, and short ways to name what is in it."""

import re
from collections import defaultdict
from datetime import date

from django.urls import reverse

from planning.publishing.dated.events import DateValues, EventValues, save_event
from planning.publishing.dated.semester import Semester
from tests.publishing.helpers import SESSIONS, published, small_term
from tests.site.crawler import Markup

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


def url(route, *args):
    return reverse(f"semester:{route}", args=["winter", *args])


def fields(response):
    """What the page's fields would send if nothing were touched."""
    data, select = defaultdict(list), None
    for tag, own in Markup(re.sub(r"<template>.*?</template>", "", response.text, flags=re.DOTALL)).elements:
        if tag == "input" and "name" in own and (own.get("type") != "checkbox" or "checked" in own):
            data[own["name"]].append(own.get("value", "on" if "checked" in own else ""))
        elif tag == "select":
            select = own["name"]
        elif tag == "option" and "selected" in own:
            data[select] = [own["value"]]
    return dict(data)


def values(response, name):
    """The values of the buttons or checkboxes with this name."""
    return [own["value"] for _, own in Markup(response.text).elements if own.get("name") == name]


def send(client, address, **changes):
    return client.post(address, fields(client.get(address)) | changes)


def held(term):
    """The dates of all events."""
    return [(m.event.name, str(m.date), m.time, m.place) for m in Semester(term).events() if not m.cancelled]
