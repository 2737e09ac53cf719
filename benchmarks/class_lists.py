"""The time and memory that importing a large class list takes.

    python -m benchmarks.class_lists --rows 26000

It writes a fictional list with a row for each date and 36 columns, as CSV and as a workbook. `import_classes` reads
each in a process of its own, into a temporary SQLite database.
"""

import argparse
import csv
import json
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from datetime import date, timedelta
from itertools import count, islice
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from openpyxl import Workbook

HEADERS = ["Date", "Day", "Start", "End", "Module", "Title", "Type", "Group", "Lecturer", "Room", "Enrolled"]
COLUMNS = 36
WEEKS = [week for week in range(15) if week != 6]


def rows() -> Iterator[list[str]]:
    """Times, lecturers and rooms are drawn at random, so there are many clashes. One date in 50 has another room."""
    rng = Random(0)
    for number in count():
        weekday, start = rng.randrange(5), rng.randrange(8 * 60, 21 * 60, 30)
        times = [f"{minutes // 60:02}:{minutes % 60:02}:00" for minutes in (start, start + rng.choice([90, 90, 120]))]
        what = [f"M{number // 3:04}", f"Fictional module {number // 3}", ["Lecture", "Lab", "Seminar"][number % 3]]
        lecturer, room, size = f"Person {rng.randrange(700)}", rng.randrange(150), str(rng.randrange(10, 200))
        for week in rng.choice([WEEKS, WEEKS, WEEKS, WEEKS[:7], WEEKS[7:], WEEKS[::2], [rng.choice(WEEKS)]]):
            day = date(2027, 1, 11) + timedelta(weekday, weeks=week)
            place = f"R{rng.randrange(150) if rng.random() < 0.02 else room:03}"
            others = [rng.choice(["yes", "no", str(number)]) for _ in range(COLUMNS - len(HEADERS))]
            yield [f"{day:%d/%m/%Y}", f"{day:%a}", *times, *what, f"G{number // 9:03}", lecturer, place, size, *others]


def measure(env: dict[str, str], *command: str) -> str:
    began = time.perf_counter()
    with subprocess.Popen([sys.executable, "manage.py", *command], env=env, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"{command[0]} failed.")
    seconds = usage.ru_utime + usage.ru_stime
    return f"{time.perf_counter() - began:.1f} s, {seconds:.1f} s of processor time, {usage.ru_maxrss / 1024:.0f} MB"


def main(size: int) -> None:
    lines = [[*HEADERS, *(f"Extra {number}" for number in range(COLUMNS - len(HEADERS)))], *islice(rows(), size)]
    with TemporaryDirectory() as name:
        folder = Path(name)
        env = os.environ | {"FAIRWEEK_DATA": name, "DATABASE_URL": "", "REDIS_URL": "", "FAIRWEEK_URL": ""}
        with (folder / "list.csv").open("w", newline="") as stream:
            csv.writer(stream).writerows(lines)
        workbook = Workbook(write_only=True)
        sheet = workbook.create_sheet()
        for line in lines:
            sheet.append(line)
        workbook.save(folder / "list.xlsx")
        del lines  # A child's peak memory starts from its parent's.
        measure(env, "migrate")
        for kind in ("csv", "xlsx"):
            print(
                f"{size} rows as {kind}:",
                measure(env, "import_classes", kind, str(folder / f"list.{kind}")),
                flush=True,
            )
        measure(env, "export_timetable", "csv", "--out", str(folder / "out.json"))
        print("Weekly meetings:", len(json.loads((folder / "out.json").read_text())))
        print("Export as csv:", measure(env, "export_timetable", "csv", "--out", str(folder / "out.csv")))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--rows", type=int, default=26_000)
    main(parser.parse_args().rows)
