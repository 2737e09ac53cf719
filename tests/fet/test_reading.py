"""What a FET file becomes, and how a bad one is answered."""

import pytest

from optimizer import limits, read_problem
from optimizer.errors import InputError
from optimizer.formats.fet.hours import assumed_times, clock, stated_times
from tests.fet.cases import MONDAY_SLOTS, MONDAY_STARTS, NO_FILTER, THREE
from tests.fet.files import activity, constraint, fet_file, read, split

APART = constraint("MinDaysBetweenActivities", Activity_Id=[1, 2, 3], MinDays=1)


def sessions_of(*arguments):
    return {course.id: course.sessions for course in read(*arguments).problem.courses}


def error_of(data, name="term.fet"):
    with pytest.raises(InputError) as error:
        read_problem(data, name)
    return str(error.value)


def test_the_term_looks_as_if_a_planner_had_entered_it():
    others = activity(4, "T2", ["G2", "Y2"], Duration=2), activity(5, subject="Physics", Number_Of_Students=7)
    problem = read([*split(1, 3, Activity_Tag="Lab"), *others], APART).problem
    assert [(c.id, c.module, c.group, c.label, c.sessions, c.length, c.seats) for c in problem.courses] == [
        ("Maths-1", "Maths", "G1", "Lab", 3, 1, 20),
        ("Maths-4", "Maths", "G2, Y2", None, 1, 2, 40),
        ("Physics-5", "Physics", None, None, 1, 1, 7),
    ]
    assert (problem.rules[0].type, problem.rules[0].courses) == ("days_apart", ("Maths-1",))
    assert problem.curriculum["S2"].part_of == ("G1", "G2")
    assert (problem.name, problem.room["R2"].site, problem.room["R3"].seats) == ("Fictional College", "South", 15)


def test_parts_stay_one_course_until_a_constraint_tells_them_apart():
    rooms = [constraint("ActivityPreferredRoom", Activity_Id=n, Room="R1") for n in (1, 2, 3)]
    starts = [constraint("ActivityPreferredStartingTimes", Activity_Id=n, **MONDAY_STARTS) for n in (1, 2, 3)]
    assert sessions_of(split(1, 3), *rooms, *starts) == {"Maths-1": 3}
    assert sessions_of(split(1, 3), *rooms[1:]) == {"Maths-1": 1, "Maths-2": 2}
    assert sessions_of(split(1, 3), *starts[:2]) == {"Maths-1": 2, "Maths-3": 1}
    assert sessions_of(split(1, 2, teacher=[], students=[])) == {"Maths-1": 1, "Maths-2": 1}


def test_an_inactive_activity_is_left_out_of_the_term_and_of_its_constraints():
    first, second, third = split(1, 3)
    order = constraint("TwoActivitiesOrdered", First_Activity_Id=1, Second_Activity_Id=2)
    problem, notes = read([first, second | {"Active": "false"}, third], APART, order)
    assert [(course.id, course.sessions) for course in problem.courses] == [("Maths-1", 2)]
    assert [rule.type for rule in problem.rules if rule.hard] == ["days_apart"]
    assert "Inactive activities are left out: 1." in map(str, notes)


def test_a_constraint_on_very_many_courses_becomes_several_rules(monkeypatch):
    monkeypatch.setattr(limits, "COURSES_PER_RULE", 2)
    problem = read(THREE, constraint("ActivitiesPreferredTimeSlots", **NO_FILTER, **MONDAY_SLOTS)).problem
    assert [rule.courses for rule in problem.rules if rule.hard] == [("Maths-1", "Maths-2"), ("Maths-3",)]


def test_names_that_differ_only_in_spaces_or_far_back_stay_different():
    names = ["A\nB", "A B", " A B ", "x" * 400, "x" * 401]
    problem = read(THREE, rooms={name: {} for name in names}).problem
    assert [room.id for room in problem.rooms] == ["A B", "A B (2)", "A B (3)", "x" * 80, "x" * 80 + " (2)"]


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        (["08:00 - 09:30", "9.45-11.15"], "08:00-09:30 09:45-11:15"),
        (["11:20", "12:10", "1:10"], "11:20-12:10 12:10-13:10 13:10-14:10"),
        (["1st\n12:35-1:30", "2nd\n1:30-2-30"], "12:35-13:30 13:30-14:30"),
        (["8", "10"], "08:00-10:00 10:00-12:00"),
        (["8h-9h", "9h-10h"], "08:00-09:00 09:00-10:00"),
        (["0800", "0930"], "08:00-09:30 09:30-11:00"),
        (["22:00", "23:30"], "22:00-23:30 23:30-24:00"),
        (["1", "2"], ""),
        (["8:00", "Lunch"], ""),
        (["14:00", "13:00"], ""),
    ],
)
def test_times_of_day_are_found_in_the_names_of_hours(names, expected):
    assert " ".join(f"{clock(start)}-{clock(end)}" for start, end in stated_times(names) or ()) == expected


def test_hours_without_times_fit_into_the_day_and_get_a_note():
    assert all(assumed_times(count)[-1][1] <= 24 * 60 for count in range(1, limits.SLOTS + 1))
    problem, notes = read(THREE, hours=["first", "second"])
    assert [slot.start for slot in problem.slots] == ["08:00", "09:00"]
    assert any("give no times of day" in str(note) for note in notes)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("name", ["term.fet", "TERM.FET.txt", "term.xml"])
def test_a_file_reads_the_same_however_it_was_saved(encoding, name):
    data = fet_file(THREE, rooms={"Hörsaal": {}})
    saved = ("\n" + data.decode("utf-8-sig")).replace("\n", "\r\n").encode(encoding)
    assert read_problem(saved, name).problem.model_dump() == read_problem(data, "term.fet").problem.model_dump()


BAD_FILES = [
    (fet_file(THREE, mode="Terms"), "Mode: The file is in FET’s mode “Terms”."),
    (fet_file(THREE, mode=None, version="5.27.3-morocco8"), "mode “Mornings_Afternoons”"),
    (fet_file(THREE, days=list("abcdefghij")), "Days_List: The file has 10 days"),
    (fet_file(THREE, hours=list(range(65))), "Hours_List: The file has 65 hours a day"),
    (fet_file(THREE, days=["Mon", "Mon"]), "Days_List: “Mon” is listed twice."),
    (fet_file([activity(1), activity(1)]), "Activity[2]: “1” is listed twice."),
    (fet_file([activity(1, "T9")]), "Activity[1]: <Teacher> names “T9”, which the file does not list."),
    (fet_file([activity(1, Duration="two")]), "Activity[1]: “two” is not a whole number."),
    (fet_file([activity(1, Duration=6)]), "Activity[1]: A duration of 6 hours does not fit"),
    (fet_file([activity(1, Active="maybe")]), "“maybe” is neither true nor false."),
    (fet_file(THREE[:2], APART), "ConstraintMinDaysBetweenActivities[2]: There is no activity with the id 3."),
    (fet_file(THREE, constraint("TeachersMaxGapsPerDay")), "<Max_Gaps> is missing or empty."),
    (fet_file(THREE, constraint("TeachersMaxGapsPerDay", "nan", Max_Gaps=1)), "“nan” is not a percentage"),
    (fet_file(THREE)[:500], "This is not valid XML"),
    (b"<fet/>", "Days_List: This must not be empty."),
    (b"%PDF-1.7\n\0\xff", "This is a PDF document."),
    (b"<!DOCTYPE html><html><br></html>", "This is a web page"),
    (b"<?xml version='1.0'?><timetable/>", "XML of another kind than FET’s: it begins with <timetable>."),
    (b"<Teachers_Timetable/>", "one of the timetables that FET writes"),
    (b'<!DOCTYPE fet [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]><fet>&b;</fet>', "declares a document type"),
    (b'<!DOCTYPE fet SYSTEM "other.dtd"><fet/>', "declares a document type"),
    (b"<fet>" + b"<a>" * 5000 + b"</a>" * 5000 + b"</fet>", "nested too deeply"),
    (b"<fet>" + b"<a/>" * limits.XML_TAGS + b"</fet>", "XML tags"),
]


@pytest.mark.parametrize(("data", "message"), BAD_FILES, ids=[message for _, message in BAD_FILES])
def test_a_bad_file_is_answered_with_the_place_and_the_cause(data, message):
    assert message in error_of(data)


def test_short_constraints_on_all_activities_count_towards_a_limit(monkeypatch):
    monkeypatch.setattr(limits, "FET_LINKS", 20)
    everything = constraint("ActivitiesPreferredTimeSlots", **NO_FILTER, **MONDAY_SLOTS)
    assert "concern more than 20 activities" in error_of(fet_file(THREE, *[everything] * 10))


@pytest.mark.parametrize("replacement", ["", "0", "99999999", "R1"])
def test_no_changed_value_causes_a_crash(replacement):
    lines = fet_file(split(1, 3), APART, constraint("ActivityPreferredRoom", 90, Activity_Id=1, Room="R1")).decode()
    lines, refused = lines.split("\n"), 0
    for i, line in enumerate(lines):
        if "</" in line[1:]:
            start, _, end = line.rpartition("</")
            changed = f"{start.rpartition('>')[0]}>{replacement}</{end}"
            try:
                read_problem("\n".join([*lines[:i], changed, *lines[i + 1 :]]).encode(), "term.fet")
            except InputError:
                refused += 1
    assert refused
