"""Published timetables for any test that needs one."""

from optimizer import Session
from planning.publishing.models import Publication
from planning.publishing.versions import publish
from planning.terms.importing import apply_data
from planning.terms.models import Term
from tests.runs.helpers import finished_run

SESSIONS = (
    Session("ALG", "Mon 08:15", "HALL"),
    Session("ALG", "Thu 10:15", "HALL"),
    Session("ALG-T", "Tue 08:15", "LAB"),
    Session("ALG-T", "Wed 08:15", "LAB"),
    Session("LAB-A", "Fri 08:15", "LAB"),
    Session("LAB-B", "Fri 08:15", "LAB"),
    Session("STAT", "Tue 08:15", "HALL"),
)
"""A valid timetable for `small_term`."""


def small_term(code="winter", **values):
    """A fictional term with a tutorial, long fortnightly courses, and a Christmas break."""
    data = {
        "name": "Winter 2026/27",
        "starts_on": "2026-10-13",
        "ends_on": "2027-02-05",
        "time_zone": "Europe/Berlin",
        "holidays": [{"name": "Christmas", "starts_on": "2026-12-21", "ends_on": "2027-01-03"}],
        "days": ["Mon", "Tue", "Wed", "Thu", "Fri"],
        "slots": [{"start": f"{hour:02}:15", "end": f"{hour + 1:02}:45"} for hour in (8, 10, 12, 14)],
        "rooms": [{"id": "HALL", "name": "Great Hall", "seats": 100}, {"id": "LAB", "seats": 30, "site": "North"}],
        "lecturers": [
            {"id": "ADA", "name": "Ada Example", "email": "lecturer@example.org", "unavailable": ["Fri 14:15"]},
            {"id": "BO", "name": "Bo Sample", "email": "bo@example.org", "within_day": "breaks", "max_per_day": 3},
            {"id": "CY", "name": "Cy Specimen"},
        ],
        "courses": [
            {
                "id": "ALG",
                "name": "Algebra",
                "seats": 80,
                "sessions": 2,
                "lecturers": ["ADA"],
                "preferred": ["Wed 12:15"],
            },
            {"id": "ALG-T", "name": "Algebra", "kind": "tutorial", "seats": 20, "sessions": 2},
            {"id": "LAB-A", "name": "Optics", "seats": 20, "length": 2, "weeks": "A", "lecturers": ["BO"]},
            {"id": "LAB-B", "name": "Acoustics", "seats": 20, "length": 2, "weeks": "B", "lecturers": ["BO"]},
            {"id": "STAT", "name": "Statistics", "seats": 25, "lecturers": ["CY"]},
        ],
        "curricula": [
            {
                "id": "Y1",
                "name": "First year",
                "mandatory": ["ALG", "ALG-T", "STAT"],
                "elective": {"LAB-A": 3, "LAB-B": 1},
            }
        ],
    }
    term = Term(code=code)
    apply_data(term, data | values)
    return term


def moved(course, start, sessions=SESSIONS, **changes):
    """The sessions, with another `period` or `room` for one of them."""
    return tuple(s._replace(**changes) if s[:2] == (course, start) else s for s in sessions)


def published(term, sessions=None, *, public=False, **options):
    """The next version. Without sessions, those of a short run."""
    term.refresh_from_db()
    sessions = sessions or finished_run(term).points.first().timetable.sessions
    version = publish(term, sessions, None, **{"revision": term.revision, "despite_other_terms": True} | options)
    if public:
        Publication.objects.filter(term=term).update(public=True)
        term.refresh_from_db()
    return version
