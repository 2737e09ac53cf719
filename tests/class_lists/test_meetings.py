"""From rows to meetings, and from meetings to a term."""

from datetime import date, timedelta

import pytest

from optimizer import Session
from planning.class_lists.names import people_in
from planning.class_lists.weekly_meetings import weekly_meetings
from planning.terms.data import problem_in
from tests.class_lists.helpers import LISTS, brief, by_number, read


def dated(*classes):
    """Each class is its cells, its weekday, and its weeks from 1."""
    rows = (
        f"\n{cells},{date(2027, 1, 4) + timedelta(weekday, weeks=week - 1)}"
        for cells, weekday, weeks in classes
        for week in weeks
    )
    return "Course,Time,Room,Lecturer,Date" + "".join(rows)


def asked(reading):
    return [str(question.text) for question in reading.report.questions]


def test_real_clashes_are_kept_and_none_is_invented():
    reading = read("""
        Course,Day,Time,Room,Lecturer,Group
        A,Mon,9:00-10:05,R1,AB,G1
        B,Mon,10:00-11:00,R1,CD,G2
        C,Mon,10:05-11:00,R2,AB,G1
        D,Tue,9:00-10:00,R1,AB,G1
        E,Tue,9:00-10:00,R2,AB,G2
        F,Wed,9:00-10:00,R1,AB,G1
        G,Wed,9:00-10:00,R2,CD,G1
        H,Thu,9:00-10:00,R1,,
        H,Thu,9:00-10:00,R2,,
    """)
    assert (len(reading.meetings), len(reading.clashes)) == (9, 3)
    assert {(case.name, *sorted(case.courses)) for case in reading.clashes} == {
        ("room_clash", "A", "B"),
        ("lecturer_clash", "D", "E"),
        ("curriculum_clash", "F", "G"),
    }


def test_wherever_a_class_may_move_it_keeps_its_length_and_a_usual_start():
    times = ["8:00-8:50", "8:05-9:20", "9:30-12:20", "10:00-10:50", "13:10-14:25", "18:00-20:50"]
    problem = problem_in(read("Course,Day,Time" + "".join(f"\nC{i},Mon,{time}" for i, time in enumerate(times))).data)
    for course in problem.courses:
        sessions = [Session(course.id, problem.grid.labels[start], None) for start in problem.open_starts(course)]
        meetings = weekly_meetings(problem, sessions)
        minutes = {
            60 * (int(m["end"][:2]) - int(m["start"][:2])) + int(m["end"][3:]) - int(m["start"][3:]) for m in meetings
        }
        assert minutes == {course.minutes}
        assert {m["start"] for m in meetings} <= {time.split("-")[0].zfill(5) for time in times}


def test_more_starts_than_slots_are_moved_earlier_and_listed():
    rows = "".join(f"\nC{i},Mon,{8 + i // 12:02}:{i % 12 * 5:02},60" for i in range(70))
    reading = read(f"Course,Day,Start,Minutes{rows}")
    assert (len(reading.meetings), len(reading.data["slots"]), len(reading.report.remarks)) == (70, 64, 6)


def test_the_answers_are_followed():
    assert len(read((LISTS / "hours.csv").read_bytes(), {"equal-rows": "parallel"}).meetings) == 5
    content = (LISTS / "gruppen.csv").read_bytes()
    merged = read(content, {read(content).report.questions[0].key: "yes"})
    assert [lecturer["id"] for lecturer in merged.data["lecturers"]] == ["Prof. Dr. Öhmke", "Raabe", "Sturm"]
    assert merged.data["courses"][0]["sessions"] == 2


def test_spellings_are_merged_or_offered_but_different_names_are_not():
    people = ["Ada Brook", "ADA  BROOK", '"Brook, A"', "Kim Satoshi", "Kim Satoshy", "Lee", "Bo Lee", "Al Lee"]
    rooms = ["H 1", "h1", "1.11", "11.1", "B02", "B2", "H 1", "H 1"]
    rows = "".join(
        f"\nC{i},Mon,{8 + i}-{9 + i},{who},{room}" for i, (who, room) in enumerate(zip(people, rooms, strict=True))
    )
    reading = read(f"Course,Day,Time,Lecturer,Room{rows}")
    assert (len(reading.data["lecturers"]), len(reading.data["rooms"])) == (7, 5)
    assert asked(reading) == [
        "Are “Brook, A” and “Ada Brook” one person?",
        "Are “Kim Satoshi” and “Kim Satoshy” one person?",
        "Are “B2” and “B02” one room?",
    ]


@pytest.mark.parametrize(
    ("cells", "people"),
    [
        (["Raabe, Sturm", "Raabe"], ("Raabe", "Sturm")),
        (["Brook, Ada", "Sato, Kim"], ("Brook, Ada",)),
        (["Ada Brook, Kim Sato"], ("Ada Brook", "Kim Sato")),
        (["AB, CD"], ("AB", "CD")),
        (["Ada Brook, PhD & Staff", "Kim", "Lee"], ("Ada Brook, PhD",)),
        (["N/A"], ()),
    ],
)
def test_the_column_decides_what_a_comma_means(cells, people):
    assert people_in(cells)[cells[0]] == people


def test_cross_listed_courses_are_one_class_if_their_titles_agree():
    rows = "CS 5,Logic,Mon,9-10,R1,AB,10\nMA 5,Logic,Mon,9-10,R1,AB,7\nPH 5,Proof,Mon,9-10,R1,AB,1"
    content = f"Course,Title,Day,Time,Room,Lecturer,Enrolled\n{rows}"
    assert [(c["id"], c["seats"]) for c in read(content).data["courses"]] == [("CS 5 / MA 5", 17), ("PH 5", 1)]
    assert [len(read(content, {"cross-listed": answer}).meetings) for answer in ("yes", "no")] == [1, 3]


def test_a_group_that_cannot_attend_everything_gets_electives():
    rows = "".join(f"\nC{i},Mon,9-10,Law" for i in range(6))
    reading = read(f"Course,Day,Time,Programme{rows}\nCore,Tue,9-10,Law")
    assert (reading.data["curricula"][0]["mandatory"], reading.clashes) == (["Core"], [])


def test_a_change_of_room_is_a_meeting_of_its_own_if_it_lasts_or_the_usual_room_is_taken():
    reading = read(
        dated(
            ("A,9-10,R1,AB", 0, [1, 2, 4, 5]),
            ("A,9-10,R2,AB", 0, [3]),
            ("B,9-10,R1,CD", 0, [3, 6]),
            ("C,9-10,R1,AB", 1, [1, 2, 3]),
            ("C,9-10,R2,AB", 1, [4, 5, 6]),
            ("D,9-10,R1,AB", 2, [1, 2, 3, 4, 5]),
            ("D,9-10,R1,CD", 2, [6]),
        )
    )
    assert [row[1:] for row in brief(reading, "name", "room", "weeks")] == [
        ("A", "R1", [1, 2, 4, 5]),
        ("A", "R2", [3]),
        ("B", "R1", [3, 6]),
        ("C", "R1", [1, 2, 3]),
        ("C", "R2", [4, 5, 6]),
        ("D", "R1", None),
    ]
    assert (reading.clashes, list(by_number(reading, reading.report.remarks))) == ([], [20])


def test_a_day_that_all_classes_skip_is_a_holiday_and_a_mistyped_year_is_left_out():
    mondays = [(f"M{hour},{hour}-{hour + 1},R1,AB", 0, [1, 2, 4, 5]) for hour in (9, 10, 11)]
    reading = read(dated(*mondays, ("T,9-10,R1,AB", 1, [1, 2, 3, 4, 5, 300]), ("S,9-17,R1,AB", 5, [2, 3])))
    assert {weeks for _, weeks in brief(reading, "weeks")} == {None}
    assert [holiday["starts_on"] for holiday in reading.data["holidays"]] == ["2027-01-18"]
    assert (sorted(by_number(reading, reading.report.unused)), reading.data["days"][-1]) == ([19], "Fri")
    assert sorted(by_number(reading, reading.report.remarks)) == [20, 21]


def test_single_dates_stay_in_the_timetable_if_they_are_many():
    content = dated(
        *((f"A,{8 + week}-{9 + week},R1,AB", 0, [week]) for week in (1, 2, 3, 4)), ("B,9-10,R1,AB", 1, [1, 2])
    )
    assert [weeks for _, weeks in brief(read(content), "weeks")] == [[1], [2], [3], [4], [1, 2]]
    assert len(read(content, {"single-dates": "events"}).meetings) == 1


def test_dates_that_can_be_read_in_two_ways_are_asked_about():
    content = "Course,Time,Date\nA,9-10,2/1/2027\nA,9-10,2/8/2027"
    assert (asked(read(content)), brief(read(content))) == (
        ["What comes first in a date such as 2/1/2027?"],
        [("1 09:00-10:00",)],
    )
