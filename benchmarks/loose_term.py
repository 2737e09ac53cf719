"""The time and memory that the first timetable of a very large but easy term takes.

    python -m benchmarks.loose_term [--courses 5000] [--seeds 3]

The term has 7 days of 32 slots and two sessions per course. Each lecturer has four courses and each curriculum eight,
and the rooms are about a third full. The time is that of the whole command, with start-up, reading and writing.
"""

import argparse
import json
import random
import tempfile
from pathlib import Path
from typing import Any

from benchmarks.search import prepare, run

DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
SLOTS = 32
SIZES = [20, 30, 40, 60, 100, 200]


def _time(slot: int) -> str:
    return f"{6 + slot // 2:02}:{30 * (slot % 2):02}"


def loose_term(courses: int, seed: int) -> dict[str, Any]:
    chance = random.Random(seed)
    rooms = max(len(SIZES), 3 * 2 * courses // (len(DAYS) * SLOTS))
    codes = [f"C{number}" for number in range(courses)]
    shuffled = chance.sample(codes, courses)
    return {
        "format": "timetable-instance/1",
        "days": DAYS,
        "slots": [{"start": _time(slot), "end": _time(slot + 1)} for slot in range(SLOTS)],
        "rooms": [{"id": f"R{number}", "seats": SIZES[number % len(SIZES)]} for number in range(rooms)],
        "lecturers": [{"id": f"L{number}"} for number in range(1 + courses // 4)],
        "courses": [
            {"id": code, "seats": chance.choice(SIZES), "sessions": 2, "lecturers": [f"L{number // 4}"]}
            for number, code in enumerate(codes)
        ],
        "curricula": [{"id": f"K{first}", "mandatory": shuffled[first : first + 8]} for first in range(0, courses, 8)],
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--courses", type=int, default=5000)
    parser.add_argument("--seeds", type=int, default=3)
    arguments = parser.parse_args()
    prepare()
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(arguments.seeds):
            file = Path(folder, "loose.json")
            file.write_text(json.dumps(loose_term(arguments.courses, seed)))
            trial = run(file, ["--first", "--seed", str(seed)])
            outcome = "valid" if trial.result else "NO TIMETABLE"
            print(f"seed {seed}: {outcome}, {trial.seconds:.1f} s, {trial.megabytes:.0f} MB", flush=True)


if __name__ == "__main__":
    main()
