"""Reading and writing files. Every reader raises InputError, naming the place and the cause."""

from pathlib import PurePath
from typing import NamedTuple
from xml.etree.ElementTree import Element

from optimizer import limits
from optimizer.errors import InputError
from optimizer.formats.decoding import decode, load_json, shown
from optimizer.formats.fet import read_fet, read_fet_timetable, write_fet
from optimizer.formats.instance import dump_problem, parse_problem, problem_data
from optimizer.formats.itc import parse_itc
from optimizer.formats.timetables import check_sessions, dump_result, dump_sol, first_timetable, parse_sol
from optimizer.formats.xml import load_xml, root_name
from optimizer.problem import Problem
from optimizer.text import Text, say
from optimizer.timetable import Sessions

__all__ = [
    "Reading",
    "check_sessions",
    "dump_problem",
    "dump_result",
    "dump_sol",
    "is_fet",
    "parse_problem",
    "problem_data",
    "read_problem",
    "read_timetable",
    "write_fet",
]


class Reading(NamedTuple):
    problem: Problem
    notes: list[Text]


def read_problem(data: bytes, filename: str, *, skip_unsupported: bool = False) -> Reading:
    """An instance file, a FET file, or a competition file if the name ends in .ctt or .ectt.

    A FET file with hard constraints that no rule can express raises Unsupported. With `skip_unsupported` they are left
    out, and the notes name them.
    """
    text = _text_of(data)
    if not text:
        raise InputError.at("", say("The file is empty."))
    if is_fet(data):
        return Reading(*read_fet(_xml_of(text, "fet"), skip_unsupported)[:2])
    suffixes = PurePath(filename.lower()).suffixes
    # Windows editors add .txt to a name that they don't know.
    if {".ctt", ".ectt"} & set(suffixes[-2:]) and suffixes[-1] != ".json":
        return Reading(*parse_itc(text))
    return Reading(parse_problem(load_json(text)), [])


def read_timetable(problem: Problem, data: bytes, filename: str, *, fet_file: bytes | None = None) -> Sessions:
    """A result file's first timetable, a .sol file, or one of FET's if the problem was read from `fet_file`."""
    text = _text_of(data, limits.RESULT_BYTES)
    if text.lstrip().startswith("<"):
        root = _xml_of(text, "fet", "Activities_Timetable")
        if fet_file is None:
            raise InputError.at("", say("A timetable from FET can be read only together with its FET file."))
        return read_fet_timetable(read_fet(_xml_of(decode(fet_file), "fet"), skip_unsupported=True), root)
    if filename.lower().endswith(".json") or text.lstrip().startswith("{"):
        return first_timetable(problem, load_json(text))
    return parse_sol(problem, text)


def is_fet(data: bytes) -> bool:
    """Tell whether `read_problem` takes the file for FET's. It does so with all XML, whatever the file's name."""
    return data.lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<")


def _text_of(data: bytes, limit: int = limits.FILE_BYTES) -> str:
    if data.startswith(b"%PDF-"):
        raise InputError.at("", say("This is a PDF document. Use the file that it was made from."))
    text = decode(data, limit)
    return text if text.strip() else ""


def _xml_of(text: str, *roots: str) -> Element:
    text = text.lstrip()
    if (name := root_name(text)) in roots:
        return load_xml(text)
    if name.lower() == "html":
        cause = say("This is a web page, not a FET file.")
    elif name.endswith("_Timetable"):
        cause = say("This is one of the timetables that FET writes. Use the file whose name ends in .fet.")
    else:
        cause = say("This is XML of another kind than FET’s: it begins with <%(name)s>.", name=shown(name))
    raise InputError.at("", cause)
