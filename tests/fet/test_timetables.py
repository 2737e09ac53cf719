"""Timetables go into FET's files and come out of them, also on the command line."""

import json
from xml.etree.ElementTree import fromstring

import pytest

from optimizer import read_problem
from optimizer.cli import main
from optimizer.errors import InputError
from optimizer.formats import read_timetable, write_fet
from optimizer.timetable import Session
from tests.fet.cases import BUILDINGS, THREE
from tests.fet.files import activity, constraint, fet_file, run_fet, sessions_at, split, tags

ACTIVITIES = [*split(1, 2), activity(3, "T2", "Y2", "Physics"), activity(4, "T2", "G2", "Physics")]
CONSTRAINTS = (*BUILDINGS, constraint("ActivityPreferredRoom", 90, Activity_Id=3, Room="R1"))
FILE = fet_file(ACTIVITIES, *CONSTRAINTS)
PROBLEM = read_problem(FILE, "term.fet").problem
SESSIONS = sessions_at(PROBLEM, "Mon 8 R1, Tue 9 R2, Mon 8 No room (Y2), Wed 12")
QUICK = ["--moves", "2000", "--threads", "1"]


def locks(text, kind):
    hard = (one for one in fromstring(text).iter(f"Constraint{kind}") if one.findtext("Weight_Percentage") == "100")
    return [{part.tag: part.text for part in one[1:-3]} for one in hard]


def test_a_timetable_is_locked_into_the_file_and_reads_back():
    text = write_fet(FILE, SESSIONS)
    assert locks(text, "ActivityPreferredStartingTime")[1] == {
        "Activity_Id": "2",
        "Preferred_Day": "Tue",
        "Preferred_Hour": "9:00",
    }
    assert locks(text, "ActivityPreferredRoom") == [
        {"Activity_Id": "1", "Room": "R1"},
        {"Activity_Id": "2", "Room": "R2"},
    ]
    assert read_timetable(PROBLEM, text.encode(), "out.fet", fet_file=FILE) == tuple(SESSIONS)


def test_a_lock_that_the_file_has_is_not_repeated():
    locked = write_fet(FILE, SESSIONS).encode()
    sessions = sessions_at(read_problem(locked, "term.fet").problem, "Mon 8 R1, Tue 9 R2, Mon 8 No room (Y2), Wed 12")
    assert write_fet(locked, sessions).encode() == locked


@pytest.mark.parametrize(
    ("version", "constraints", "key"),
    [
        ("5.41.0", [], "Preferred_Day"),
        ("7.0.0", [], "Day"),
        ("6.28.0", [constraint("ActivityPreferredStartingTime", 50, Activity_Id=1, Day="Mon", Hour="8:00")], "Day"),
    ],
)
def test_locks_are_spelt_as_the_file_spells_them(version, constraints, key):
    text = write_fet(fet_file(THREE[:1], *constraints, version=version), [Session("Maths-1", "Tue 08:00", None)])
    assert locks(text, "ActivityPreferredStartingTime")[0][key] == "Tue"


def test_names_are_written_as_the_file_has_them():
    data = fet_file(
        THREE[:1],
        constraint("ActivityPreferredRooms", Activity_Id=1, Preferred_Room=" A&B "),
        rooms={" A&B ": {}},
        hours=["1st\n<8:00>"],
    )
    text = write_fet(data, [Session("Maths-1", "Mon 08:00", "A&B")])
    assert locks(text, "ActivityPreferredStartingTime")[0]["Preferred_Hour"] == "1st\n<8:00>"
    assert locks(text, "ActivityPreferredRoom")[0]["Room"] == " A&B "


def test_sessions_that_the_file_has_no_place_for_are_named():
    sessions = [Session("New", "Mon 08:00", None), SESSIONS[0]._replace(period="Sun 08:00", room="R9"), *SESSIONS[2:]]
    with pytest.raises(InputError) as error:
        write_fet(FILE, sessions)
    assert error.value.lines() == [
        "The FET file has no activity for the course “New”.",
        "The course “Maths-1” has 1 session(s) in the timetable, but 2 in the FET file.",
        "The FET file has no hour for the period “Sun 08:00”.",
        "The FET file has no room “R9”.",
    ]


def test_fets_list_of_activities_is_a_timetable():
    places = [("Mon", "8:00", "R1"), ("Tue", "9:00", "R2"), ("Mon", "8:00", ""), ("Wed", "12:00", "")]
    listed = [{"Id": i, "Day": day, "Hour": hour, "Room": room} for i, (day, hour, room) in enumerate(places, start=1)]
    data = tags(Activities_Timetable={"Activity": listed}).encode()
    assert read_timetable(PROBLEM, data, "term_activities.xml", fet_file=FILE) == tuple(SESSIONS)
    with pytest.raises(InputError, match="only together with its FET file"):
        read_timetable(PROBLEM, data, "term_activities.xml")


def test_solve_score_and_convert(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "term.fet").write_bytes(FILE)
    assert main(["solve", "term.fet", "--out", "out.fet", *QUICK]) == 0
    assert main(["score", "term.fet", "out.fet"]) == 0
    assert main(["score", "term.fet", "term.fet"]) == 1
    assert main(["convert", "term.fet", "--out", "term.json"]) == 0
    assert read_problem((tmp_path / "term.json").read_bytes(), "term.json").problem.model_dump() == PROBLEM.model_dump()
    capsys.readouterr()
    assert main(["solve", "term.json", "--out", "out.fet", *QUICK]) == 2
    assert "Only a term that is read from a FET file" in capsys.readouterr().err


def test_the_command_line_goes_on_without_a_hard_constraint_only_if_told_to(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "term.fet").write_bytes(fet_file(THREE, constraint("TeachersMinRestingHours")))
    assert main(["convert", "term.fet", "--out", "term.json"]) == 2
    assert "Add --skip-unsupported" in capsys.readouterr().err
    assert not (tmp_path / "term.json").exists()
    assert main(["convert", "term.fet", "--out", "term.json", "--skip-unsupported"]) == 0
    assert "hard: ConstraintTeachersMinRestingHours (1)" in capsys.readouterr().err
    assert len(json.loads((tmp_path / "term.json").read_text())["courses"]) == 3


def test_fet_and_fairweek_accept_each_others_timetable_of_a_real_semester(fet, tmp_path):
    """The written file is the original with locks added, so FET succeeds on it only if the timetable is valid."""
    original = fet / "FET-5-official/India/Chennai/Anna-University/timetable_July_Nov_09_9.fet"
    ours = tmp_path / "ours.fet"
    assert main(["solve", str(original), "--out", str(ours), "--first"]) == 0
    assert main(["score", str(original), str(ours)]) == 0
    assert run_fet(ours, tmp_path / "judged")
    assert run_fet(original, tmp_path / "own")
    theirs = [*tmp_path.glob("own/**/*_data_and_timetable.fet"), *tmp_path.glob("own/**/*_activities.xml")]
    assert [main(["score", str(original), str(path)]) for path in theirs] == [0, 0]
