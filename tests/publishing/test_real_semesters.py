"""Groups, sessions without a room, any weeks and shared floors, in all that is made from a version."""

import csv
import io
from datetime import timedelta
from itertools import pairwise

import pytest
from icalendar import Calendar

from optimizer import Session
from planning.api.serializers.timetables import Version as VersionSerializer
from planning.publishing.differences import differences
from planning.publishing.feed_addresses import feed_path
from planning.publishing.meetings import grid_of
from planning.publishing.pdf.page_layout import lay_out
from planning.terms.saving import save_entry
from planning.terms.storage.layout import KINDS
from tests.publishing.helpers import SESSIONS, moved, published, small_term
from tests.publishing.test_calendars import days, occurrences
from tests.publishing.test_files import pages
from timetable_site.mail.models import Mail

PAGE = "/timetables/winter/"
WEEK = (
    Session("ALG", "Mon 08:15", "HALL"),
    Session("WEB", "Tue 14:15", None),
    Session("LAB-A", "Wed 08:15", "LEFT"),
    Session("LAB-B", "Thu 08:15", "RIGHT"),
    Session("TUT", "Fri 08:15", "LEFT"),
    Session("TUT", "Wed 08:15", "RIGHT"),
)


@pytest.fixture
def term(db):
    lab = {"name": "Optics", "module": "OPT", "kind": "exercise", "label": "Lab", "seats": 20}
    online = {"no_room": True, "location": "Online", "minutes": 45, "weeks": [1, 2, 10, 11], "lecturers": ["BO"]}
    return small_term(
        slots=[{"start": "08:15", "end": "09:45"}, {"start": "14:15", "end": "15:45"}],
        long_pause=60,
        teaching_weeks=list("AB" * 7 + "A"),
        rooms=[{"id": code, "seats": 50} for code in ("HALL", "LEFT", "RIGHT")],
        room_conflicts=[["HALL", "LEFT"], ["HALL", "RIGHT"]],
        lecturers=[{"id": "BO", "name": "Bo Sample", "email": "bo@example.org"}],
        courses=[
            {"id": "ALG", "name": "Algebra", "seats": 40},
            {"id": "WEB", "name": "Writing", "seats": 40, **online},
            {"id": "LAB-A", "group": "Group A", **lab, "weeks": [1, 2, 3]},
            {"id": "LAB-B", "group": "Group B", **lab},
            {"id": "TUT", "name": "Practice", "kind": "tutorial", "seats": 20, "sessions": 2},
        ],
        curricula=[
            {"id": "Y1", "name": "First year", "mandatory": ["ALG", "WEB", "TUT"]},
            {"id": "A", "name": "Group A", "part_of": ["Y1"], "mandatory": ["LAB-A"]},
            {"id": "B", "name": "Group B", "part_of": ["Y1"], "mandatory": ["LAB-B"]},
        ],
    )


@pytest.fixture
def version(term):
    return published(term, WEEK, public=True)


def feed(client, term, kind, code):
    return client.get(feed_path(term.publication, kind, KINDS[kind].model.objects.get(code=code).pk)).content


def events(content):
    return {str(event["summary"]): event for event in Calendar.from_ical(content).events}


def test_the_page_and_the_pdf_of_a_cohort(version, client):
    parts = ["Online", "14:15–15:00", "Weeks 1–2, 10–11: 13 Oct – 23 Oct, 14 Dec – 8 Jan", "Break 09:45–14:15", "Lab"]
    parts += ["Group A", "Group B", "Tutorial 1", "Tutorial 2", "Fits Group A in weeks 4–15", "Fits Group B"]
    for text in (client.get(f"{PAGE}?of=Y1").text, *pages(client.get(f"{PAGE}timetable.pdf?of=Y1"))):
        assert [part for part in parts if part not in text] == []
    assert "Wochen 1–2, 10–11" in client.get(f"{PAGE}?of=Y1", headers={"Accept-Language": "de"}).text


def test_a_dated_week_goes_by_its_number(version, client):
    def shown(monday):
        grid = client.get(f"{PAGE}?of=A&week={monday}").context["grid"]
        return {block.course.id for block in grid.blocks}, [block.suits for block in grid.blocks if block.number]

    assert shown("2026-10-26") == ({"ALG", "LAB-A", "TUT"}, [False, True])
    assert shown("2027-01-04") == ({"ALG", "WEB", "TUT"}, [True, True])


def test_a_groups_calendar_has_its_own_sessions_on_the_right_dates(term, version, client):
    content = feed(client, term, "curriculum", "A")
    found = events(content)
    tutorials = {"Practice (Tutorial 1)", "Practice (Tutorial 2)"}
    assert found.keys() == {"Algebra", "Writing", "Optics (Lab · Group A)", *tutorials}
    assert days(content, "Writing") == ["2026-10-13", "2026-10-20", "2026-12-15", "2027-01-05"]
    assert {length for _, length in occurrences(content, "Writing")} == {timedelta(minutes=45)}
    assert found["Writing"]["location"] == "Online"
    assert {title for title, event in found.items() if "transp" in event} == tutorials
    assert "transp" in events(feed(client, term, "curriculum", "Y1"))["Optics (Lab · Group B)"]


def test_a_half_of_a_hall_is_taken_in_its_grid_pdf_and_feed(term, version, client):
    query = "?by=room&of=LEFT"
    (pdf,) = pages(client.get(f"{PAGE}timetable.pdf{query}"))
    for text in (client.get(PAGE + query).text, pdf, feed(client, term, "room", "LEFT").decode()):
        assert "Taken: HALL is in use" in text and "RIGHT is in use" not in text


def test_the_table_and_the_api(version, client):
    rows = list(csv.DictReader(io.StringIO(client.get(f"{PAGE}timetable.csv").content.decode("utf-8-sig"))))
    columns = ("Kind", "End", "Weeks", "Room", "Room name", "Group", "Number")
    table = {row["Course"]: [row[column] for column in columns] for row in rows}
    assert table["WEB"] == ["Lecture", "15:00", "1–2, 10–11", "", "Online", "", ""]
    assert table["LAB-B"] == ["Lab", "09:45", "", "RIGHT", "RIGHT", "Group B", ""]
    assert table["TUT"][-1] == "2"
    data = VersionSerializer(version).data
    (online,) = (
        details for session, details in zip(data["sessions"], data["details"], strict=True) if not session["room"]
    )
    assert (online["place"], online["end"], list(online["weeks"])) == ("Online", "15:00", [1, 2, 10, 11])


def test_a_tutorial_keeps_its_number_when_it_moves(term, version):
    later = published(term, moved("TUT", "Fri 08:15", WEEK, period="Mon 14:15"))
    assert [(b.session.period, b.number) for b in grid_of(later, None).blocks if b.number] == [
        ("Mon 14:15", 2),
        ("Wed 08:15", 1),
    ]
    assert [difference.meeting.what for difference in differences(version, later)] == ["Tutorial 2"]


@pytest.mark.parametrize(
    ("change", "now"),
    [
        ({"location": "Library"}, "14:15–15:00, Weeks 1–2, 10–11, Library"),
        ({"minutes": 60}, "14:15–15:15, Weeks 1–2, 10–11, Online"),
        ({"weeks": [5]}, "14:15–15:00, Week 5, Online"),
    ],
)
def test_another_location_end_or_week_is_a_change(term, version, client, planner_client, change, now):
    save_entry(term.courses.get(code="WEB"), change, None)
    published(term, WEEK)
    assert f"Now: Tue {now}" in Mail.objects.latest("pk").body
    assert now.rpartition(", ")[2] in planner_client.get("/terms/winter/published/2/").text
    assert events(feed(client, term, "lecturer", "BO"))["Writing"]["sequence"] == 1


def test_a_term_without_the_new_keys_is_frozen_as_release_0_1_0_froze_it(db):
    data = published(small_term(), SESSIONS).problem_data
    assert data.keys() == {"format", "name", "days", "slots", "closed", "courses", "rooms", "lecturers", "curricula"}
    assert data["courses"][0].keys() == {"id", "name", "kind", "seats", "sessions", "lecturers", "length"}


def test_a_week_of_64_slots_is_one_page_with_a_grid(db, client):
    times = ["{:02}:{:02}".format(*divmod(360 + 15 * slot, 60)) for slot in range(65)]
    term = small_term(
        slots=[{"start": start, "end": end} for start, end in pairwise(times)],
        courses=[{"id": "ALG", "name": "Algebra", "seats": 5, "sessions": 8, "length": 6}],
        curricula=[],
    )
    version = published(term, [Session("ALG", f"Mon {start}", "HALL") for start in times[2:64:8]], public=True)
    (page,) = lay_out(grid_of(version, version.problem.room["HALL"]), 780, 510)
    assert len(page.edges) == 65 and page.edges[-1] <= 510
    (text,) = pages(client.get(f"{PAGE}timetable.pdf?by=room&of=HALL"))
    assert text.count("Algebra") == 8 and "20:30–22:00" in text
