"""The options of the command line, and the settings that they stand for."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from pathlib import Path
from typing import get_args

from pydantic import ValidationError

from optimizer.errors import Fault, InputError
from optimizer.formats.faults import flaws_of
from optimizer.settings import Bound, Engine, Settings
from optimizer.text import say

_TERM = "a term: .json, .fet, .ctt or .ectt"
_EXIT_CODES = (
    "Exit codes: 0 done; 1 the scored timetable breaks a rule; 2 bad input; 3 proven impossible; "
    "4 nothing found in time."
)


def parser() -> ArgumentParser:
    main = ArgumentParser(prog="python -m optimizer", description="Fairweek's timetable optimizer.", epilog=_EXIT_CODES)
    commands = main.add_subparsers(dest="command", required=True)

    solve = commands.add_parser("solve", help="find the fronts, or one weighted timetable", epilog=_EXIT_CODES)
    add = solve.add_argument
    add("file", type=Path, metavar="FILE", help=_TERM)
    add("--out", type=Path, required=True, help="a .json result file, or one timetable as .fet or .sol")
    add("--time", type=float, metavar="S", help="seconds for the whole solve (default 60)")
    add("--moves", type=int, metavar="N", help="a repeatable budget of search moves, instead of --time")
    add("--seed", type=int, metavar="N", help="default 0")
    add("--threads", type=int, metavar="N", help="default: all cores")
    add("--bounds", type=_bounds, metavar="11,13,none", help="limits on sessions that leave their previous period")
    add("--points", type=int, metavar="N", help="timetables per bound (default 10)")
    add("--weighted", type=_weights, metavar="L,S", help="one timetable that minimises L x lecturers + S x students")
    add("--first", action="store_true", help="stop at the first valid timetable")
    add("--partial", action="store_true", help="if there is no timetable, write what could be placed to a .json OUT")
    add("--engine", choices=get_args(Engine), help="default: search")
    add("--gap", type=float, help="MIP engines: end a solve within this share of the optimum (default 0.05)")
    add("--time-per-solve", type=float, metavar="S", help="MIP engines: the limit for each solve")
    add("--no-warm-start", dest="warm_start", action="store_false", help="MIP engines: skip the first short search")

    score = commands.add_parser("score", help="check a timetable and count its costs", epilog=_EXIT_CODES)
    score.add_argument("file", type=Path, metavar="FILE", help=_TERM)
    score.add_argument("timetable", type=Path, metavar="TIMETABLE", help="a result file, a .sol file, or FET's")

    convert = commands.add_parser("convert", help="write a term as an instance file", epilog=_EXIT_CODES)
    convert.add_argument("file", type=Path, metavar="FILE", help=_TERM)
    convert.add_argument("--out", type=Path, required=True, help="a .json instance file")

    for command in (solve, score, convert):
        command.add_argument(
            "--skip-unsupported",
            action="store_true",
            help="go on without those hard constraints of a FET file that no rule can express",
        )
    return main


def settings_of(arguments: Namespace) -> Settings:
    given = {key: value for key, value in vars(arguments).items() if key in Settings.model_fields and value is not None}
    try:
        settings = Settings(**given)
    except ValidationError as error:
        raise InputError(Fault(f"--{path[0]}".replace("_", "-"), cause) for path, cause in flaws_of(error)) from None
    if settings.moves and settings.engine != "search":
        raise InputError.at("--moves", say("Only the search counts moves. Use --time."))
    return settings


def _bounds(text: str) -> list[Bound]:
    try:
        return [None if word.strip().lower() == "none" else int(word) for word in text.split(",")]
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is not a list such as 11,13,none") from None


def _weights(text: str) -> tuple[float, float]:
    try:
        lecturers, students = map(float, text.split(","))
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is not two numbers such as 4,1") from None
    if not lecturers and not students:
        raise ArgumentTypeError("at least one of the two weights must be above 0")
    return lecturers, students
