"""Last year's timetable from a sheet of course, day, time and perhaps room."""

import unicodedata
from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple, TypeVar

from optimizer import Problem
from optimizer.errors import Fault, InputError
from optimizer.formats.decoding import shown
from optimizer.formats.faults import with_hint
from optimizer.grid import period_label
from optimizer.text import Text, say
from planning.continuity.previous_periods import Held, Previous
from planning.sheets.tables import BadValue, Cell, Row, Week, read_rows

COLUMNS = {
    "course": ("Course", "Course code", "Code", "Kurs", "Veranstaltung", "Lehrveranstaltung", "Kürzel"),
    "day": ("Day", "Weekday", "Tag", "Wochentag"),
    "time": ("Time", "Start", "Start time", "From", "Zeit", "Uhrzeit", "Beginn", "Anfang", "Von"),
    "room": ("Room", "Room code", "Raum"),
}
REQUIRED = ("course", "day", "time")
MOST_LISTED = 100

Value = TypeVar("Value")


class Reading(NamedTuple):
    previous: Previous
    skipped: list[Fault]
    """A note for each course that the term lacks. These are no error, since courses come and go."""
    notes: list[Text]


def read_previous(problem: Problem, content: bytes, filename: str) -> Reading:
    """Read each course's periods and rooms from a sheet. A room that the term lacks is passed over.

    Raises InputError with every row that cannot be read, or if no row is of use.
    """
    week = Week(problem.days, [(slot.start, slot.end) for slot in problem.slots])
    spellings = defaultdict(set)
    for course in problem.courses:
        for spelling in (course.id, course.name):
            spellings[_plain(spelling)].add(course.id)
    periods, faults = defaultdict[str, set[str]](set), list[Fault]()
    room_codes = {_plain(room.name): room.id for room in problem.rooms if room.name}
    room_codes |= {_plain(room.id): room.id for room in problem.rooms}
    rooms: dict[str, dict[str, str]] = defaultdict(dict)
    unknown: dict[str, Row] = {}
    notes: list[Text] = []
    for row in read_rows(content, filename, COLUMNS, required=REQUIRED, notes=notes):
        if not (text := _read(row, "course", Cell.as_code, faults)):
            continue
        codes = {text} if text in problem.course else spellings.get(_plain(text), set())
        if len(codes) == 1:
            days = _read(row, "day", lambda cell: week.days_in(cell.as_text()), faults)
            start = _read(row, "time", week.start, faults)
            labels = {period_label(day, start or "") for day in days or ()}
            periods[min(codes)] |= labels
            if row["room"] and (room := room_codes.get(_plain(_read(row, "room", Cell.as_text, []) or ""))):
                rooms[min(codes)] |= dict.fromkeys(labels, room)
        elif codes:
            cause = say(
                "Several courses are called “%(name)s”. Write one of their codes: %(codes)s.",
                name=shown(text),
                codes=", ".join(sorted(codes)[:10]),
            )
            faults.append(row.fault("course", cause))
        else:
            unknown.setdefault(text, row)
        if len(faults) >= MOST_LISTED:
            break
    skipped = [_unknown(problem, text, row) for text, row in list(unknown.items())[:MOST_LISTED]]
    if faults or not periods:
        raise InputError(faults or [Fault("", say("The file names no course of this term.")), *skipped])
    previous = {}
    for code, own in periods.items():
        starts = tuple(_starts(problem, code, own))
        used = tuple(dict.fromkeys(rooms[code][start] for start in starts if start in rooms[code]))
        previous[code] = Held(starts, used or problem.course[code].previous_rooms)
    return Reading(previous, skipped, notes)


def _plain(text: str) -> str:
    """Normalise a name, so that case, kinds of space and ways to encode an accent do not matter.

    Punctuation is kept, because course 1.10 is not course 11.0.
    """
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def _read(row: Row, key: str, parse: Callable[[Cell], Value], faults: list[Fault]) -> Value | None:
    try:
        if not row[key]:
            raise BadValue(say("This cell is empty."))
        return parse(row[key])
    except BadValue as bad:
        faults += [row.fault(key, cause) for cause in bad.causes]
        return None


def _unknown(problem: Problem, text: str, row: Row) -> Fault:
    cause = say("This term has no course “%(code)s”.", code=shown(text))
    return row.fault("course", with_hint(cause, text, problem.course))


def _starts(problem: Problem, code: str, periods: set[str]) -> list[str]:
    """Return the periods in which the course's sessions start.

    More periods than sessions mean that a long session has a row for each of its slots, of which only the first counts.
    """
    course, grid = problem.course[code], problem.grid
    length = course.length if len(periods) > course.sessions else 1
    starts: list[int] = []
    for period in sorted(grid.numbers(periods)):
        if not starts or period >= starts[-1] + length or grid.day(period) != grid.day(starts[-1]):
            starts.append(period)
    return [grid.labels[period] for period in starts]
