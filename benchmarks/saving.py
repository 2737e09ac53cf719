"""How long a planner waits for an edit of one course, in this checkout and in an earlier release, in one run.

    python -m benchmarks.saving FOLDER_OR_COMMIT [FILE] [--rounds 15]

Each side is a process with a temporary SQLite database. They take turns, one round each. A round sends the forms that
save, add and delete a course, in-process and as a browser would fill them in. The default file is university.json.
"""

import argparse
import json
import os
import runpy
import subprocess
import sys
import time
from contextlib import ExitStack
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

CHECKOUT = Path(__file__).resolve().parents[1]
Round = dict[str, tuple[float, int]]
"""The milliseconds and the queries of each edit."""


def serve(file: str) -> None:
    """Runs with one side's code on the path, and answers each line of input with the figures of a round."""
    django.setup()
    call_command("migrate", verbosity=0)
    call_command("import_term", "measured", file, stdout=StringIO())
    # Models can be imported only once Django is set up.
    from planning.terms.models import Course
    from timetable_site.accounts.models import Role, User

    controls = runpy.run_path(str(CHECKOUT / "tests" / "terms" / "forms.py"))["controls"]
    client = Client(SERVER_NAME="localhost")
    client.force_login(User.objects.create_user("planner@example.org", role=Role.PLANNER))

    def send(address: str, **values: Any) -> tuple[float, int]:
        form = controls(client.get(address)) | values
        with CaptureQueriesContext(connection) as queries:
            began = time.perf_counter()
            status = client.post(address, form).status_code
            took = time.perf_counter() - began
        if status != 302:
            sys.exit(f"{address} did not accept the form.")
        return 1000 * took, len(queries)

    courses = list(Course.objects.all())
    for number, _ in enumerate(sys.stdin):
        course = courses[number * 97 % len(courses)]
        figures = {"saving a course": send(course.get_absolute_url(), seats=course.seats + number + 1)}
        figures["adding one"] = send("/terms/measured/courses/add/", id="measured", seats=10)
        figures["deleting it"] = send(f"/terms/measured/courses/delete/?pk={Course.objects.get(code='measured').pk}")
        print(json.dumps(figures), flush=True)


def start(tree: Path, file: Path, data_folder: str, script: str = __file__) -> "subprocess.Popen[str]":
    """Run the script's `serve` with the code in `tree`."""
    settings = {"DJANGO_SETTINGS_MODULE": "timetable_site.settings", "FAIRWEEK_DATA": data_folder}
    settings |= {"DATABASE_URL": "", "REDIS_URL": "", "FAIRWEEK_URL": "", "PYTHONPATH": str(tree)}
    code = "import runpy, sys; runpy.run_path(sys.argv[1])['serve'](sys.argv[2])"
    command = [sys.executable, "-B", "-c", code, script, str(file.resolve())]
    pipe = subprocess.PIPE
    return subprocess.Popen(command, cwd=tree, env=os.environ | settings, stdin=pipe, stdout=pipe, text=True)


def one_round(side: "subprocess.Popen[str]") -> Round:
    assert side.stdin and side.stdout
    print(file=side.stdin, flush=True)
    return json.loads(side.stdout.readline() or sys.exit("One side has stopped."))


def main() -> None:
    # The release's side loads this file too, and has no such module.
    from benchmarks.beside_release import release_tree

    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("release", metavar="FOLDER_OR_COMMIT")
    parser.add_argument("file", type=Path, nargs="?", default=CHECKOUT / "tests" / "data" / "university.json")
    parser.add_argument("--rounds", type=int, default=15)
    arguments = parser.parse_args()
    with ExitStack() as stack:
        scratch, *folders = (stack.enter_context(TemporaryDirectory()) for _ in range(3))
        trees = zip((release_tree(arguments.release, Path(scratch)), CHECKOUT), folders, strict=True)
        sides = [stack.enter_context(start(tree, arguments.file, folder)) for tree, folder in trees]
        # The first round loads the templates and addresses, and is left out.
        rounds = [[one_round(side) for side in sides] for _ in range(arguments.rounds + 1)][1:]
    print(f"{'medians':18}{'release ms':>11}{'queries':>9}{'checkout ms':>13}{'queries':>9}{'ratio':>7}")
    for edit in rounds[0][0]:
        old, new = ([median(both[side][edit][i] for both in rounds) for i in (0, 1)] for side in (0, 1))
        print(f"{edit:18}{old[0]:11.0f}{old[1]:9.0f}{new[0]:13.0f}{new[1]:9.0f}{new[0] / old[0]:7.2f}")


if __name__ == "__main__":
    main()
