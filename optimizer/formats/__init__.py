"""Reading and writing files. Every reader raises InputError, naming the place and the cause."""

from pathlib import PurePath
from typing import NamedTuple

from optimizer import limits
from optimizer.errors import InputError
from optimizer.formats.decoding import decode, load_json
from optimizer.formats.instance import dump_problem, parse_problem, problem_data
from optimizer.formats.itc import parse_itc
from optimizer.formats.timetables import check_sessions, dump_result, dump_sol, first_timetable, parse_sol
from optimizer.problem import Problem
from optimizer.text import Text, say
from optimizer.timetable import Sessions

__all__ = [
    "Reading",
    "check_sessions",
    "dump_problem",
    "dump_result",
    "dump_sol",
    "parse_problem",
    "problem_data",
    "read_problem",
    "read_timetable",
]


class Reading(NamedTuple):
    problem: Problem
    notes: list[Text]


def read_problem(data: bytes, filename: str) -> Reading:
    """An instance file, or a competition file if the name ends in .ctt or .ectt."""
    text = decode(data)
    if not text.strip():
        raise InputError.at("", say("The file is empty."))
    suffixes = PurePath(filename.lower()).suffixes
    # Windows editors add .txt to a name that they don't know.
    if {".ctt", ".ectt"} & set(suffixes[-2:]) and suffixes[-1] != ".json":
        return Reading(*parse_itc(text))
    return Reading(parse_problem(load_json(text)), [])


def read_timetable(problem: Problem, data: bytes, filename: str) -> Sessions:
    """A result file's first timetable, or a .sol file."""
    text = decode(data, limits.RESULT_BYTES)
    if filename.lower().endswith(".json") or text.lstrip().startswith("{"):
        return first_timetable(problem, load_json(text))
    return parse_sol(problem, text)
