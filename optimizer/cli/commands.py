"""Carries out the commands `solve`, `score` and `convert`. Each returns its exit code."""

import json
import sys
from argparse import Namespace
from functools import partial
from pathlib import Path

from optimizer import formats, limits
from optimizer.cli import display, files
from optimizer.cli.arguments import settings_of
from optimizer.cli.lockable import Plan, keeping_wished_limits
from optimizer.errors import Fault, Impossible, InputError, NothingFound, PartialTimetable, Unsupported
from optimizer.formats.timetables import check_fits_sol
from optimizer.problem import Problem
from optimizer.scoring import score
from optimizer.solving import prepare_stages, solve
from optimizer.text import say


def solve_command(arguments: Namespace) -> int:
    settings, out = settings_of(arguments), arguments.out
    problem, fet_file = _read_problem(arguments)
    suffix = out.suffix.lower()
    if suffix == ".fet" and not fet_file:
        raise InputError.at(f"--out {out}", say("Only a term that is read from a FET file can be written as one."))
    files.check_output(out, arguments.file, (".json", ".fet", ".sol") if fet_file else (".json", ".sol"))
    if suffix == ".fet" and not (settings.weighted or settings.first):
        settings = settings.model_copy(update={"weighted": (1.0, 1.0)})
    if suffix == ".sol" and not (settings.weighted or settings.first):
        cause = say("A .sol file holds one timetable. Add --weighted 1,1 or write a .json file.")
        raise InputError.at(f"--out {out}", cause)
    if settings.partial and suffix != ".json":
        raise InputError.at("--partial", say("A part of a timetable is written only to a .json file."))
    if suffix == ".sol":
        check_fits_sol(problem)
    prepare_stages(
        settings, lambda: print("Compiling the search for this machine. This happens once.", file=sys.stderr)
    )
    plan = keeping_wished_limits(problem, settings) if suffix == ".fet" else Plan(problem, settings, [])
    try:
        with display.progress() as on_progress:
            result = solve(plan.problem, plan.settings, starts=plan.starts, on_progress=on_progress)
    except (Impossible, NothingFound) as error:
        if settings.partial and error.partial:
            _write_partial(out, error.partial)
        raise
    if suffix == ".json":
        files.write(out, formats.dump_result(result))
    elif suffix == ".fet" and fet_file:
        files.write(out, formats.write_fet(fet_file, result.timetables[0].sessions))
    else:
        files.write(out, formats.dump_sol(problem, result.timetables[0].sessions))
    for warning in result.warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    display.summary(result, settings, out, problem.has_previous)
    return 0


def _write_partial(out: Path, part: PartialTimetable) -> None:
    data = {"sessions": [session._asdict() for session in part.sessions], "unplaced": part.unplaced}
    files.write(out, json.dumps(data, ensure_ascii=False, indent=1) + "\n")
    print(f"Wrote the {len(part.sessions)} session(s) that could be placed to {out}.", file=sys.stderr)


def score_command(arguments: Namespace) -> int:
    problem, fet_file = _read_problem(arguments)
    reader = partial(formats.read_timetable, problem, fet_file=fet_file)
    sessions = files.read(arguments.timetable, reader, limits.RESULT_BYTES)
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


def convert_command(arguments: Namespace) -> int:
    problem, _ = _read_problem(arguments)
    files.check_output(arguments.out, arguments.file, (".json",))
    files.write(arguments.out, formats.dump_problem(problem))
    print(f"Wrote {len(problem.courses)} course(s) and {len(problem.rules)} rule(s) to {arguments.out}.")
    return 0


def _read_problem(arguments: Namespace) -> tuple[Problem, bytes | None]:
    """Return the term, and the content of its file if that is FET's."""

    def read(data: bytes, filename: str) -> tuple[formats.Reading, bytes]:
        return formats.read_problem(data, filename, skip_unsupported=arguments.skip_unsupported), data

    try:
        (problem, notes), data = files.read(arguments.file, read)
    except Unsupported as error:
        hint = Fault("", say("Add --skip-unsupported to go on without these constraints."))
        raise Unsupported((*error.faults, hint)) from None
    for note in notes:
        print(f"Note: {note}", file=sys.stderr)
    return problem, data if formats.is_fet(data) else None
