"""The processor time of public pages, feeds and PDF files, in this checkout and in an earlier release, in one run.

    python -m benchmarks.published FOLDER_OR_COMMIT [FILE] [--rounds 15]

Each side is a process with a temporary SQLite database, and they take turns. Requests are made in-process, by a visitor
who is not signed in. The whole term's PDF is repeated only once. The default file is university.json. Its sessions are
dealt out over periods and rooms, because showing a timetable costs the same whether or not it is valid.
"""

import argparse
import json
import subprocess
import sys
import time
from contextlib import ExitStack
from io import StringIO
from itertools import cycle
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import django
from django.core.management import call_command
from django.test import Client

CHECKOUT = Path(__file__).resolve().parents[1]
REQUESTS = ("grid", "feed", "feed, 304", "PDF of one week", "PDF of all curricula")


def publish(file: str) -> dict[str, str]:
    """Publish the term, and return the address of each of the `REQUESTS`."""
    django.setup()
    call_command("migrate", verbosity=0)
    call_command("import_term", "measured", file, stdout=StringIO())
    # Models can be imported only once Django is set up.
    from optimizer import Session
    from planning.publishing.freezing import freeze
    from planning.publishing.models import Publication
    from planning.terms.data import problem_of, term_data
    from planning.terms.models import Term

    Term.objects.update(starts_on="2026-10-12", ends_on="2027-02-05")
    term = Term.objects.get()
    problem = problem_of(term)
    rooms, starts = cycle(problem.rooms), cycle(range(problem.grid.size))
    sessions = [
        Session(c.id, problem.grid.labels[next(s for s in starts if problem.grid.fits(s, c.length))], next(rooms).id)
        for c in problem.courses
        for _ in range(c.sessions)
    ]
    freeze(term, term_data(term), sessions, None).save()
    Publication.objects.create(term=term, public=True)
    curriculum, page = term.curricula.earliest("code"), "/timetables/measured/"
    feed, pdf = f"{page}curriculum/{curriculum.pk}.ics", f"{page}timetable.pdf?by=curriculum"
    addresses = (f"{page}?by=curriculum&of={curriculum.code}", feed, feed, f"{pdf}&of={curriculum.code}", pdf)
    return dict(zip(REQUESTS, addresses, strict=True))


def serve(file: str) -> None:
    """Runs with one side's code on the path, and answers each request's name with its milliseconds."""
    addresses, client, tags = publish(file), Client(SERVER_NAME="localhost"), dict[str, str]()
    client.get("/timetables/")  # loads the views
    print(0, flush=True)
    for name in map(str.strip, sys.stdin):
        address, conditional = addresses[name], name.endswith("304")
        began = time.process_time()
        response = client.get(address, headers={"If-None-Match": tags[address]} if conditional else {})
        took = time.process_time() - began
        if response.status_code != (304 if conditional else 200):
            sys.exit(f"{address} answered {response.status_code}.")
        tags[address] = response.get("ETag", "")
        print(1000 * took, flush=True)


def answer_of(side: "subprocess.Popen[str]", request: str = "") -> float:
    assert side.stdin and side.stdout
    if request:
        print(request, file=side.stdin, flush=True)
    return float(json.loads(side.stdout.readline() or sys.exit("One side has stopped.")))


def main() -> None:
    # The release's side loads this file too, and has no such modules.
    from benchmarks.beside_release import release_tree
    from benchmarks.saving import start

    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("release", metavar="FOLDER_OR_COMMIT")
    parser.add_argument("file", type=Path, nargs="?", default=CHECKOUT / "tests" / "data" / "university.json")
    parser.add_argument("--rounds", type=int, default=15)
    arguments = parser.parse_args()
    with ExitStack() as stack:
        scratch, *folders = (stack.enter_context(TemporaryDirectory()) for _ in range(3))
        trees = zip((release_tree(arguments.release, Path(scratch)), CHECKOUT), folders, strict=True)
        sides = [stack.enter_context(start(tree, arguments.file, folder, __file__)) for tree, folder in trees]
        for side in sides:
            answer_of(side)  # waits until it is ready
        print(f"{'repeated: medians':22}{'release ms':>11}{'checkout ms':>13}{'ratio':>8}{'ratio of the first':>20}")
        for request in REQUESTS:
            repeats = 1 if request == REQUESTS[-1] else arguments.rounds
            first, *rounds = ([answer_of(side, request) for side in sides] for _ in range(1 + repeats))
            old, new = map(median, zip(*rounds, strict=True))
            print(f"{request:22}{old:11.1f}{new:13.1f}{new / old:8.4f}{first[1] / first[0]:20.2f}", flush=True)


if __name__ == "__main__":
    main()
