"""Terms and timetables that are small enough to check by hand."""

from pathlib import Path

from optimizer import Session, read_problem
from optimizer.formats import parse_problem

DATA = Path(__file__).parent.parent / "data"


def sample(name):
    return read_problem((DATA / f"{name}.json").read_bytes(), "term.json").problem


def term_data(courses, **more):
    """Monday to Friday from 08:00 to 13:00, rooms R and S with 40 seats, lecturer L, and courses of 10 students."""
    return {
        "format": "timetable-instance/1",
        "days": ["Mon", "Tue", "Wed", "Thu", "Fri"],
        "slots": [{"start": f"{hour:02}:00", "end": f"{hour + 1:02}:00"} for hour in range(8, 13)],
        "rooms": [{"id": "R", "seats": 40}, {"id": "S", "seats": 40}],
        "lecturers": [{"id": "L"}],
        "courses": [{"id": code, "seats": 10, **keys} for code, keys in courses.items()],
    } | more


def term(courses, **more):
    return parse_problem(term_data(courses, **more))


def timetable(text):
    """Read a text such as `a Mon 8 R, b Tue 10 -`, in which the dash is no room."""
    rows = (part.split() for part in text.split(","))
    return tuple(
        Session(course, f"{day} {int(hour):02}:00", room.strip("-") or None) for course, day, hour, room in rows
    )
