"""The time to a first timetable, for Fairweek and for FET's own `fet-cl`, in one run.

    python -m benchmarks.beside_fet FILE.fet... [--time 300] [--seeds 3]

Both programs are started as a user would start them, one after the other, so the times include start-up, reading and
writing. FET writes no HTML. A run that finds nothing counts with all the time that it took. Run nothing else meanwhile.
"""

import argparse
import subprocess
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from benchmarks.search import prepare, run

GRACE = 5
"""FET can run past its own limit, so it is stopped so many seconds after that."""


class Attempt(NamedTuple):
    seconds: float
    solved: bool

    def __str__(self) -> str:
        return f"{self.seconds:.1f}" if self.solved else f"none in {self.seconds:.0f}"


def with_fet(file: Path, seconds: int, seed: int) -> Attempt:
    with tempfile.TemporaryDirectory() as folder:
        command = ["fet-cl", f"--inputfile={file}", f"--outputdir={folder}", f"--timelimitseconds={seconds}"]
        command += [f"--randomseeds{part}={seed + 1}" for part in (10, 11, 12, 20, 21, 22)]
        command += ["--htmllevel=0", "--writetimetablesdayshorizontal=false", "--writetimetablesdaysvertical=false"]
        command += ["--writetimetablestimehorizontal=false", "--writetimetablestimevertical=false"]
        began, output = time.perf_counter(), ""
        with suppress(subprocess.TimeoutExpired):
            output = subprocess.run(command, capture_output=True, text=True, timeout=seconds + GRACE).stdout
        return Attempt(time.perf_counter() - began, "successful" in output)


def with_fairweek(file: Path, seconds: int, seed: int) -> Attempt:
    trial = run(file, ["--first", "--time", str(seconds), "--seed", str(seed)])
    return Attempt(trial.seconds, trial.result is not None)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", type=Path, nargs="+", metavar="FILE.fet")
    parser.add_argument("--time", type=int, default=300)
    parser.add_argument("--seeds", type=int, default=3)
    arguments = parser.parse_args()
    prepare()
    programs = {"FET": with_fet, "Fairweek": with_fairweek}
    totals = dict.fromkeys(programs, 0.0)
    for file in arguments.files:
        attempts: dict[str, list[Attempt]] = {name: [] for name in programs}
        for seed in range(arguments.seeds):
            for name, attempt in programs.items():
                attempts[name].append(attempt(file, arguments.time, seed))
                totals[name] += attempts[name][-1].seconds
        figures = (f"{name} {', '.join(map(str, own))}" for name, own in attempts.items())
        print(file.stem, *figures, sep=" | ", flush=True)
    print("Total seconds", *(f"{name} {total:.1f}" for name, total in totals.items()), sep=" | ")
    print(f"Fairweek takes {totals['Fairweek'] / totals['FET']:.2f} of FET's time.")


if __name__ == "__main__":
    main()
