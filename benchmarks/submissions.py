"""Lecturers submit their preferences in a rush, while a run keeps the machine busy.

    python -m benchmarks.submissions [FOLDER_OR_COMMIT] [--postgres postgres://user@host/postgres] [--many 1000]

On SQLite, and on PostgreSQL if a server is given, 100 lecturers of campus-a submit at the same moment: once with this
checkout, and once with the release if one is named. With the checkout, `--many` lecturers of `university` follow,
100 at a time. A wait lasts until the confirmation page has arrived. It fails if the checkout misses a target.
Run nothing else meanwhile.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from benchmarks.beside_release import release_tree
from benchmarks.search import CHECKOUT

DATA = CHECKOUT / "tests" / "data"
SHARE_OF_RELEASE = 1 / 5
HEALTH_SECONDS = 2
PATIENCE = {"checkout": 60, "release": 25}
"""After these seconds a lecturer gives up. That bounds the release's turn, and can only flatter its median."""

Figures = dict[str, Any]


def rush(side: str, tree: Path, database_url: str, rushes: list[tuple[str, int]]) -> list[Figures]:
    request = {"patience": PATIENCE[side], "rushes": [(str(DATA / f"{name}.json"), count) for name, count in rushes]}
    own = {"PYTHONPATH": str(tree), "DATABASE_URL": database_url, "FAIRWEEK_CHECK_INDEXES": "0"}
    # The compiled search is kept from one call to the next, in a folder for each version of it.
    environment = {"NUMBA_CACHE_DIR": str(CHECKOUT / "data" / "compiled")} | os.environ | own
    command = [sys.executable, "-P", CHECKOUT / "benchmarks" / "submission_rush.py", json.dumps(request)]
    # On Ctrl-C, `subprocess.run` would kill the script before it has stopped its server and worker.
    with subprocess.Popen(command, cwd=tree, env=environment, stdout=subprocess.PIPE, text=True) as script:
        printed, _ = script.communicate()
    if script.returncode:
        sys.exit(f"The {side}'s turn has failed.")
    return [json.loads(line) for line in printed.splitlines()]


def report(label: str, figures: Figures) -> None:
    lost = "not counted" if figures["lost"] is None else figures["lost"]
    print(
        f"{label}, {figures['submissions']} on {figures['term']}",
        f"median {figures['median']:.1f} s, slowest {figures['slowest']:.1f} s",
        f"slowest /health/ {figures['health']:.2f} s, {figures['unhealthy']} not ok",
        f"unconfirmed {figures['unconfirmed']}, lost answers {lost}, run going throughout: {figures['run_going']}",
        sep=" | ",
        flush=True,
    )


def compare(database: str, url: str, release: Path | None, many: int) -> bool:
    """Print the figures for one database, and return whether the checkout meets every target."""
    new = rush("checkout", CHECKOUT, url, [("campus-a", 100), *([("university", max(100, many))] if many else [])])
    for figures in new:
        report(f"{database}, checkout", figures)
    faults = any(figures[key] for figures in new for key in ("unconfirmed", "lost", "unhealthy"))
    met = not faults and all(figures["run_going"] and figures["health"] <= HEALTH_SECONDS for figures in new)
    if release:
        [old] = rush("release", release, url, [("campus-a", 100)])
        report(f"{database}, release", old)
        share = new[0]["median"] / old["median"]
        print(f"{database}: the median wait is {share:.0%} of the release's", flush=True)
        met = met and share < SHARE_OF_RELEASE
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("release", metavar="FOLDER_OR_COMMIT", nargs="?")
    parser.add_argument("--postgres", metavar="URL", default=os.environ.get("DATABASE_URL"), help="or DATABASE_URL")
    parser.add_argument("--many", type=int, default=1000, help="submissions on university; 0 leaves them out")
    arguments = parser.parse_args()
    databases = {"SQLite": ""} | ({"PostgreSQL": arguments.postgres} if arguments.postgres else {})
    with tempfile.TemporaryDirectory() as scratch:
        release = release_tree(arguments.release, Path(scratch)) if arguments.release else None
        met = [compare(database, url, release, arguments.many) for database, url in databases.items()]
    print("Every target is met." if all(met) else "A target is missed.")
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
