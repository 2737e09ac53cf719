"""From the texts of each row to its meetings."""

import re
from collections.abc import Sequence
from functools import cache
from itertools import islice, product

from optimizer import limits
from optimizer.text import Text, say
from planning.class_lists import names
from planning.class_lists.cell_texts import BETWEEN_COLUMNS, Texts
from planning.class_lists.meetings import Meeting, Report
from planning.class_lists.schedules import ScheduleReader

MOST_MEETINGS = 300_000
MOST_GROUPS = 200
_CANCELLED = re.compile(
    r"\b(cancel\w*|abgesagt|entfallt|fallt aus|storniert|annul\w*|anulad\w*|odwolan\w*|vervallen)\b"
)
_SECTION_CODE = re.compile(r"(.*\d[A-Z]?)[-_ .]([A-Z]{0,2}\d{0,3}[A-Z]?)")
_FURTHER_ROOMS = say("It names several rooms. Only the first is booked.")


def meetings_in(rows: Sequence[Texts], report: Report, *, codes_have_sections: bool) -> list[Meeting]:
    """Return a meeting for each row and weekday. A row that gives none is left out, with the reason.

    With `codes_have_sections`, a course such as GEO-101-A is section A of the module GEO-101.
    """
    reader = ScheduleReader(rows, report)
    people = names.people_in({texts["lecturers"] for texts in rows})
    groups = _groups({texts["groups"] for texts in rows})
    rooms = names.rooms_in({texts["room"] for texts in rows})
    place_of, course_of = cache(_place), cache(_course)
    meetings: list[Meeting] = []
    failed: dict[int, Text] = {}
    for texts in rows:
        schedules = reader.read(texts)
        code, module, name, section = course_of(texts["course"], texts["name"], texts["section"], codes_have_sections)
        if not code:
            schedules = say("It names no course.")
        elif texts["status"] and _CANCELLED.search(names.words_in(texts["status"])):
            schedules = say("It is cancelled.")
        elif len(meetings) > MOST_MEETINGS:
            schedules = say("The list has more than %(limit)s meetings.", limit=MOST_MEETINGS)
        if isinstance(schedules, Text):
            failed[texts.row] = schedules
            continue
        room, location = place_of(texts["building"], texts["room"], rooms[texts["room"]])
        if room and len(rooms[texts["room"]]) > 1:
            report.remark([texts.row], _FURTHER_ROOMS)
        what = (texts.row,), code, module, name, section, _line(texts["kind"])
        who = people[texts["lecturers"]], groups[texts["groups"]], _count(texts["students"])
        for weekday, start, end, weeks, dates, is_dated, remark in schedules:
            where = room, location, _count(texts["seats"])
            meetings.append(Meeting(*what, *who, weekday, start, end, *where, weeks, dates, is_dated))
            if remark:
                report.remark([texts.row], remark)
    used = {meeting.rows[0] for meeting in meetings}
    for row, reason in failed.items():
        if row in used:
            report.remark([row], say("One of its lines is left out. %(reason)s", reason=reason))
        else:
            report.leave_out([row], reason)
    if reader.has_guessed_ends:
        report.guesses.append(
            say("A class with no end is taken to last %(count)s minutes.", count=reader.usual_minutes)
        )
    return meetings


def _line(text: str) -> str:
    return " ".join(text.split())[: limits.NAME_LENGTH]


def _count(text: str) -> int:
    """Of “25/30” and “about 25”, the first number counts."""
    match = re.search(r"(?<![-\d])\d{1,5}(?!\d)", re.sub(r"(?<=\d)[.,' ](?=\d{3}\b)", "", text)) if text else None
    return int(match[0]) if match else 0


def _course(course: str, title: str, section: str, codes_have_sections: bool) -> tuple[str, str, str, str]:
    """Return a class's code, its module's code, its name and its section."""
    course, title, section = (_line(text) if any(map(str.isalnum, text)) else "" for text in (course, title, section))
    module = course or title
    if codes_have_sections and (match := _SECTION_CODE.fullmatch(course)):
        return course, match[1], title or course, match[2]
    if not (module and section):
        return module, module, title or course, ""
    code = section if names.words_in(section).startswith(names.words_in(module) + " ") else f"{module}-{section}"
    return code, module, title or course, section


def _groups(cells: set[str]) -> dict[str, tuple[str, ...]]:
    """With a column for the degree and one for the year, each degree in a cell goes with each year."""
    parts = names.groups_in({part for cell in cells for part in cell.split(BETWEEN_COLUMNS)})
    found = {}
    for cell in cells:
        columns = [parts[part] for part in cell.split(BETWEEN_COLUMNS) if parts[part]]
        found[cell] = tuple(map(" ".join, islice(product(*columns), MOST_GROUPS))) if columns else ()
    return found


def _place(building: str, written: str, rooms: tuple[str, ...]) -> tuple[str, str]:
    """Return the room's name, or else what is shown in its place."""
    building = "" if names.is_placeholder(building) else _line(building)
    real = [room for room in rooms if not names.is_elsewhere(room)]
    if not real or names.is_elsewhere(building):
        shown = dict.fromkeys(text for text in (building, _line(written)) if any(map(str.isalnum, text)))
        return "", _line(" ".join(shown))
    has_building = f"{names.words_in(real[0])} ".startswith(f"{names.words_in(building)} ")
    return _line(real[0] if has_building else f"{building} {real[0]}"), ""
