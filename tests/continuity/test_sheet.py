import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from optimizer.errors import InputError
from planning.continuity.previous_sheet import read_previous
from planning.terms.data import problem_of
from planning.terms.deleting import delete_entries
from planning.terms.saving import save_entry
from tests.publishing.helpers import SESSIONS, published, small_term

URL = "/terms/winter/last-year/"
CLEAN = "Course,Day,Time\nALG,Mon,08:15\nALG,Thu,10:15\nLAB-A,Fri,08:15\n"


@pytest.fixture
def term(db):
    return small_term()


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode(),
        CLEAN.replace(",", "\t").encode("utf-16"),
        "Plan für 2025\n\nUhrzeit;Raum;TAG;Kurs\n8.15;Süd;Montag; alg \n10:15-11:45;;Do;ALG\n8:15;;Fr;Optics\n".encode(
            "cp1252"
        ),
        (CLEAN + "LAB-A,Fri,10:15\nALG,Mon,08:15\n").encode(),
    ],
)
def test_a_sheet_reads_the_same_however_it_was_saved(term, content):
    reading = read_previous(problem_of(term), content, "old.csv")
    assert reading == ({"ALG": (("Mon 08:15", "Thu 10:15"), ()), "LAB-A": (("Fri 08:15",), ())}, [], [])


def test_a_name_matches_with_other_spaces_and_accents(term):
    save_entry(term.courses.get(code="STAT"), {"name": "Übung 1"}, None)
    content = "Course,Day,Time\nU\u0308bung\u00a01,Mon,8:15".encode()
    assert read_previous(problem_of(term), content, "old.csv").previous == {"STAT": (("Mon 08:15",), ())}


def test_every_bad_row_is_named(term):
    with pytest.raises(InputError) as error:
        read_previous(problem_of(term), (CLEAN + "STAT,Mon,9:00\nSTAT,,8:15\nAlgebra,Mon,8:15\n").encode(), "old.csv")
    time, day, name = error.value.lines()
    assert "row 5, column C" in time and "08:15" in time
    assert "row 6, column B" in day
    assert "row 7" in name and "ALG, ALG-T" in name


def upload(client, content, name="old.csv"):
    return client.post(URL, {"action": "sheet", "file": SimpleUploadedFile(name, content)})


def test_courses_that_no_longer_run_are_listed_and_left_out(term, planner_client):
    preview = upload(planner_client, (CLEAN + "STATS,Sun,7:00\n").encode())
    assert "no course “STATS”. Did you mean “STAT”?" in preview.text
    assert not problem_of(term).has_previous
    planner_client.post(URL, {"action": "apply", "pending": preview.context["pending"]})
    assert problem_of(term).course["ALG"].previous == ("Mon 08:15", "Thu 10:15")
    assert "change nothing" in upload(planner_client, CLEAN.encode()).text
    assert "names no course" in upload(planner_client, b"Course,Day,Time\nX,Mon,8:15").text


def test_a_preview_that_no_longer_fits_saves_nothing(term, planner_client):
    pending = upload(planner_client, CLEAN.encode()).context["pending"]
    delete_entries(term, [term.courses.get(code="LAB-A")], None)
    assert "Nothing was saved" in planner_client.post(URL, {"action": "apply", "pending": pending}, follow=True).text
    assert not problem_of(term).has_previous


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_a_published_table_can_be_read_back(term, planner_client, suffix):
    published(term, SESSIONS)
    content = planner_client.get(f"/timetables/winter/timetable.{suffix}").content
    previous = read_previous(problem_of(term), content, f"old.{suffix}").previous
    assert {(code, period) for code in previous for period in previous[code].previous} == {s[:2] for s in SESSIONS}
    rooms = {(code, room) for code in previous for room in previous[code].previous_rooms}
    assert rooms == {(s.course, s.room) for s in SESSIONS}
