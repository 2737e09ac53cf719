"""Instance files."""

import json
from typing import Any

from pydantic import ValidationError

from optimizer.errors import InputError
from optimizer.fields import Part
from optimizer.formats.consistency import inconsistencies
from optimizer.formats.decoding import shown
from optimizer.formats.faults import flaws_of, refuse
from optimizer.problem import INSTANCE_FORMAT, Problem
from optimizer.records import Course, Curriculum, Lecturer, PeriodGroup, Room, Slot
from optimizer.rules import RULE_TYPES
from optimizer.text import say

_RECORDS: list[type[Part]] = [Problem, Slot, Room, Lecturer, Course, Curriculum, PeriodGroup, *RULE_TYPES.values()]
_KEYS = [key for record in _RECORDS for key in record.model_fields]


def parse_problem(data: Any) -> Problem:
    """The problem in an instance file's JSON data. Raises InputError."""
    if not isinstance(data, dict):
        raise InputError.at("", say("An instance file is one JSON object, in curly brackets."))
    if data.get("format") != INSTANCE_FORMAT:
        found = shown(data.get("format"))
        raise InputError.at(
            "format", say("Expected “%(wanted)s”, not “%(found)s”.", wanted=INSTANCE_FORMAT, found=found)
        )
    try:
        problem = Problem.model_validate(data)
    except ValidationError as error:
        refuse(data, flaws_of(error, _KEYS))
        raise
    refuse(data, inconsistencies(problem))
    return problem


def problem_data(problem: Problem) -> dict[str, Any]:
    """The problem as an instance file's JSON data, without defaults other than each course's kind and sessions."""
    data = problem.model_dump(mode="json", exclude_defaults=True)
    for course, entry in zip(problem.courses, data["courses"], strict=True):
        entry.update(kind=course.kind, sessions=course.sessions)
    return _whole_numbers(data)


def dump_problem(problem: Problem) -> str:
    return json.dumps(problem_data(problem), ensure_ascii=False, indent=1) + "\n"


def _whole_numbers(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _whole_numbers(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_whole_numbers(item) for item in value]
    return int(value) if isinstance(value, float) and value.is_integer() else value
