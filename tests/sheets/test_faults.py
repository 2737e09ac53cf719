"""Files that were once misread or refused, and others of their kinds."""

from datetime import date

import pytest

from optimizer.errors import InputError
from planning.continuity.previous_sheet import read_previous
from planning.sheets.exporting import csv_files
from planning.terms.data import term_data
from planning.terms.models import Term
from planning.terms.regridding import change_grid
from planning.terms.weeks import alternate
from tests.sheets.helpers import read
from tests.terms.samples import DATA, sample

FAULTS = DATA / "faults"


def fault(name, term=None):
    path = FAULTS / name
    return read({file.name: file.read_bytes() for file in (path.iterdir() if path.is_dir() else [path])}, term)


def column(prepared, kind, key):
    return [record[key] for record in prepared.data[kind]]


def notes(prepared):
    return "\n".join(map(str, prepared.notes))


def errors(files, term=None):
    with pytest.raises(InputError) as refusal:
        read(files, term)
    return refusal.value.lines()


def whole(*days, starts=("08", "10", "12", "14", "16", "18")):
    return [f"{day} {start}:00" for day in days for start in starts]


@pytest.mark.parametrize(
    ("name", "kind", "key", "expected", "note"),
    [
        ("days-share-a-time", "lecturers", "unavailable", [["Mon 10:00", "Wed 10:00"]], "read as Mon 10:00, Wed 10:00"),
        ("evening-span", "lecturers", "unavailable", [["Mon 20:00"]] * 2, ""),
        ("span-on-quarter-past", "lecturers", "unavailable", [["Mon 08:15", "Mon 10:15"]], ""),
        ("span-of-a-long-session", "courses", "previous", [["Mon 08:00"]], ""),
        ("total-with-hidden-row.xlsx", "rooms", "id", ["R1", "R2", "R3"], "“Total” is left out"),
        ("total-subtotals.xlsx", "rooms", "id", ["N1", "N2", "N3"], "“Annex Total” is left out"),
        ("footer-lecturers.xlsx", "lecturers", "id", ["N1", "N2"], "“* on leave in winter” is left out"),
        ("merged-group-heading-lecturers.xlsx", "lecturers", "id", ["N1", "N2"], "“Guests” is left out"),
        ("dash-empty-courses.xlsx", "courses", "features", [[], []], ""),
        ("dash-empty-courses.xlsx", "courses", "module", [None, None], ""),
        ("slots-twelve.xlsx", "slots", "end", ["12:00", "14:00"], "1:00 → 13:00"),
        ("slots-dot30.xlsx", "slots", "start", ["08:30", "10:30"], "8.3 → 08:30"),
        ("formula-float.xlsx", "courses", "seats", [110], ""),
        ("running-number.xlsx", "rooms", "id", ["N1", "N2"], "ignored: Nr."),
    ],
)
def test_the_file_is_read_as_its_author_meant_it(name, kind, key, expected, note):
    prepared = fault(name)
    assert column(prepared, kind, key) == expected
    assert note in notes(prepared)


def test_ordinary_periods():
    assert column(fault("ordinary-periods"), "lecturers", "unavailable") == [
        ["Mon 08:00", "Mon 10:00"],
        ["Mon 14:00"],
        whole("Mon", "Tue", "Wed"),
        whole("Mon", "Tue", "Wed", "Thu", "Fri", starts=["08"]),
        ["Mon 08:00", "Mon 14:00"],
        ["Mon 08:00"],
    ]


@pytest.mark.parametrize(
    ("header", "text", "key", "expected"),
    [
        ("Periods ruled out", "Thu-Sun ab 17 Uhr", "unavailable", whole("Thu", "Fri", starts=["16", "18"])),
        ("Periods ruled out", "Mon 8-10 pm", "unavailable", []),
        ("Periods ruled out", "Mon; Wed 2-4", "unavailable", [*whole("Mon"), "Wed 14:00"]),
        ("Preferred periods", "Mon 9-12", "preferred", ["Mon 10:00"]),
        ("Last year's periods", "TR 10-12 c.t.", "previous", ["Tue 10:00", "Thu 10:00"]),
        ("Last year's periods", "mardi 10h-12h", "previous", ["Tue 10:00"]),
    ],
)
def test_what_a_span_stands_for_depends_on_its_column(header, text, key, expected):
    assert column(read({"courses.csv": f'Code,Students,{header}\nC,1,"{text}"'}), "courses", key) == [expected]


def test_a_session_is_not_moved_to_fit_the_slots():
    assert "No slot starts at “09:00”" in errors({"courses.csv": "Code,Students,Fixed periods\nC,1,Mon 9-11"})[0]


def test_shortened_days_have_their_dates_and_unknown_ones_are_asked_about():
    data = fault("unknown-day-name").data
    (week,) = alternate(data["days"], (date(2026, 10, 12), date(2026, 10, 18)))
    assert week.taught[date(2026, 10, 13)] == data["courses"][0]["fixed"][0].split()[0]
    assert "Which weekday is “Wde”?" in errors({"term.csv": "Days;First day\nTue, Wde;2026-10-12"})[0]
    assert "count the days from Monday" in notes(read({"term.csv": "Days;Name\nDay 1, Day 2;x"}))
    assert read({"term.csv": "Days\nDi–Do"}).data["days"] == ["Tue", "Wed", "Thu"]


def test_a_visible_sheet_wins_over_a_hidden_one():
    reading = read_previous(sample("department"), (FAULTS / "prev-hidden-first.xlsx").read_bytes(), "old.xlsx")
    assert reading.previous == {"M001-L1": (("Tue 10:00",), ())}
    assert list(map(str, reading.notes)) == ["The sheet “Final” is read. These are left out: Old draft."]


@pytest.mark.parametrize(
    ("rows", "starts"),
    [
        ("11:00,12:00\n01:00,02:00\n5:00,7:00\n7:00,9:00", ["11:00", "13:00", "17:00", "19:00"]),
        ("9:00,10:00\n6:00,8:00", ["09:00", "18:00"]),
        ("6:00,7:00\n7:00,8:00", ["06:00", "07:00"]),
        ("10:00,12:00\n8:00,10:00\n2:00,4:00", ["08:00", "10:00", "14:00"]),
        ("8.5,9.75\n10,11.25", ["08:30", "10:00"]),
        ("0830,0915\n915,1000", ["08:30", "09:15"]),
    ],
)
def test_the_times_of_slots_are_read_together(rows, starts):
    assert column(read({"slots.csv": f"Start,End\n{rows}"}), "slots", "start") == starts


@pytest.mark.parametrize(
    "extra",
    [
        "Summe Haus A,,30",
        "Total: 2 rooms",
        ",,30",
        "Gesamt,,30",
        "Average,,15",
        "2 rooms,,30",
        "-,-,-",
        "*,being rebuilt",
        "ANNEX",
        "Annex",
        "Stand: 1.10.2026",
        "To be confirmed soon",
    ],
)
def test_totals_headings_and_remarks_are_left_out_of_a_csv_file(extra):
    prepared = read({"rooms.csv": f"Code,Name,Seats\nR1,a,10\nR2,b,20\n{extra}\nR3,c,5"})
    assert (column(prepared, "rooms", "id"), "row 4: " in notes(prepared)) == (["R1", "R2", "R3"], True)


def test_an_entry_that_looks_like_a_heading_or_a_total_stays():
    prepared = read(
        {
            "lecturers.csv": "Code,Name\nL1,a\nGuest\nL3\nL2,b",
            "courses.csv": "Code,Students,Lecturers\nC1,10,\nC2,10,\nTotal Quality,15,Guest",
        }
    )
    assert (len(prepared.data["lecturers"]), len(prepared.data["courses"]), prepared.notes) == (4, 3, [])


def test_totals_are_found_in_any_order_of_columns_and_may_count_subtotals():
    prepared = read({"rooms.csv": "Seats,Remark,Code\n10,x,A\n20,x,B\n30,x,Main Total\n60,x,Total"})
    assert column(prepared, "rooms", "id") == ["A", "B"]


def test_a_name_does_not_make_a_total():
    assert len(read({"courses.csv": "Code,Name,Students\nC1,Algebra,30\nC2,Count,20"}).data["courses"]) == 2


def test_a_long_name_is_no_footnote():
    files = {"lecturers.csv": "Name,E-mail\nAda Doe,a@example.org\nBo Roe,b@example.org\nCy van der Poe"}
    assert len(read(files).data["lecturers"]) == 3


@pytest.mark.parametrize("text", ["n/a", "–", "(none)", "NULL", "#N/A", "-; -"])
def test_words_for_nothing_are_no_feature(text):
    assert column(read({"rooms.csv": f"Code,Seats,Features\nR,1,{text}"}), "rooms", "features") == [[]]


def test_a_fault_of_a_whole_column_is_said_once():
    rows = "".join(f"R{i},about {i}\n" for i in range(50))
    assert errors({"rooms.csv": f"Code,Seats\n{rows}"}) == [
        "rooms.csv, row 2, column B (Seats): “about 0” is not a number. "
        "Further rows with this fault: 49 (3, 4, 5, 6, 7, 8, …)."
    ]
    assert len(errors({"rooms.csv": f"Code,Name\n{rows}"})) == 1


@pytest.mark.django_db
def test_unique_names_work_as_codes():
    files = {
        "lecturers.csv": 'Code,Name\nL1,"Doe, Jane"\nL2,Roe\nL3,Poe\nL4,Poe',
        "rooms.csv": "Name,Seats\nMain hall,10",
        "modules.csv": "Code,Name\nM,Maths",
        "courses.csv": 'Code,Name,Students,Module,Lecturers\nC,Algebra I,5,maths,"Doe, Jane; roe"',
        "curricula.csv": "Code,Elective courses\nY,Algebra I (2)",
    }
    (prepared := read(files)).apply()
    assert column(prepared, "courses", "lecturers") == [["L1", "L2"]]
    assert (column(prepared, "modules", "id"), column(prepared, "rooms", "id")) == (["M"], ["Main hall"])
    assert column(prepared, "curricula", "elective") == [{"C": 2}]
    for header in ("Name", "Lecturer"):
        (change,) = read({"lecturers.csv": f"{header},E-mail\nroe,r@example.org"}, prepared.term).changes
        assert (change.code, list(change.values)) == ("L2", ["email"])
        assert "their codes: L3, L4" in errors({"lecturers.csv": f"{header}\nPoe"}, prepared.term)[0]


@pytest.mark.django_db
@pytest.mark.parametrize("way", ["form", "sheet", "export"])
@pytest.mark.parametrize("times", ["08:30,09:15 09:20,10:05 10:10,10:55", "09:30,10:15 10:20,11:05 11:10,11:55"])
def test_entries_keep_their_slots_when_these_are_shifted(way, times):
    fault("shifted-slots.json", term := Term(code="shifted")).apply()
    slots = [dict(zip(("start", "end"), pair.split(","), strict=True)) for pair in times.split()]
    if way == "form":
        change_grid(term, ["Mon"], slots, None)
    else:
        others = csv_files(term_data(term)) if way == "export" else {}
        read(others | {"slots.csv": "\n".join(["Start,End", *times.split()])}, term).apply()
    data, periods = term_data(term), [[f"Mon {slot['start']}"] for slot in slots]
    assert [course["fixed"] for course in data["courses"]] == periods
    assert data["lecturers"][0]["unavailable"] == periods[0]
