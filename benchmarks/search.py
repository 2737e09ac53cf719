"""Quality against time, moves per second and peak memory, for each instance, time, engine and seed.

    python -m benchmarks.search FOLDER_OR_FILE... [--times 10,60] [--seeds 3] [--engines search,cpsat]

Each solve is a process of its own, started as a user would start it, so run nothing else meanwhile. A competition
file is solved with --weighted 1,1. Fronts are compared with the reference.json beside the instance, if it has an
entry, and else with the best of all the runs. Any further options go to `python -m optimizer solve`.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from itertools import product
from pathlib import Path
from statistics import mean
from time import perf_counter
from typing import NamedTuple

from optimizer import Result
from optimizer.fronts import Point, hypervolume, nadir_of

Fronts = dict[str, list[Point]]

CHECKOUT = Path(__file__).resolve().parent.parent


class Trial(NamedTuple):
    result: Result | None
    megabytes: float
    seconds: float
    """This is the time of the whole command."""

    @property
    def speed(self) -> float:
        """The moves per second."""
        return self.result.moves / self.result.seconds if self.result else 0

    @property
    def fronts(self) -> Fronts:
        fronts: Fronts = {}
        for timetable in self.result.timetables if self.result else ():
            fronts.setdefault(str(timetable.perturbation_bound), []).append((timetable.lecturers, timetable.students))
        return fronts


def _environment(tree: Path) -> dict[str, str]:
    """Make a child process import the optimizer in `tree`, compiled as users get it."""
    return {**os.environ, "PYTHONPATH": str(tree), "FAIRWEEK_CHECK_INDEXES": "0"}


def prepare(tree: Path = CHECKOUT) -> str:
    """Compile the search, and return the folder that it was imported from.

    This takes a process of its own, because a child's peak memory counts what its parent held.
    """
    command = [sys.executable, "-c", "import optimizer; optimizer.prepare(); print(*optimizer.__path__)"]
    return subprocess.check_output(command, cwd=tree, env=_environment(tree), text=True).strip()


def run(instance: Path, options: list[str], keep: Path | None = None, tree: Path = CHECKOUT) -> Trial:
    with tempfile.TemporaryDirectory() as folder:
        out = (keep or Path(folder)).resolve() / f"{instance.stem}{''.join(options)}.json"
        command = [sys.executable, "-m", "optimizer", "solve", str(instance.resolve()), "--out", str(out), *options]
        began = perf_counter()
        process = subprocess.Popen(
            command, cwd=tree, env=_environment(tree), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds = perf_counter() - began
        megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
        return Trial(None if status else Result.model_validate_json(out.read_bytes()), megabytes, seconds)


def reference_for(instance: Path, trials: list[Trial]) -> Fronts:
    path = instance.with_name("reference.json")
    known = json.loads(path.read_text()).get(instance.stem, {}) if path.exists() else {}
    fronts = {bound: [(a, b) for a, b in points] for bound, points in known.get("fronts", {}).items()}
    for trial in [] if fronts else trials:
        for bound, points in trial.fronts.items():
            fronts.setdefault(bound, []).extend(points)
    return fronts


def hypervolume_shares(trials: list[Trial], reference: Fronts) -> list[float]:
    """Return each front's hypervolume as a share of the reference front's, both against the reference's nadir."""
    nadir = nadir_of(point for points in reference.values() for point in points)
    return [
        hypervolume(trial.fronts.get(bound, []), nadir) / whole
        for trial, (bound, points) in product(trials, reference.items())
        if (whole := hypervolume(points, nadir))
    ] or [1.0]


def quality(trials: list[Trial], reference: Fronts, weighted: str | None) -> str:
    if not all(trial.result for trial in trials):
        return f"{sum(not trial.result for trial in trials)} of {len(trials)} runs found no timetable"
    if weighted:
        a, b = map(float, weighted.split(","))
        costs = [a * x + b * y for trial in trials for front in trial.fronts.values() for x, y in front]
        return f"cost {mean(costs):,.1f} (worst {max(costs):,.1f})"
    shares = hypervolume_shares(trials, reference)
    return f"hypervolume {mean(shares):.3f} (lowest {min(shares):.3f})"


def benchmark(instance: Path, arguments: argparse.Namespace, more: list[str]) -> None:
    weighted = arguments.weighted or (None if instance.suffix == ".json" else "1,1")
    more = [*more, "--weighted", weighted] if weighted else more
    trials = {
        (engine, time): [
            run(instance, ["--engine", engine, "--time", time, "--seed", str(seed), *more], arguments.keep)
            for seed in range(arguments.seeds)
        ]
        for engine, time in product(arguments.engines.split(","), arguments.times.split(","))
    }
    reference = reference_for(instance, [trial for own in trials.values() for trial in own])
    for (engine, time), own in trials.items():
        speed = mean(trial.speed for trial in own)
        memory = max(trial.megabytes for trial in own)
        figures = (quality(own, reference, weighted), f"{speed / 1e6:.1f} million moves/s", f"{memory:.0f} MB")
        print(instance.stem, engine, f"{time} s", *figures, sep=" | ", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("paths", type=Path, nargs="+")
    parser.add_argument("--times", default="10,60")
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--engines", default="search")
    parser.add_argument("--weighted", metavar="L,S")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="where to leave the result files")
    arguments, more = parser.parse_known_args()
    prepare()
    for path in arguments.paths:
        for instance in sorted(path.iterdir()) if path.is_dir() else [path]:
            if instance.suffix in (".json", ".ctt", ".ectt") and instance.name != "reference.json":
                benchmark(instance, arguments, more)


if __name__ == "__main__":
    main()
