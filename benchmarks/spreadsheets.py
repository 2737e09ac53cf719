"""How long a term takes to export and import as a workbook and as CSV files.

    python -m benchmarks.spreadsheets tests/data/university.json

It works in a temporary SQLite database, and runs each command once, in-process.
"""

import os
import sys
import time
from io import StringIO
from pathlib import Path
from tempfile import TemporaryDirectory

import django
from django.core.management import call_command
from django.db import connection


def measure(label: str, *command: str) -> None:
    began = time.perf_counter()
    call_command(*command, stdout=(said := StringIO()))
    print(f"{label:32}{time.perf_counter() - began:6.1f} s  {said.getvalue().strip()}")


def main(file: Path) -> None:
    with TemporaryDirectory() as folder:
        os.environ.update(DJANGO_SETTINGS_MODULE="timetable_site.settings", FAIRWEEK_DATA=folder)
        os.environ.update(DATABASE_URL="", REDIS_URL="", FAIRWEEK_URL="")
        django.setup()
        call_command("migrate", verbosity=0)
        call_command("import_term", "source", str(file), stdout=StringIO())
        for kind, out in (("workbook", f"{folder}/term.xlsx"), ("csv", f"{folder}/csv/")):
            measure(f"{kind}: export", "export_term", "source", "--out", out)
            measure(f"{kind}: import as a new term", "import_term", kind, out)
            measure(f"{kind}: import again", "import_term", kind, out)
        connection.close()


if __name__ == "__main__":
    main(Path(sys.argv[1]))
