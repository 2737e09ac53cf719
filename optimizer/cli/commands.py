"""Carries out the commands `solve` and `score`. Each returns its exit code."""

import json
import sys
from argparse import Namespace
from functools import partial
from pathlib import Path

from optimizer import formats, limits
from optimizer.cli import display, files
from optimizer.cli.arguments import settings_of
from optimizer.errors import Impossible, InputError, NothingFound, PartialTimetable
from optimizer.formats.timetables import check_fits_sol
from optimizer.problem import Problem
from optimizer.scoring import score
from optimizer.solving import prepare_stages, solve
from optimizer.text import say


def solve_command(arguments: Namespace) -> int:
    settings, out = settings_of(arguments), arguments.out
    problem = _read_problem(arguments.file)
    files.check_output(out, arguments.file, bool(settings.weighted) or settings.first)
    if settings.partial and out.suffix.lower() != ".json":
        raise InputError.at("--partial", say("A part of a timetable is written only to a .json file."))
    as_sol = out.suffix.lower() == ".sol"
    if as_sol:
        check_fits_sol(problem)
    prepare_stages(
        settings, lambda: print("Compiling the search for this machine. This happens once.", file=sys.stderr)
    )
    try:
        with display.progress() as on_progress:
            result = solve(problem, settings, on_progress=on_progress)
    except (Impossible, NothingFound) as error:
        if settings.partial and error.partial:
            _write_partial(out, error.partial)
        raise
    files.write(
        out, formats.dump_sol(problem, result.timetables[0].sessions) if as_sol else formats.dump_result(result)
    )
    for warning in result.warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    display.summary(result, settings, out, problem.has_previous)
    return 0


def _write_partial(out: Path, part: PartialTimetable) -> None:
    data = {"sessions": [session._asdict() for session in part.sessions], "unplaced": part.unplaced}
    files.write(out, json.dumps(data, ensure_ascii=False, indent=1) + "\n")
    print(f"Wrote the {len(part.sessions)} session(s) that could be placed to {out}.", file=sys.stderr)


def score_command(arguments: Namespace) -> int:
    problem = _read_problem(arguments.file)
    sessions = files.read(arguments.timetable, partial(formats.read_timetable, problem), limits.RESULT_BYTES)
    scored = score(problem, sessions)
    report = {
        "broken": [violation.describe() for violation in scored.violations],
        "criteria": scored.criteria,
        "lecturers": scored.lecturers,
        "students": scored.students,
        "perturbations": scored.perturbations,
    }
    print(json.dumps(report, indent=1))
    return 1 if scored.violations else 0


def _read_problem(path: Path) -> Problem:
    problem, notes = files.read(path, formats.read_problem)
    for note in notes:
        print(f"Note: {note}", file=sys.stderr)
    return problem
