"""How long it takes to rate every period for a session that is picked up in the editor.

    python -m benchmarks.rating tests/data/campus-a.json
    python -m benchmarks.rating tests/data/faculty.json tests/data/faculty-timetable.json

Each session of the given timetable, or else of an optimised one, is rated once, from scratch, as in a request.
"""

import statistics
import sys
import time
from pathlib import Path

from optimizer import Settings, read_problem, solve
from optimizer.formats import read_timetable
from optimizer.rating import Rater


def main(path: Path, timetable: Path | None = None) -> None:
    problem = read_problem(path.read_bytes(), path.name).problem
    if timetable:
        sessions = read_timetable(problem, timetable.read_bytes(), timetable.name)
    else:
        sessions = solve(problem, Settings(moves=200_000, threads=1, weighted=(5, 1))).timetables[0].sessions
    times = []
    for held in sessions:
        began = time.perf_counter()
        Rater(problem, sessions).to_every_period(held)
        times.append(1000 * (time.perf_counter() - began))
    print(f"{path.stem}: {problem.grid.size} periods for each of {len(sessions)} sessions")
    print(f"median {statistics.median(times):.0f} ms, slowest {max(times):.0f} ms")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
