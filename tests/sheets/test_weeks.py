import io
from datetime import datetime

import pytest
from openpyxl import Workbook

from optimizer.errors import InputError
from tests.sheets.helpers import csv_text, read

FOURTEEN = "Name,Teaching weeks\nWinter,14\n"


def weeks_in(cell, term=FOURTEEN):
    if isinstance(cell, str):
        file = {"courses.csv": csv_text([["Code", "Students", "Weeks"], ["C", 1, cell]])}
    else:
        book = Workbook()
        book.active.title = "Courses"
        book.active.append(["Code", "Students", "Weeks"])
        book.active.append(["C", 1, cell])
        book.save(stream := io.BytesIO())
        file = {"courses.xlsx": stream.getvalue()}
    return read(file | {"term.csv": term}).data["courses"][0]["weeks"]


@pytest.mark.parametrize(
    ("cell", "weeks"),
    [("1-3", [1, 2, 3]), ("1–3, 9", [1, 2, 3, 9]), ("9; 1 bis 2", [1, 2, 9]), ("1,10", [1, 10]), (4, [4]), ("b", "B")],
)
def test_weeks_are_read_as_people_write_them(cell, weeks):
    assert weeks_in(cell) == weeks


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        (datetime(2026, 7, 1), "turned these weeks into the date or number “2026-07-01”"),
        ("01. Jul", "turned these weeks into"),
        ("7-Jan", "turned these weeks into"),
        (46204, "turned these weeks into"),
        (1.3, "turned these weeks into"),
        ("7-1", "“7-1” is not a teaching week"),
        ("1-9999", "is not a teaching week"),
        ("15", "no week 15 among the 14"),
    ],
)
def test_weeks_that_cannot_be_meant_are_refused_at_their_cell(cell, words):
    with pytest.raises(InputError, match=rf"row 2, column C \(Weeks\): .*{words}"):
        weeks_in(cell)


def test_single_weeks_need_the_dates_or_the_number_of_weeks():
    assert weeks_in("3", "First day,Last day\n2026-10-12,2026-10-30\n") == [3]
    with pytest.raises(InputError, match="give the term’s first and last day"):
        weeks_in("3", "Name,Teaching weeks\nWinter,\n")
