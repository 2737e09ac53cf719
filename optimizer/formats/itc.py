"""The .ctt and .ectt files of the International Timetabling Competition 2007, track 3, in formulation UD2."""

import re
from typing import Any, NamedTuple

from optimizer import limits
from optimizer.criteria import DEFAULT_WEIGHTS
from optimizer.errors import Fault, InputError
from optimizer.formats.decoding import line, shown
from optimizer.formats.instance import parse_problem
from optimizer.grid import Grid
from optimizer.problem import INSTANCE_FORMAT, Problem
from optimizer.text import Text, say

DAY_NAMES = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
WEIGHTS = dict.fromkeys(DEFAULT_WEIGHTS, 0) | {
    "over_capacity": 1,
    "too_few_days": 5,
    "isolated_period": 2,
    "extra_room": 1,
}
_SECTIONS = ("COURSES", "ROOMS", "CURRICULA", "UNAVAILABILITY_CONSTRAINTS", "ROOM_CONSTRAINTS")


class Row(NamedTuple):
    number: int
    words: tuple[str, ...]

    def error(self, cause: Text) -> InputError:
        return InputError.at(line(self.number), cause)

    def expect(self, *counts: int) -> None:
        if len(self.words) not in counts:
            raise self.error(say("Expected %(wanted)s values, not %(found)s.", wanted=counts[0], found=len(self.words)))

    def whole(self, position: int, low: int = 0, high: int = limits.NUMBER) -> int:
        word = self.words[position] if position < len(self.words) else ""
        if not re.fullmatch(r"[0-9]{1,9}", word) or not low <= int(word) <= high:
            cause = say(
                "“%(value)s” is not a whole number from %(low)s to %(high)s.", value=shown(word), low=low, high=high
            )
            raise self.error(cause)
        return int(word)

    def period(self, position: int, grid: Grid) -> str:
        """The day and slot at this position, counted from 0."""
        return grid.labels[
            self.whole(position, 0, grid.days - 1) * grid.slots + self.whole(position + 1, 0, grid.slots - 1)
        ]


def rows_of(text: str) -> list[Row]:
    return [Row(number, tuple(words)) for number, raw in enumerate(text.split("\n"), 1) if (words := raw.split())]


def parse_itc(text: str) -> tuple[Problem, list[Text]]:
    """The problem, and notes on what was made up or left out."""
    header, sections = _split(text)
    days = DAY_NAMES[: header["days"].whole(0, 1, limits.DAYS)]
    slots = _slots(header["periods_per_day"].whole(0, 1, limits.SLOTS))
    courses = [_course(row) for row in sections["COURSES"]]
    _add_unavailability(courses, sections, Grid(days, [slot["start"] for slot in slots]))
    data = {
        "format": INSTANCE_FORMAT,
        "name": " ".join(header["name"].words) if "name" in header else "",
        "days": days,
        "slots": slots,
        "rooms": [_room(row) for row in sections["ROOMS"]],
        "lecturers": [{"id": code} for code in dict.fromkeys(course["lecturers"][0] for course in courses)],
        "courses": courses,
        "curricula": [_curriculum(row) for row in sections["CURRICULA"]],
        "weights": WEIGHTS,
        "soft_capacity": True,
    }
    try:
        problem = parse_problem(data)
    except InputError as error:
        raise InputError(_on_its_line(fault, sections) for fault in error.faults) from None
    notes = [say("Competition files have no day names or clock times, so these are made up.")]
    if "min_max_daily_lectures" in header or sections["ROOM_CONSTRAINTS"]:
        notes.append(
            say(
                "The file’s daily lecture limits, double lectures, buildings and room constraints are ignored, "
                "as in the competition’s formulation UD2."
            )
        )
    return problem, notes


def _split(text: str) -> tuple[dict[str, Row], dict[str, list[Row]]]:
    header: dict[str, Row] = {}
    sections: dict[str, list[Row]] = {name: [] for name in _SECTIONS}
    current = None
    ended = False
    for row in rows_of(text):
        title = "".join(row.words).upper()
        if ended:
            raise row.error(say("Nothing may follow “END.”."))
        if title in ("END.", "END"):
            ended = True
        elif title.endswith(":") and title[:-1] in sections:
            current = sections[title[:-1]]
        elif current is not None:
            current.append(row)
        else:
            key, colon, value = " ".join(row.words).partition(":")
            if not colon:
                raise row.error(say("Expected a header line such as “Days: 5”."))
            header[key.strip().lower()] = Row(row.number, tuple(value.split()))
    for key in ("Days", "Periods_per_day", "Courses", "Rooms", "Curricula"):
        if key.lower() not in header:
            raise InputError.at("", say("The header line “%(key)s:” is missing.", key=key))
    return header, _complete(header, sections)


def _complete(header: dict[str, Row], sections: dict[str, list[Row]]) -> dict[str, list[Row]]:
    """The sections without repeated lines. The header's counts show whether the file was cut short."""
    distinct = {name: list({row.words: row for row in rows}.values()) for name, rows in sections.items()}
    counted = {name.lower(): name for name in _SECTIONS[:3]}
    counted |= dict.fromkeys(("constraints", "unavailabilityconstraints"), "UNAVAILABILITY_CONSTRAINTS")
    for key, name in counted.items():
        if key in header and not len(distinct[name]) <= (stated := header[key].whole(0)) <= len(sections[name]):
            raise header[key].error(
                say(
                    "The header announces %(stated)s lines under %(section)s, but there are %(found)s.",
                    stated=stated,
                    section=name,
                    found=len(sections[name]),
                )
            )
    return distinct


def _slots(count: int) -> list[dict[str, str]]:
    minutes = 120 if count <= 6 else 60 if count <= 14 else 30
    times = [f"{8 + i * minutes // 60:02}:{i * minutes % 60:02}" for i in range(count + 1)]
    return [{"start": times[i], "end": times[i + 1]} for i in range(count)]


def _course(row: Row) -> dict[str, Any]:
    row.expect(5, 6)
    return {
        "id": row.words[0],
        "lecturers": [row.words[1]],
        "sessions": row.whole(2),
        "min_days": row.whole(3),
        "seats": row.whole(4),
        "unavailable": [],
    }


def _room(row: Row) -> dict[str, Any]:
    row.expect(2, 3)
    return {"id": row.words[0], "seats": row.whole(1)}


def _curriculum(row: Row) -> dict[str, Any]:
    row.expect(2 + row.whole(1))
    return {"id": row.words[0], "mandatory": row.words[2:]}


def _add_unavailability(courses: list[dict[str, Any]], sections: dict[str, list[Row]], grid: Grid) -> None:
    by_id = {course["id"]: course for course in courses}
    for row in sections["UNAVAILABILITY_CONSTRAINTS"]:
        row.expect(3)
        if row.words[0] not in by_id:
            raise row.error(say("There is no course “%(code)s”.", code=shown(row.words[0])))
        by_id[row.words[0]]["unavailable"].append(row.period(1, grid))


def _on_its_line(fault: Fault, sections: dict[str, list[Row]]) -> Fault:
    match fault.path:
        case (str(key), int(position), *_) if key.upper() in sections:
            return Fault(line(sections[key.upper()][position].number), fault.cause, fault.path)
    return fault
