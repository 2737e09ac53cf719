"""The figures are worked out by hand. A slot lasts 1.5 hours, and the week has 20 of them."""

import csv
import io
from datetime import date

import pytest
from django.urls import reverse

from planning.editing.drafting import make_draft
from planning.publishing.dated.changing import Alteration, change_meeting
from planning.publishing.dated.events import DateValues, EventValues, save_event
from planning.publishing.dated.semester import Semester
from planning.publishing.dated.unavailability import mark_unavailable
from planning.sheets.tables import read_rows
from planning.terms.saving import save_entry
from tests.publishing.helpers import SESSIONS, published, small_term

TWO_WEEKS = {"starts_on": "2036-10-13", "ends_on": "2036-10-24", "holidays": []}


@pytest.fixture
def term(db):
    published(term := small_term(**TWO_WEEKS), SESSIONS)
    return term


@pytest.fixture
def get(planner_client):
    return lambda name, **query: planner_client.get(reverse(f"reports:{name}", args=["winter"]), query)


def figures(page, *keys):
    return {row.code: tuple(row.figures[key] for key in keys) for row in page.context["report"].rows}


def test_a_draft_counts_an_average_week_without_breaks_and_splits_a_team(db, get):
    term = small_term(starts_on=None, ends_on=None, holidays=[])
    assert "no timetable to report on" in get("teaching").text
    save_entry(term.courses.get(code="ALG"), {"lecturers": ["ADA", "CY"], "minutes": 60}, None)
    term.refresh_from_db()
    make_draft(term, SESSIONS, term.revision, None)
    assert figures(get("teaching"), "hours", "shared", "courses", "meetings") == {
        "ADA": (2, 1, 1, 2),
        "BO": (3, 3, 2, 1),
        "CY": (3.5, 2.5, 2, 3),
    }


def test_a_room_is_measured_against_its_open_periods_and_its_seats(term, get):
    save_entry(term.rooms.get(code="HALL"), {"unavailable": ["Wed 08:15", "Wed 10:15"]}, None)
    rooms = figures(get("rooms", timetable="v1"), "used", "open", "time", "filled")
    assert rooms["HALL"] == pytest.approx((4.5, 27, 100 * 3 / 18, (80 + 80 + 25) / 3))
    assert rooms["LAB"] == pytest.approx((6, 30, 20, 100 * 20 / 30))


def test_dates_count_cancellations_stand_ins_events_and_closures(term, get):
    monday, thursday = (m for m in Semester(term).meetings(last=date(2036, 10, 17)) if m.weekly.course.id == "ALG")
    ada, bo, hall = term.lecturers.get(code="ADA"), term.lecturers.get(code="BO"), term.rooms.get(code="HALL")
    change_meeting(term, Alteration(monday.key, cancelled=True), None)
    change_meeting(term, Alteration(thursday.key, lecturers=[bo]), None)
    saturday = DateValues(date(2036, 10, 18), "08:15", "12:15", [hall])
    save_event(term, EventValues("Exam", [saturday], lecturers=[ada]), None)
    for first, last in ((17, 17), (17, 18)):
        mark_unavailable(hall, date(2036, 10, first), date(2036, 10, last), start="12:00")
    assert figures(get("teaching"), "hours", "weekly", "stand_in", "events", "cancelled") == {
        "ADA": (3 + 4, 3.5, 0, 4, 1.5),
        "BO": (6 + 1.5, 3.75, 1.5, 0, 0),
        "CY": (3, 1.5, 0, 0, 0),
    }
    assert figures(get("rooms"), "used", "open", "outside")["HALL"] == (7.5, 57, 4)
    assert figures(get("teaching", first="2036-10-20"), "hours", "weekly")["ADA"] == (3, 3)


def test_the_files_hold_what_the_filter_lets_through_and_names_stay_text(term, get):
    save_entry(term.lecturers.get(code="ADA"), {"name": "=1+<b>", "department": "Maths"}, None)
    maths = term.lecturers.get(code="ADA").department_id
    assert set(figures(get("teaching", department="none"), "hours")) == {"BO", "CY"}
    assert get("teaching", q="1+").context["report"].charts["busiest"]["names"] == ["=1+&lt;b&gt;"]
    columns = {name: [name] for name in ("Name", "Department", "Hours")}
    for suffix in ("csv", "xlsx"):
        [row] = read_rows(get("teaching", department=maths, download=suffix).content, f"report.{suffix}", columns)
        assert [row[name].text for name in columns] == ["=1+<b>", "Maths", "6"]
    table = csv.reader(io.StringIO(get("rooms", sort="seats", download="csv").text))
    assert [row[0] for row in table][1:] == ["LAB", "HALL"]


@pytest.mark.parametrize(
    ("query", "said"),
    [
        ({"timetable": "d9"}, "d9 is not one of"),
        ({"first": "2036-10-20", "last": "2036-10-13"}, "before the first"),
        ({"first": "soon"}, "Enter a valid date"),
        ({"q": "nobody"}, "Nothing matches"),
        ({"first": "9999-12-31", "sort": "--", "page": "x"}, "0 of "),
    ],
)
def test_odd_choices_get_a_clear_page(term, get, query, said):
    assert all(said in get(name, **query).text for name in ("teaching", "rooms"))
