import pytest

from optimizer.errors import InputError
from planning.sheets.example import example
from planning.sheets.tables import Page, write_workbook
from planning.terms.importing import apply_data
from planning.terms.models import Term
from tests.sheets.helpers import read


@pytest.fixture
def term(db):
    apply_data(term := Term(code="example"), example())
    return term


def errors(files, term=None, **options):
    with pytest.raises(InputError) as refusal:
        read(files, term, **options)
    return refusal.value.lines()


def summary(prepared):
    return [(change.action, change.code, change.values) for change in prepared.changes]


def test_only_the_rows_and_columns_that_are_there_change_anything(term):
    assert summary(read({"lecturers.csv": "Code,E-mail\nL01,\nL03,c@example.org"}, term)) == [
        ("change", "L01", {"email": ["first@example.org", ""]}),
        ("add", "L03", {"email": [None, "c@example.org"]}),
    ]


def test_removing_is_asked_for_and_concerns_only_the_sheets_that_are_there(term):
    rooms = {"rooms.csv": "Code\nH1\nH1a\n007"}
    assert summary(read(rooms, term)) == []
    assert [change[:2] for change in summary(read(rooms, term, remove=True))] == [("remove", "1.10")]
    assert "In the term: Course Laboratory class (LAB), Lecturers: There is no lecturer “L02”." in "\n".join(
        errors({"lecturers.csv": "Code\nL01"}, term, remove=True)
    )


def test_every_error_is_listed_with_its_place_and_the_nearest_value(term):
    files = {
        "courses.csv": "Code;Kind;Students;Fixed periods;Lecturers;Only these rooms\n"
        "A;lectur;many;Mo 8:15, Sa 8:00;L1;7\n\nB;;;;;\nA;;5;;;",
        "lecturers.csv": "Code;E-mail\nL01;nobody",
        "rooms.csv": "Code\nNew",
    }
    assert errors(files, term) == [
        "rooms.csv, row 2: A new entry needs a column “Seats”.",
        "courses.csv, row 2, column B (Kind): “lectur” is not allowed. Use lecture, exercise, tutorial. "
        "Did you mean “lecture”?",
        "courses.csv, row 2, column C (Students): “many” is not a number.",
        "courses.csv, row 2, column E (Lecturers): There is no lecturer “L1”. Did you mean “L01”?",
        "courses.csv, row 2, column F (Only these rooms): There is no room “7”. Did you mean “007”?",
        "courses.csv, row 2, column D (Fixed periods): No slot starts at “08:15”. Did you mean “Mon 08:00”?",
        "courses.csv, row 2, column D (Fixed periods): There is no day “Sa”. The term has Mon, Tue, Wed, Thu, Fri.",
        "courses.csv, row 4, column C (Students): This is required.",
        "courses.csv, row 5, column A (Code): This repeats courses.csv, row 2.",
        "lecturers.csv, row 2, column B (E-mail): “nobody” is not an e-mail address.",
    ]


def test_hundreds_of_errors_are_all_listed():
    rows = "".join(f"C{i},{'x' * (i % 2)}{i}\n" for i in range(600))
    assert len(errors({"courses.csv": f"Code,Students\n{rows}"})) == 300


def test_codes_that_lost_their_zeros_in_excel_are_not_added(term):
    first, second = errors({"rooms.csv": "Code,Seats\n7,40\n1.1,30"}, term)
    assert "The term has “007”" in first
    assert "The term has “1.10”" in second


def test_a_misspelt_column_is_an_error_and_a_foreign_one_a_note():
    assert errors({"rooms.csv": "Code,Seats,Featurs\nR,1,x"}) == [
        "rooms.csv, row 1, column C (Featurs): There is no such column. Did you mean “Features”?"
    ]
    book = write_workbook([Page("Rooms", ["Code", "Seats", "Remark"], [["R", 1, "x"]]), Page("Notes", ["Todo"], [])])
    assert list(map(str, read({"a.xlsx": book}).notes)) == [
        "In “Rooms”, these columns are ignored: Remark.",
        "The sheet “Notes” is ignored.",
    ]


def test_a_file_that_could_be_anything_is_not_guessed():
    assert "Neither its name nor its header" in errors({"list.csv": "Code,Name\nA,a"})[0]


def test_new_slots_name_what_they_would_strand(term):
    assert "In the term: Room Main hall (H1), Booked periods: There is no period “Fri 14:00”." in "\n".join(
        errors({"slots.csv": "Start,End\n8:00,10:00"}, term)
    )


def test_a_code_with_a_comma_needs_no_quotes():
    files = {"lecturers.csv": 'Code\n"Doe, J"\nRoe', "courses.csv": 'Code,Students,Lecturers\nC,1,"Doe, J; Roe"'}
    assert read(files).data["courses"][0]["lecturers"] == ["Doe, J", "Roe"]


def test_a_row_of_totals_is_left_out_but_an_entry_of_that_name_is_not():
    for seats, codes in ((30, ["A", "B"]), (31, ["A", "B", "Total"])):
        rooms = read({"rooms.csv": f"Code,Seats\nA,10\nB,20\nTotal,{seats}"}).data["rooms"]
        assert [room["id"] for room in rooms] == codes


def test_a_guessed_encoding_and_codes_that_look_alike_are_pointed_out(term):
    assert list(map(str, read({"rooms.csv": "Code,Name,Features\nH1,Süd,Lab".encode("cp1252")}, term).notes)) == [
        "Read as Windows-1252: rooms.csv. If letters come out wrong, save as “CSV UTF-8”.",
        "“Lab” and “lab” look alike but count as two.",
    ]


def test_more_entries_than_a_term_can_hold_are_refused_before_they_are_read():
    assert errors({"rooms.csv": "Code,Seats\n" + "A,x\n" * 2001}) == ["rooms.csv: There are more than 2000 rows."]
