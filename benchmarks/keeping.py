"""What the finishing step keeps, and how long it takes beside scoring.

    python -m benchmarks.keeping tests/data/university.json 60

A short search stands in for last year. Its rooms become the courses' `previous_rooms`, and a second search of so many
seconds follows. Each timetable on its fronts is then finished.
"""

import statistics
import sys
import time
from collections import defaultdict
from pathlib import Path

from optimizer import Problem, Settings, read_problem, score, solve
from optimizer.clock import Clock
from optimizer.run import Run, points_to_report
from optimizer.solving import prepare_stages
from optimizer.timetable import Sessions


def in_old_rooms(problem: Problem, sessions: Sessions) -> int:
    return sum(session.room in problem.course[session.course].previous_rooms for session in sessions)


def main(path: Path, seconds: float) -> None:
    problem = read_problem(path.read_bytes(), path.name).problem
    rooms: dict[str, dict[str, None]] = defaultdict(dict)
    for session in solve(problem, Settings(time=seconds / 2, weighted=(5, 1))).timetables[0].sessions:
        if session.room:
            rooms[session.course][session.room] = None
    courses = (course.model_copy(update={"previous_rooms": tuple(rooms[course.id])}) for course in problem.courses)
    problem = problem.changed(courses=tuple(courses))
    run = Run(problem, Settings(time=seconds), Clock(seconds))
    prepare_stages(run.settings)(run)
    rows = []
    for candidate in {candidate for bound in run.bounds for candidate in points_to_report(run, bound)}:
        found, began = candidate.sessions(), time.process_time()
        finished, middle = run.keeper.finished(found), time.process_time()
        score(problem, finished)
        times = middle - began, time.process_time() - middle
        rows.append((in_old_rooms(problem, found), in_old_rooms(problem, finished), *times))
    before, after, finishing, scoring = zip(*rows, strict=True)
    print(f"{path.stem}: {len(rows)} timetables of {len(found)} sessions")
    print(f"in last year's room: {statistics.mean(before):.0f} before, {statistics.mean(after):.0f} after")
    print(f"finishing all takes {sum(finishing):.1f} s, and scoring them {sum(scoring):.1f} s")
    print(f"{seconds - run.clock.seconds:.1f} s of the run's {seconds:.0f} were set aside for both")


if __name__ == "__main__":
    main(Path(sys.argv[1]), float(sys.argv[2]))
