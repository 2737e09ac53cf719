"""A file as people save it gives the same term as the clean one, and a damaged one never a traceback."""

import io
import random
import re
from zipfile import ZipFile

import pytest
from django.utils import translation

from optimizer.errors import InputError
from planning.sheets.example import example
from planning.sheets.exporting import FILE_TYPES, csv_files
from planning.sheets.tables import Page, write_workbook
from tests.sheets.helpers import csv_text, grids, read

TERM = example() | {"name": "Frühjahr – „Süd“"}
CLEAN = grids(TERM)
GERMAN_DAYS = {"Mon": "Mo", "Tue": "Di", "Wed": "Mi", "Thu": "Do", "Fri": "Fr"}
FULL_DAYS = {"Mon": "Monday", "Tue": "TUESDAY", "Wed": "mittwoch", "Thu": "Donnerstag", "Fri": "friday"}


def in_cells(change):
    return lambda rows: [rows[0], *([change(cell) for cell in row] for row in rows[1:])]


def days(names):
    return in_cells(lambda cell: re.sub(rf"\b({'|'.join(names)})\b", lambda match: names[match[0]], cell))


CHANGES = {
    "decimal commas": in_cells(lambda cell: cell.replace("2.5", "2,5")),
    "German days": days(GERMAN_DAYS),
    "full day names": days(FULL_DAYS),
    "days out of order": in_cells(lambda cell: cell.replace("Mon; Tue; Wed; Thu; Fri", "Fri, Mon, Thu, Tue, Wed")),
    "short times": in_cells(lambda cell: cell.replace("08:00", "8:00")),
    "lists with commas": in_cells(lambda cell: cell.replace("; ", ",")),
    "German dates": in_cells(lambda cell: re.sub(r"(\d{4})-(\d\d)-(\d\d)", r"\3.\2.\1", cell)),
    "capital headers": lambda rows: [[name.upper() for name in rows[0]], *rows[1:]],
    "columns reversed": lambda rows: [row[::-1] for row in rows],
    "a title": lambda rows: [["Lecturers, rooms; and more"], ["Name"], [], *rows],
    "empty rows": lambda rows: [line for row in rows for line in ([], [""] * len(row), row)],
    "empty columns": lambda rows: [["", *row, "", ""] for row in rows],
    "stray spaces": lambda rows: [[f" {cell}\xa0 " for cell in row] for row in rows],
}


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_encodings_and_separators(encoding, separator):
    assert read({name: csv_text(rows, separator).encode(encoding) for name, rows in CLEAN.items()}).data == TERM


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.slow
def test_spellings_and_layouts(change):
    changed = {name: CHANGES[change](rows) for name, rows in CLEAN.items()}
    assert changed != CLEAN
    for separator in ",;":
        assert read({name: csv_text(rows, separator) for name, rows in changed.items()}).data == TERM
    pages = [Page(name[:-4], [""] * 30, rows) for name, rows in changed.items()]
    assert read({"term.xlsx": write_workbook(pages)}).data == TERM


def test_german_files():
    with translation.override("de"):
        files = csv_files(TERM)
    assert "Kürzel;Name;Plätze" in files["räume.csv"].decode()
    assert read(files).data == TERM


def test_files_with_other_names_are_known_by_their_headers():
    names = {"modules.csv": "2026 Modules (1).csv", "holidays.csv": "ferien-neu.csv"}  # their headers fit others too
    assert (
        read({names.get(name, f"{i}.csv"): csv_text(rows) for i, (name, rows) in enumerate(CLEAN.items())}).data == TERM
    )


ODD = ["", "-1", "1e999", "nan", "9" * 400, "²", '"', "Mon", "Mon 25:00", "8-", "(0)", "LAB (0)", "a\x01", "0001-01-01"]
ODD += ["1.5", "=", ";", "x" * 400, "24:00", "Mon 8-8", "MATH-L", "H1", "tutorial", "B", "Mon; Mon", "1;2;3;4;5;6;7;8"]


def damaged(chance, content):
    start = chance.randrange(len(content))
    piece = chance.choice([b"", b'"', b"\n", b"9999999", b"<", b"-", chance.randbytes(2), content[start - 30 : start]])
    return content[:start] + piece + content[start + chance.choice([0, 1, 20]) :]


def with_odd_cells(chance):
    files = {name: [list(row) for row in rows] for name, rows in CLEAN.items()}
    for _ in range(chance.randint(1, 3)):
        rows = chance.choice(list(files.values()))
        row, column = chance.choice(rows), chance.randrange(len(rows[0]))
        if chance.random() < 0.15:
            rows[:] = [row[:column] + row[column + 1 :] for row in rows] if len(row) > 1 else rows
        else:
            row[column] = chance.choice(ODD)
    return {name: csv_text(rows) for name, rows in files.items()}


def with_damaged_part(chance, workbook):
    stream = io.BytesIO()
    with ZipFile(io.BytesIO(workbook)) as source, ZipFile(stream, "w") as target:
        victim = chance.choice(source.namelist())
        for name in source.namelist():
            target.writestr(name, damaged(chance, source.read(name)) if name == victim else source.read(name))
    return stream.getvalue()


@pytest.mark.slow
def test_damaged_files_are_read_or_refused(db):
    chance, files, workbook = random.Random(4), csv_files(TERM), FILE_TYPES["xlsx"].write(TERM)
    cases = [with_odd_cells(chance) for _ in range(200)]
    cases += [files | {name: damaged(chance, files[name])} for name in [*files] * 3]
    cases += [
        {"a.xlsx": damage}
        for _ in range(15)
        for damage in (damaged(chance, workbook), with_damaged_part(chance, workbook))
    ]
    refusals = []
    for case in cases:
        try:
            read(case)
        except InputError as error:
            refusals.append(str(error))
    assert all(refusals)
    assert len(cases) / 2 < len(refusals) < len(cases)
