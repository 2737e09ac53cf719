import io
from datetime import date, datetime, time
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
from django.utils import translation
from openpyxl import Workbook, load_workbook

from optimizer.errors import InputError
from planning.sheets.tables import BadValue, Cell, Page, Week, limits, read_rows, write_csv, write_workbook

COLUMNS = {"code": ("Code", "Kürzel"), "value": ("Value", "Wert")}
WEEK = Week(["Mon", "Tue"], [("08:00", "10:00"), ("10:00", "12:00"), ("14:00", "16:00")])
AWKWARD = ["=1+1", "+49", "-x", "@a", "'=x", "''", "'007", "007", "1.10", "1-Oct", "#N/A", 'a,"b";c', '="7"', "n/a"]
AWKWARD += ["_x0041_", "-"]


def rows_in(data):
    return read_rows(data, "things.csv", COLUMNS, ["code"])


def workbook(rows, formats=None, merged=()):
    book, stream = Workbook(), io.BytesIO()
    for row in [["Code", "Value"], *rows]:
        book.active.append(row)
    for address, number_format in (formats or {}).items():
        book.active[address].number_format = number_format
    for area in merged:
        book.active.merge_cells(area)
    book.save(stream)
    return stream.getvalue()


@pytest.mark.parametrize("language", ["en", "de"])
@pytest.mark.parametrize("write", [write_csv, lambda page: write_workbook([page])])
def test_what_is_written_is_read_back(write, language):
    rows = [[text, number] for text in AWKWARD for number in (1.234, 0.1 + 0.2, 1e-7, 1000)]
    with translation.override(language):
        data = write(Page("Things", ["Code", "Value"], rows))
    assert [[row["code"].as_code(), row["value"].as_number()] for row in rows_in(data)] == rows


def test_no_text_is_written_as_a_formula():
    page = Page("a/b", ["=Code"], [["=1+1"], ["@SUM(1)"], [" =1"]])
    sheet = load_workbook(io.BytesIO(write_workbook([page]))).active
    assert [cell.data_type for (cell,) in sheet.rows] == ["s"] * 4
    assert write_csv(page).decode().split("\r\n") == ["\ufeff'=Code", "'=1+1", "'@SUM(1)", "' =1", ""]


def test_numbers_in_a_workbook_are_the_codes_that_it_shows():
    data = workbook([[7], [101], [1.1], [2.5]], {"A2": "000", "A4": "0.00", "A5": "0"})
    assert [row["code"].as_code() for row in rows_in(data)] == ["007", "101", "1.10", "2.5"]


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (workbook([[datetime(2026, 10, 1)]]), "Excel may have made it out of a code"),
        (b"Code\n01. Okt", "Excel may have made it out of a code"),
        (b"Code\n10-Jan", "Excel may have made it out of a code"),
        (workbook([["#REF!"]]), "shows the error #REF!"),
        (workbook([["=B1"]]), "no result yet"),
    ],
    ids=["date", "German CSV", "English CSV", "error", "formula"],
)
def test_a_cell_that_has_lost_its_code_is_flagged(data, words):
    with pytest.raises(BadValue, match=words):
        rows_in(data)[0]["code"].as_code()


def test_a_merged_cell_counts_in_each_of_its_rows():
    assert [row["value"].text for row in rows_in(workbook([["a", "x"], ["b"]], merged=["B2:B3"]))] == ["x", "x"]


@pytest.mark.parametrize(("text", "number"), [("2,5", 2.5), ("0,125", 0.125), ("1.234,5", 1234.5), ("1 234", 1234)])
def test_numbers(text, number):
    assert Cell(text).as_number() == number


@pytest.mark.parametrize(
    ("read", "text"), [(Cell.as_number, "1,234"), (Cell.as_whole, "1.000"), (Cell.as_date, "01/02/2027")]
)
def test_what_is_ambiguous_is_not_guessed(read, text):
    with pytest.raises(BadValue, match="two"):
        read(Cell(text))


@pytest.mark.parametrize("text", ["2026-10-19", "19.10.2026", "19.10.26", "10/19/2026", "19 Oct 2026"])
def test_dates(text):
    assert Cell(text).as_date() == date(2026, 10, 19)


def test_periods():
    for text in ["Mo 8:00", "Monday 08:00", "MONTAG  8.00 Uhr", "mo. 8", "Mon 8:00 AM", "Mon 08:00–10:00"]:
        assert WEEK.periods(text) == ["Mon 08:00"]
    assert WEEK.periods("Di") == ["Tue 08:00", "Tue 10:00", "Tue 14:00"]
    assert WEEK.periods("Tue 10-4pm") == ["Tue 10:00", "Tue 14:00"]
    assert WEEK.start(rows_in(workbook([[time(14)]]))[0]["code"]) == "14:00"
    with pytest.raises(BadValue, match="Tue 10:00"):
        WEEK.periods("Di 9:45")


def zipped(name, content):
    stream = io.BytesIO()
    with ZipFile(stream, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(name, content)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: b"", "empty"),
        (lambda: b'Code\na\n"b\nc', "row 3: A quotation mark is not closed"),
        (lambda: b"Code,Value\na,1,5", "row 2: This row has more cells"),
        (lambda: b"Value\n1", "A column “Code” is needed"),
        (lambda: "Code;Kürzel\n1;2".encode(), r"column B \(Kürzel\): The column “Code” is there twice"),
        (lambda: b"\xd0\xcf\x11\xe0" + bytes(50), "damaged, has a password"),
        (lambda: workbook([["a"]])[:900], "damaged"),
        (lambda: b"a" * (limits.FILE_BYTES + 1), "10 MB"),
        (lambda: b"Code\n" + b"a\n" * limits.ROWS, "150000 rows"),
        (lambda: b"Code,Value\n" + b"," * limits.CELLS, "1000000 cells"),
        (lambda: zipped("[Content_Types].xml", bytes(limits.UNPACKED_BYTES + 1)), "Unpacked, this is more than 50 MB"),
    ],
)
def test_a_file_that_cannot_be_read_is_refused_with_the_reason(make, words):
    with pytest.raises(InputError, match=words):
        rows_in(make())
