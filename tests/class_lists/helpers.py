"""Reading and importing class lists. All of the lists in these tests are fictional."""

import json
from io import StringIO
from pathlib import Path
from textwrap import dedent

from django.core.management import call_command

from planning.class_lists.guessing import guess_columns
from planning.class_lists.importing import Choices, Reading
from planning.class_lists.meetings import Report
from planning.class_lists.table import read_table
from planning.class_lists.weekly_meetings import weekly_meetings
from planning.terms.data import problem_in

LISTS = Path(__file__).parents[1] / "data" / "class_lists"


def read(content, answers=None, **choices):
    """Read a list, given as text or as a file's bytes, with the guessed columns. Nothing is stored."""
    table = read_table(dedent(content).lstrip("\n").encode() if isinstance(content, str) else content, "list")
    return Reading(table, Choices(guess_columns(table), **choices), Report(answers or {}))


def meetings_in(reading):
    return weekly_meetings(problem_in(reading.data), reading.sessions)


def brief(reading, *keys):
    """Each weekly meeting as “weekday start-end”, followed by the values of these keys."""
    return [(f"{m['weekday']} {m['start']}-{m['end']}", *(m[key] for key in keys)) for m in meetings_in(reading)]


def headers_of(reading):
    return {field: [reading.table.headers[at] for at in own] for field, own in reading.choices.columns.items()}


def by_number(reading, texts):
    return {reading.table.numbers[row]: str(text) for row, text in texts.items()}


def import_classes(file, *arguments, code="t"):
    call_command("import_classes", code, str(file), *arguments, stdout=(said := StringIO()))
    return said.getvalue()


def exported(folder, code="t"):
    call_command("export_timetable", code, "--out", str(folder / "out.json"))
    return json.loads((folder / "out.json").read_text())
