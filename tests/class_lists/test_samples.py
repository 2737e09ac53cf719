"""The two commands, on one sample of each common shape."""

from datetime import date

import pytest
from django.core.management import CommandError, call_command

from planning.publishing.dated.semester import Semester
from planning.terms.data import problem_of
from planning.terms.models import Term
from tests.class_lists.helpers import LISTS, exported, import_classes
from tests.publishing.helpers import published

pytestmark = pytest.mark.django_db


def brief(meetings, *keys):
    return [(m["weekday"], m["start"], m["end"], *(m[key] for key in keys)) for m in meetings]


@pytest.mark.parametrize("arguments", [["--only", "Term=27/SP"], []])
def test_a_row_for_each_section(tmp_path, arguments):
    said = import_classes(LISTS / "sections.csv", *arguments)
    meetings = exported(tmp_path)
    assert len(meetings) == 12
    assert brief([m for m in meetings if m["weekday"] == 4], "course", "name", "room", "lecturers") == [
        (4, "10:30", "11:45", "GEO-101-B", "Rocks and Rivers", "West 110", ["Tarn, M"]),
        (4, "12:30", "13:20", "GEO-240-A", "Maps & Models", "East 7", ["Quill, R"]),
        (4, "13:30", "16:20", "GEO-101-L1", "Rocks and Rivers", "West B02", ["Tarn, M", "Vale, S"]),
        (4, "18:00", "19:15", "GEO-255-W", "Climate Online", None, ["Vale, S"]),
    ]
    problem = problem_of(Term.objects.get())
    assert (len(problem.courses), len(problem.lecturers)) == (5, 3)
    assert {room.id: room.seats for room in problem.rooms} == {"West 110": 48, "West B02": 20, "East 7": 22}
    assert problem.course["GEO-101-A"].previous == ("Mon 09:00", "Wed 09:00", "Fri 09:00")
    assert problem.course["GEO-101-L1"].previous_rooms == ("West B02",)
    assert "It has no time.\n  Row 6: 27/SP · GEO-390-A · Independent Study" in said


def test_the_other_term_can_be_chosen(tmp_path):
    import_classes(LISTS / "sections.csv", "--only", "term=26/fa")
    assert brief(exported(tmp_path)) == [(day, "08:00", "08:50") for day in (1, 3, 5)]


def test_a_row_for_each_group(tmp_path):
    said = import_classes(LISTS / "gruppen.csv")
    both = ["MB1-A", "MB1-B"]
    assert brief(exported(tmp_path), "room", "lecturers", "groups", "weeks") == [
        (1, "08:15", "09:45", "H 1", ["Prof. Dr. Öhmke"], both, None),
        (2, "14:15", "17:45", "Labor 2", ["Raabe"], ["MB1-A"], "A"),
        (2, "14:15", "17:45", "Labor 2", ["Sturm"], ["MB1-B"], "B"),
        (3, "10:15", "11:45", "S 3", ["Raabe", "Sturm"], both, [*range(1, 8)]),
        (3, "10:15", "11:45", None, [], both, [*range(8, 15)]),
        (4, "10:15", "11:45", "H 1", ["Öhmke"], both, None),
    ]
    assert "Are “Öhmke” and “Prof. Dr. Öhmke” one person?" in said
    state = Term.objects.get().drafts.get().state
    assert (state.violations, state.waiting, state.score.perturbations) == ([], (), 0)


def test_a_row_for_each_date(tmp_path):
    said = import_classes(LISTS / "dates.csv")
    assert brief(exported(tmp_path), "name", "room", "groups", "weeks") == [
        (1, "09:00", "10:30", "Evidence", "C1", ["1"], None),
        (3, "10:45", "12:15", "Drafting", "C1", ["1A"], [1, 2, 3, 4]),
        (3, "10:45", "12:15", "Drafting", None, ["1B"], [1, 2, 3, 4]),
    ]
    term = Term.objects.get()
    problem = problem_of(term)
    assert (problem.days[-1], list(problem.room)) == ("Fri", ["C1", "C2"])
    assert {own.id: own.part_of for own in problem.curricula} == {"1": (), "1A": ("1",), "1B": ("1",)}
    assert list(term.holidays.values_list("starts_on", "ends_on")) == [(date(2027, 2, 15), date(2027, 2, 21))]
    assert "a change to this date.\n  Row 11: 01/02/2027" in said
    assert "event on its own date, and is not part of the weekly timetable.\n  Row 19: 20/03/2027" in said
    published(term, term.drafts.get().state.sessions)
    special = [m for m in Semester(term).meetings() if m.change or m.event]
    assert [(m.title, str(m.date), m.time, m.place, len(m.lecturers), len(m.shown_to)) for m in special] == [
        ("Evidence", "2027-02-01", "09:00–10:30", "C2", 1, 3),
        ("Moot weekend", "2027-03-20", "09:00–16:00", "C1", 2, 3),
    ]


def test_a_seminar_on_two_saturdays_has_two_dates_and_a_clash_loses_no_row(tmp_path):
    rows = [f"{day}/01/2027,09:00,10:30,Evidence,1,AB,C1" for day in (11, 18, 25)]
    rows += [f"{day}/01/2027,09:00,16:00,Moot,1,AB,C1" for day in (16, 23)]
    rows += ["23/01/2027,10:00,12:00,Final exam,2,CD,C1"]
    (file := tmp_path / "list.csv").write_text("\n".join(["Date,Start,End,Module,Group,Tutor,Room", *rows]))
    assert "that is taken.\n  Row 7: 23/01/2027" in import_classes(file)
    events = Semester(Term.objects.get()).events()
    assert [(m.event.kind, m.date.day, len(m.rooms), m.place, len(m.lecturers), len(m.required)) for m in events] == [
        ("seminar", 16, 1, "C1", 1, 1),
        ("seminar", 23, 1, "C1", 1, 1),
        ("exam", 23, 0, "C1", 1, 1),
    ]
    assert events[0].event == events[1].event


def test_decimal_hours_and_no_rooms(tmp_path, planner_client):
    import_classes(LISTS / "hours.csv")
    assert brief(exported(tmp_path), "name", "room", "groups") == [
        (1, "08:30", "10:30", "INF204", None, ["2A", "2B"]),
        (2, "10:30", "12:00", "INF204", None, ["2A", "2B"]),
        (5, "14:00", "17:00", "INF207", None, ["2B"]),
    ]
    assert "Ready to optimise" in planner_client.get("/terms/t/").text


def test_given_columns_replace_the_guess(tmp_path):
    import_classes(LISTS / "gruppen.csv", "--column", "groups=", "--column", "section=Gruppe(n)")
    assert {group for meeting in exported(tmp_path) for group in meeting["groups"]} == set()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--column", "room=Rom"], "There is no column “Rom”.*Did you mean “Room”"),
        (["--column", "place=Room"], "The fields are: course, name"),
        (["--only", "Term"], "write HEADER=VALUE"),
        (["--only", "Term=28/SP"], "No row has “28/SP” in the column “Term”. It has values such as “27/SP”, “26/FA”"),
        (["--column", "time=Title"], "No row gives a weekly meeting.*\nsections.csv, row 2: “Rocks” is not a weekday"),
    ],
)
def test_a_wrong_argument_is_named_and_nothing_is_stored(arguments, message):
    with pytest.raises(CommandError, match=message):
        import_classes(LISTS / "sections.csv", *arguments)
    assert not Term.objects.exists()


def test_a_term_is_never_overwritten_and_a_missing_one_is_named(tmp_path):
    import_classes(LISTS / "hours.csv")
    with pytest.raises(CommandError, match="already exists"):
        import_classes(LISTS / "dates.csv")
    assert len(exported(tmp_path)) == 3
    with pytest.raises(CommandError, match="The terms are: t"):
        call_command("export_timetable", "u", "--out", str(tmp_path / "u.json"))
