"""The processor time of the students' pages, which are built anew for each request.

    python -m benchmarks.students [FILE] [--rounds 7]

It runs in a process with a temporary SQLite database. The default file is university.json. The student is in the
curriculum with the most electives, and has chosen ten of them or as many as an address can hold.
"""

import argparse
import sys
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from django.test import Client

from benchmarks.published import CHECKOUT, answer_of, publish
from benchmarks.saving import start

SITE = "/timetables/measured/"
REQUESTS = {
    "start page": "start/",
    "search": "start/?q=a+1",
    "form": "mine/{usual}/choose/",
    "week": "mine/{usual}/?week=2026-11-02",
    "calendar": "mine/{usual}/calendar.ics",
    "PDF": "mine/{usual}/timetable.pdf",
    "longest: week": "mine/{longest}/?week=2026-11-02",
    "longest: calendar": "mine/{longest}/calendar.ics",
    "longest: PDF": "mine/{longest}/timetable.pdf",
}


def serve(file: str) -> None:
    """Answer each request's name with its milliseconds."""
    publish(file)
    # Models can be imported only once Django is set up.
    from planning.publishing.models import Version
    from planning.students.choices import MOST_PICKS, Choice

    version, client = Version.objects.get(), Client(SERVER_NAME="localhost")
    curriculum = max(version.problem.curricula, key=lambda own: len(own.elective))
    group = version.entry_ids["curriculum"][curriculum.id]
    electives = [version.entry_ids["course"][code] for code in curriculum.elective]
    counts = {"usual": 10, "longest": MOST_PICKS}
    tokens = {name: Choice(group, dict.fromkeys(electives[:count], 1)).token for name, count in counts.items()}
    print(0, flush=True)
    for name in map(str.strip, sys.stdin):
        began = time.process_time()
        if (status := client.get(SITE + REQUESTS[name].format(**tokens)).status_code) != 200:
            sys.exit(f"{name} answered {status}.")
        print(1000 * (time.process_time() - began), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("file", type=Path, nargs="?", default=CHECKOUT / "tests" / "data" / "university.json")
    parser.add_argument("--rounds", type=int, default=7)
    arguments = parser.parse_args()
    with TemporaryDirectory() as folder, start(CHECKOUT, arguments.file, folder, __file__) as side:
        answer_of(side)  # waits until it is ready
        print(f"{'':20}{'first ms':>10}{'median ms':>11}")
        for name in REQUESTS:
            first, *rounds = (answer_of(side, name) for _ in range(1 + arguments.rounds))
            print(f"{name:20}{first:10.0f}{median(rounds):11.0f}", flush=True)


if __name__ == "__main__":
    main()
