from argparse import ArgumentParser
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management.base import BaseCommand, CommandError

from optimizer.errors import InputError
from optimizer.weeks import ranges_of
from planning.choosing.wording import violation_text
from planning.class_lists.fields import FIELDS, Columns
from planning.class_lists.guessing import guess_columns
from planning.class_lists.importing import Choices, Reading, by_text, row_text
from planning.class_lists.meetings import Report
from planning.class_lists.table import ListTable, read_table
from planning.sheets.tables import limits
from planning.terms.data import problem_in
from planning.terms.models import Term

ROWS_SHOWN = 5
CLASHES_SHOWN = 20


class Command(BaseCommand):
    help = "Make a term from a class list, and a draft that holds its timetable."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("code", help="the new term's code, such as 2026-winter")
        parser.add_argument("file", type=Path, help="a CSV file or a workbook with one row for each class")
        parser.add_argument(
            "--column",
            action="append",
            default=[],
            metavar="FIELD=HEADER",
            help=f"say which column holds a field, or with no header that none does. Fields: {', '.join(FIELDS)}",
        )
        parser.add_argument(
            "--only", action="append", default=[], metavar="HEADER=VALUE", help="read only the rows with this value"
        )

    def handle(self, *, code: str, file: Path, column: list[str], only: list[str], **options: Any) -> None:
        columns: Columns = {}
        try:
            Term(code=code).full_clean()
            with Path(file).open("rb") as stream:
                table = read_table(stream.read(limits.FILE_BYTES + 1), Path(file).name)
            columns = guess_columns(table, _given_columns(table, column))
            reading = Reading(table, Choices(columns, _filters(table, only)), Report())
            draft = reading.store(code).draft
        except OSError as error:
            raise CommandError(f"{error.filename}: {error.strerror}", returncode=2) from None
        except InputError as error:
            hint = f"\n{_columns_line(table, columns)}\nCorrect that with --column FIELD=HEADER." if columns else ""
            raise CommandError(f"Nothing was imported:\n{error}{hint}", returncode=2) from None
        except ValidationError as error:
            raise CommandError(f"The code “{code}”: {' '.join(error.messages)}", returncode=2) from None
        self.stdout.write("\n".join(_account(reading)))
        counts = ", ".join(f"{key}: {len(reading.data[key])}" for key in ("courses", "lecturers", "rooms", "curricula"))
        self.stdout.write(f"{code}: weekly meetings: {len(reading.meetings)}, {counts}. They are in “{draft}”.")


def _given_columns(table: ListTable, arguments: list[str]) -> Columns:
    columns: Columns = {}
    for argument in arguments:
        field, sign, header = argument.partition("=")
        if not sign or field not in FIELDS:
            message = f"--column {argument}: write FIELD=HEADER. The fields are: {', '.join(FIELDS)}."
            raise CommandError(message, returncode=2)
        columns.setdefault(field, []).extend([table.position_of(header)] if header else [])
    return columns


def _filters(table: ListTable, arguments: list[str]) -> dict[int, list[str]]:
    only = defaultdict(list)
    for argument in arguments:
        header, sign, value = argument.partition("=")
        if not sign:
            raise CommandError(f"--only {argument}: write HEADER=VALUE.", returncode=2)
        only[table.position_of(header)].append(value)
    return only


def _columns_line(table: ListTable, columns: Columns) -> str:
    used = [f"{field}={table.headers[at]}" for field, positions in columns.items() for at in positions]
    others = [header for at, header in enumerate(table.headers) if not any(at in own for own in columns.values())]
    return f"Columns: {', '.join(used)}." + (f" Not used: {', '.join(others)}." if others else "")


def _account(reading: Reading) -> Iterator[str]:
    table, report = reading.table, reading.report
    yield _columns_line(table, reading.choices.columns)
    for question in report.questions:
        yield f"{question.text} Taken: {question.options[question.answer]}."
    yield from (f"Guessed: {text}" for text in report.guesses)
    if left := len(table.rows) - len(reading.rows):
        wanted = " and ".join(f"{table.headers[at]} is {' or '.join(own)}" for at, own in reading.only.items())
        yield f"Rows not read: {left}. Only those in which {wanted} were chosen."
    for label, texts in (("Not in the timetable", report.unused), ("Not just as written", report.remarks)):
        for text, rows in by_text(texts):
            yield f"{label}: {text}"
            for row in rows[:ROWS_SHOWN]:
                yield f"  Row {table.numbers[row]}: {row_text(reading.texts_of(row), reading.choices.columns)}"
            if others := sorted({table.numbers[row] for row in rows[ROWS_SHOWN:]}):
                yield f"  Further rows: {ranges_of(others)}"
    if reading.clashes:
        problem = problem_in(reading.data)
        yield f"Clashes in the list: {len(reading.clashes)}. The draft shows them all."
        yield from (f"  {violation_text(problem, case)}" for case in reading.clashes[:CLASHES_SHOWN])
