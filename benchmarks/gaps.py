"""The proven gaps of default runs: the mean and the largest `front_gap`, overall and per limit on changes.

python -m benchmarks.gaps tests/data/campus-a.json [MORE TERMS] [--time 60]

With `--results FOLDER`, each term's timetables are read from the file of the same name there. Only the lower bounds are
then computed, for as long as a run would give them, which compares ways of proving without the search's noise.
"""

import argparse
import json
import time
from pathlib import Path
from statistics import mean

from optimizer import Problem, Result, Session, Settings, prepare, read_problem, solve
from optimizer.clock import Clock
from optimizer.mip.lower_bounds import find_lower_bounds
from optimizer.run import Reporter, Run
from optimizer.stages import LOWER_BOUND_SHARE


class ProcessorClock(Clock):
    """Counts this process's processor time, so that other work on the machine does not change the outcome."""

    def __init__(self, seconds: float) -> None:
        super().__init__(seconds)
        self._start = time.process_time()

    @property
    def elapsed(self) -> float:
        return time.process_time() - self._start

    def part(self, seconds: float) -> Clock:
        return ProcessorClock(min(seconds, self.remaining))


def proven_again(problem: Problem, stored: Path, seconds: float) -> Result | None:
    timetables = json.loads(stored.read_bytes())["timetables"]
    run = Run(problem, Settings(time=seconds), Clock(seconds))
    run.bounds = list(dict.fromkeys(timetable["perturbation_bound"] for timetable in timetables))
    run.adopt([Session(**session) for session in timetable["sessions"]] for timetable in timetables)
    find_lower_bounds(run, ProcessorClock(LOWER_BOUND_SHARE * seconds))
    return Reporter(run).result()


def describe(name: str, result: Result) -> None:
    """Print the gaps in percent. One that is unknown counts as 100."""
    gaps: dict[int | None, list[float]] = {}
    for timetable in result.timetables:
        gap = 1 if timetable.front_gap is None else timetable.front_gap
        gaps.setdefault(timetable.perturbation_bound, []).append(100 * gap)
    every = [gap for own in gaps.values() for gap in own]
    print(f"{name}: mean {mean(every):.1f}%, largest {max(every):.1f}%, {len(result.solves)} solves")
    for bound, own in gaps.items():
        print(f"  limit {bound}:", *(f"{gap:4.1f}" for gap in own))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("terms", nargs="+", type=Path)
    parser.add_argument("--time", type=float, default=60)
    parser.add_argument("--results", type=Path)
    arguments = parser.parse_args()
    prepare()
    for path in arguments.terms:
        problem = read_problem(path.read_bytes(), path.name).problem
        if arguments.results:
            result = proven_again(problem, arguments.results / path.name, arguments.time)
        else:
            result = solve(problem, Settings(time=arguments.time))
        assert result
        describe(path.stem, result)


if __name__ == "__main__":
    main()
