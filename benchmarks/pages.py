"""How long a term takes to import, and its pages to answer.

    python -m benchmarks.pages tests/data/university.json

It works in a temporary SQLite database. Pages are requested in-process, as a planner, so the times leave out the
network and the browser.
"""

import os
import statistics
import sys
import time
from collections.abc import Callable
from functools import partial
from io import StringIO
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import django
from django.core.management import call_command
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

REPEATS = 5
PAGES = (
    *("courses/", "courses/?sort=-seats&page=20", "courses/?q=01", "courses/modules/", "lecturers/?sort=-load"),
    *("rooms/", "curricula/", "curricula/?q=01", "periods/groups/", "history/", "courses/add/"),
)


def measure(label: str, action: Callable[[], Any], repeats: int = REPEATS) -> None:
    times = []
    for _ in range(repeats):
        connection.queries_log.clear()
        with CaptureQueriesContext(connection) as queries:
            began = time.perf_counter()
            action()
            times.append(1000 * (time.perf_counter() - began))
    print(f"{label:34}{statistics.median(times):10.0f}{max(times):11.0f}{len(queries):9}")


def run(file: Path) -> None:
    # Models can be imported only once Django is set up.
    from timetable_site.accounts.models import Role, User

    client = Client(SERVER_NAME="localhost")
    client.force_login(User.objects.create_user("planner@example.org", role=Role.PLANNER))

    def get(page: str) -> None:
        if (status := client.get(f"/terms/measured/{page}").status_code) != 200:
            sys.exit(f"{page} answered with status {status}")

    print(f"{file.name:34}{'median ms':>10}{'slowest ms':>11}{'queries':>9}")
    for label in ("import", "import again"):
        measure(label, partial(call_command, "import_term", "measured", str(file), stdout=StringIO()), 1)
    get("weights/")  # the first request loads the templates and URLs
    for page in PAGES:
        measure(page, partial(get, page))
    measure("overview, with the check", partial(get, ""), 1)
    measure("overview, unchanged term", partial(get, ""))


def main(file: Path) -> None:
    with TemporaryDirectory() as folder:
        os.environ.update(DJANGO_SETTINGS_MODULE="timetable_site.settings", FAIRWEEK_DATA=folder)
        os.environ.update(DATABASE_URL="", REDIS_URL="", FAIRWEEK_URL="")
        django.setup()
        call_command("migrate", verbosity=0)
        run(file)
        connection.close()


if __name__ == "__main__":
    main(Path(sys.argv[1]))
