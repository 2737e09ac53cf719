"""The shapes in which campus systems and offices write their lists."""

import io

import pytest
from openpyxl import Workbook

from optimizer.errors import InputError
from tests.class_lists.helpers import LISTS, brief, by_number, headers_of, read


def test_a_catalogue_with_subjects_numbers_and_many_other_columns():
    reading = read("""
        Year,Term,Subject,Number,Name,Description,Credit Hours,CRN,Section,Part of Term,Section Title,Type,Start Time,End Time,Days of Week,Room,Building,Instructors
        2027,Spring,GEO,100,Rocks,All about it.,3 hours.,30107,AD1,1,,Discussion,09:00 AM,09:50 AM,F   ,304,Old Hall,"Quill, R;Tarn, M"
        2027,Spring,GEO,100,Rocks,All about it.,3 hours.,30108,AL1,1,,Lecture,01:00 PM,01:50 PM,W,ARR,Old Hall,"Quill, R"
        2027,Spring,ART,199,Seminar,More.,1 TO 5 hours.,30109,,A,Pots,Study,ARRANGED,,,,,
    """)  # noqa: E501
    assert brief(reading, "course", "name", "room", "lecturers") == [
        ("3 13:00-13:50", "GEO 100-AL1", "Rocks", None, ["Quill, R"]),
        ("5 09:00-09:50", "GEO 100-AD1", "Rocks", "Old Hall 304", ["Quill, R", "Tarn, M"]),
    ]
    assert [course["group"] for course in reading.data["courses"]] == ["AD1", None]
    assert by_number(reading, reading.report.unused) == {4: "It has no time."}


def test_lines_of_a_cell_go_together_and_ranges_of_dates_become_weeks():
    """The term begins on a Tuesday, which must not make two courses of the Mondays and the Wednesdays."""
    reading = read("""
        Course,MeetingDays,MeetingTime,SectionStartDate,SectionEndDate,BuildingAndRoom,RoomCapacity,Used
        A,"MW
        F","11:30AM - 12:20PM
        1:30PM - 2:20PM",9/1/2026,9/25/2026,"NH 1
        SB 2","40
        30",35
        B,F,1:30PM - 2:20PM,9/28/2026,10/16/2026,SB 2,30,12
    """)
    assert brief(reading, "course", "room", "weeks") == [
        ("1 11:30-12:20", "A", "NH 1", [1, 2, 3, 4]),
        ("3 11:30-12:20", "A", "NH 1", [1, 2, 3, 4]),
        ("5 13:30-14:20", "A", "SB 2", [1, 2, 3, 4]),
        ("5 13:30-14:20", "B", "SB 2", [5, 6, 7]),
    ]
    assert (reading.clashes, reading.data["soft_capacity"], reading.new.guessed_seats) == ([], True, {})


@pytest.mark.parametrize(
    ("content", "columns"),
    [
        (
            "Curso;Unidade Curricular;Turno;Turma;Inscritos no turno;Dia da semana;Hora início da aula;"
            "Hora fim da aula;Data da aula;Características da sala pedida;Sala atribuída à aula\n"
            "ME;Redes;017TP01;MEA1;30;Sex;13:00:00;14:30:00;02/12/2022;Sala normal;AA2.25",
            {
                "course": "Unidade Curricular",
                "groups": "Turma",
                "date": "Data da aula",
                "room": "Sala atribuída à aula",
            },
        ),
        (
            "Activity,Description,Day,Start,Duration,Location,Staff,Student Sets\n"
            "CS1/L/01,Logic,Mon,9:00,2:00,LT1,AB,Y1",
            {"course": "Activity", "name": "Description", "duration": "Duration", "groups": "Student Sets"},
        ),
        (
            "Course,Module,Activity,Day,Time\nBSc,Logic,Lab,Mon,9-10\nBSc,Logic,Talk,Tue,9-10\nBSc,Sets,Lab,Wed,9-10",
            {"course": "Module", "groups": "Course", "kind": "Activity"},
        ),
        (
            "Xa;Xb;Xc;Xd;Xe;Xf\nHétfő;8:00;9:30;Analízis alapjai;Dr. Kovács A.;B-201\n"
            "Kedd;10:00;11:30;Algebra;Tóth C.;A-101",
            {"day": "Xa", "start": "Xb", "end": "Xc", "course": "Xd", "lecturers": "Xe", "room": "Xf"},
        ),
        ("UNITCODE,MEETINGDAYS,STARTHOUR,RAUMNUMMER\nA,Mon,8.5,1", {"start": "STARTHOUR", "room": "RAUMNUMMER"}),
        ("Mon|8:00-9:30|Linear algebra\nTue|10:00-11:30|Logic", {"day": "A", "time": "B", "course": "C"}),
    ],
)
def test_columns_are_guessed_from_headers_or_else_from_values(content, columns):
    found = headers_of(read(content))
    assert {field: found.get(field) for field in columns} == {field: [header] for field, header in columns.items()}


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("Title,M,T,W,R,F,Begin,End\nA,Y,N,N,Y,N,800,915", ["1 08:00-09:15", "4 08:00-09:15"]),
        ("Title,Days & Times\nA,TuTh 4:00PM-5:30PM", ["2 16:00-17:30", "4 16:00-17:30"]),
        ('Titel;Zeit\nA;"Mo 8-10, Do 14-16 c.t."', ["1 08:00-10:00", "4 14:15-15:45"]),
        ("Veranstaltung;Termin\nA;Di 10-12\nB;Fr 14-16 Uhr", ["2 10:00-12:00", "5 14:00-16:00"]),
        ("Title,Day,Time\nA,T,10:30-12NOON\nB,W,1:30-3", ["2 10:30-12:00", "3 13:30-15:00"]),
        ("Title,Day,Start,End\nA,Mon,6:00,7:15 PM", ["1 18:00-19:15"]),
        ("Title,Day,Start,End\nA,Mon,6:30,8:00\nB,Mon,14:00,15:00", ["1 06:30-08:00", "1 14:00-15:00"]),
        ("Title,Day,Start,End\nA,Mon,9.00,9.50", ["1 09:00-09:50"]),
        ("Title,Day,Start\nA,Mon,9:00\nB,Mon,10:00", ["1 09:00-10:00", "1 10:00-11:00"]),
        ("Subject,Day,Period\nA,1,1\nB,2,2-3", ["1 08:00-09:00", "2 09:00-11:00"]),
        ("Title,Day,Time\nA,0,9-10\nB,4,9-10", ["1 09:00-10:00", "5 09:00-10:00"]),
        ("Title,Day,Time\nA,Sun,9-10\nB,Thu,9-10", ["7 09:00-10:00", "4 09:00-10:00"]),
        ("summary,dtstart,dtend\nA,2027-01-05T09:00:00+01:00,2027-01-05T10:30:00+01:00", ["2 09:00-10:30"]),
        ("Cours;Date;Horaire\nA;lundi 1er février 2027;13h30 à 15h", ["1 13:30-15:00"]),
    ],
)
def test_days_and_times(content, expected):
    assert [when for (when,) in brief(read(content))] == expected


def test_blanks_ditto_marks_and_repeated_headers_of_a_printed_list():
    content = "Day,Time,Title,Room\nTue,9-10,A,R1\n,10-11,B,〃\nDay,Time,Title,Room\n,11-12,C,"
    assert brief(read(content), "room") == [("2 09:00-10:00", "R1"), ("2 10:00-11:00", "R1"), ("2 11:00-12:00", None)]
    assert len(read(content, {"blanks": "nothing"}).report.unused) == 2


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (["ungerade Wochen", "even", "wöch."], ["A", "B", None]),
        (["1-3, 5", "0100000", "1-6 odd"], [[1, 2, 3, 5], [2], [1, 3, 5]]),
        (["KW 50-2", "KW 51", "1-2"], [None, [2], [4, 5]]),
        (["14tägl.", "perhaps", "14-täglich 2"], ["A", None, "B"]),
    ],
)
def test_weeks(texts, expected):
    rows = "".join(f'\nC{at},Mon,{9 + at}-{10 + at},"{text}"' for at, text in enumerate(texts))
    assert [weeks for _, weeks in brief(read(f"Course,Day,Time,Weeks{rows}"), "weeks")] == expected


def test_every_row_is_used_or_has_its_reason():
    reading = read("""
        Course,Day,Time,Status,Room
        A,Mon,9-10,,R1; R2
        B,Mon,9-10,Cancelled,
        ,,,,R1
        C,Someday,9-10,,
        D,,9-10,,
        E,Mon,25-26,,
        F,Mon,00:00-00:00,,
    """)
    assert by_number(reading, reading.report.remarks) == {2: "It names several rooms. Only the first is booked."}
    assert list(by_number(reading, reading.report.unused).items()) == [
        (3, "It is cancelled."),
        (4, "It names no course."),
        (5, "“Someday” is not a weekday or a time."),
        (6, "It has no weekday and no single date."),
        (7, "“25” is not a time such as 08:15."),
        (8, "It has no time."),
    ]


@pytest.mark.parametrize(
    ("content", "code_page"),
    [
        ("Przedmiot;Dzień;Godziny;Sala\nŁacina;środa;8-10;Digital Lab", "cp1250"),
        ("Дисциплина;День;Время;Аудитория\nФизика;Среда;8-10;Digital Lab", "cp1251"),
        ("Matière;Jour;Horaire;Salle\nAlgèbre;mercredi;8-10;Digital Lab", "cp1252"),
    ],
)
def test_the_code_page_is_told_from_the_headers_and_weekdays(content, code_page):
    name = content.split("\n")[1].split(";")[0]
    assert brief(read(content.encode(code_page)), "name", "room") == [("3 08:00-10:00", name, "Digital Lab")]


def test_a_row_of_units_or_totals_and_decomposed_accents_change_nothing():
    terms = read((LISTS / "sections.csv").read_text() + "Total,,,,,,,,,306")
    assert len(terms.meetings) == 12
    reading = read("Day,Start,Title\n,hours,\nMon,8,E\u0301cole\n,9,\u00c9cole")
    assert brief(reading, "course") == [("1 08:00-09:00", "\u00c9cole"), ("1 09:00-10:00", "\u00c9cole")]


def test_a_sheet_for_each_day():
    workbook, stream = Workbook(), io.BytesIO()
    workbook.active.append(["Notes on this file"])
    for day in ("Monday", "Thursday"):
        sheet = workbook.create_sheet(day)
        sheet.append(["Course", "Start", "End"])
        sheet.append([f"On {day}", 8.3, 10.15])
    workbook.save(stream)
    reading = read(stream.getvalue())
    assert brief(reading) == [("1 08:30-10:15",), ("4 08:30-10:15",)]
    assert "The sheet “Sheet” has other columns, and was not read." in map(str, reading.report.guesses)


def test_a_grid_is_refused_with_the_reason():
    with pytest.raises(InputError, match="one row for each class"):
        read("Time,Monday,Tuesday,Wednesday,Thursday\n9-10,Linear algebra,Logic,Number theory,Set theory")
