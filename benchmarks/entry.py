"""How long the forms for quick entry take in a large term.

    python -m benchmarks.entry [FILE] [--rounds 7]

It sends them in-process, as a browser would fill them in, to a temporary SQLite database. The default file is
university.json. The figures are medians of the CPU time.
"""

import argparse
import os
import sys
import time
from collections import defaultdict
from io import StringIO
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

import django
from django.core.management import call_command
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from tests.terms.forms import controls

UNIVERSITY = Path(__file__).resolve().parents[1] / "tests" / "data" / "university.json"
MODULE = "/terms/measured/courses/modules/add/"


def module_form(number: int) -> dict[str, Any]:
    """A lecture, an exercise class and a lab in two groups, with a new cohort, a new room and three new lecturers."""
    form: dict[str, Any] = {"name": f"Measured {number}", "students": 60, "kind_1": "exercise", "kind_2": "lab"}
    names = {"curricula": "Cohort", "rooms_2": "Workshop"} | {f"lecturers_{i}": f"Teacher {i}" for i in range(3)}
    for field, name in names.items():
        form |= {field: f"{name} {1000 + number}", f"{field}_new": "1"}
    return form | {"groups_2": 2, "rooms_2_seats": 30}


def measure(file: Path, rounds: int) -> dict[str, list[tuple[float, int]]]:
    django.setup()
    call_command("migrate", verbosity=0)
    call_command("import_term", "measured", str(file), stdout=StringIO())
    # Models can be imported only once Django is set up.
    from planning.terms.models import Course, Module
    from timetable_site.accounts.models import Role, User

    client = Client(SERVER_NAME="localhost")
    client.force_login(User.objects.create_user("planner@example.org", role=Role.PLANNER))
    figures = defaultdict(list)

    def timed(what: str, address: str, form: dict[str, Any] | None = None) -> Any:
        with CaptureQueriesContext(connection) as queries:
            began = time.process_time()
            response = client.get(address) if form is None else client.post(address, form)
            figures[what].append((1000 * (time.process_time() - began), len(queries)))
        if form is not None and response.status_code != 302 and "json" not in response["Content-Type"]:
            sys.exit(f"{address} did not accept the form.")
        return response

    for number in range(rounds):
        timed("saving a module", MODULE, controls(timed("the module's form", MODULE)) | module_form(number))
        copy = f"{MODULE}?copy={Module.objects.all()[number].pk}"
        timed("duplicating a module", copy, {"name": f"Copy {number}", "same_curricula": "on"})
        timed("the list of courses", "/terms/measured/courses/")
        course = Course.objects.all()[number]
        cell = f"{course.get_absolute_url()}cell/lecturers/"
        timed("opening a cell", cell)
        timed("saving a cell", cell, {"version": course.version, "lecturers": f"Teacher 0 {1000 + number}"})
    return figures


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("file", type=Path, nargs="?", default=UNIVERSITY)
    parser.add_argument("--rounds", type=int, default=7)
    arguments = parser.parse_args()
    with TemporaryDirectory() as folder:
        os.environ.update(DJANGO_SETTINGS_MODULE="timetable_site.settings", FAIRWEEK_DATA=folder)
        os.environ.update(DATABASE_URL="", REDIS_URL="", FAIRWEEK_URL="")
        figures = measure(arguments.file, arguments.rounds)
    print(f"{'medians':22}{'ms':>6}{'queries':>9}")
    for what, rounds in figures.items():
        print(f"{what:22}{median(ms for ms, _ in rounds):6.0f}{median(count for _, count in rounds):9.0f}")


if __name__ == "__main__":
    main()
