"""Bookings in a table, with a row for each date. Rows with the same name, lecturers and curricula make one event."""

import datetime as dt
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext

from optimizer.text import Text, say
from planning.publishing.dated.events import DateValues, EventValues, check_event
from planning.publishing.dated.meeting import clock
from planning.publishing.models import Event
from planning.semester.bookings.booking import Booking, Contents, LeftOut, Line, check_count, source_of
from planning.semester.entries import Entries
from planning.sheets.tables import BadValue, Cell, Page, Row, read_rows
from planning.sheets.tables.cells import folded
from planning.sheets.tables.clocks import has_decimal_hours, span_in
from planning.sheets.tables.grammar import MIDNIGHT
from planning.sheets.tables.writing import in_german
from planning.terms.models import Room, Term

COLUMNS = {
    "name": ("Name", "Titel", "Title", "Event", "Subject", "Veranstaltung", "Bezeichnung", "Betreff"),
    "date": ("Date", "Datum", "Start date"),
    "start": ("Start", "Beginn", "From", "Start time", "Time", "Von", "Zeit", "Uhrzeit"),
    "end": ("End", "Ende", "To", "Until", "End time", "Bis"),
    "rooms": ("Room", "Raum", "Rooms", "Location", "Räume", "Ort"),
    "kind": ("Kind", "Art", "Type", "Typ"),
    "lecturers": ("Lecturers", "Lehrende", "Lecturer", "Lehrperson", "Dozent"),
    "curricula": ("Curricula", "Studiengänge", "Curriculum", "Groups", "Group", "Studiengang", "Gruppen", "Gruppe"),
    "note": ("Public note", "Öffentlicher Hinweis"),
    "cancelled": ("Cancelled", "Abgesagt", "Canceled"),
}
"""The names of each column. The first two are those of the English and the German template."""
KINDS = {
    Event.Kind.BOOKING.value: ("Booking", "Buchung"),
    Event.Kind.SEMINAR.value: ("Block seminar", "Seminar", "Blockseminar"),
    Event.Kind.EXAM.value: ("Exam", "Prüfung", "Klausur"),
}


def template_page() -> Page:
    header = [names[1 if in_german() else 0] for names in COLUMNS.values()]
    codes = [at for at, key in enumerate(COLUMNS) if key in ("rooms", "lecturers", "curricula")]
    return Page(gettext("Bookings"), header, [], text_columns=codes)


def read_sheet(data: bytes, filename: str, entries: Entries, room: Room | None) -> Contents:
    """`room` is for the rows that name none. Raises InputError if the file as a whole cannot be read."""
    notes: list[Text] = []
    rows = read_rows(data, filename, COLUMNS, ("name", "date", "start"), notes)
    check_count(len(rows))
    if rows and (others := rows[0].header.others()):
        notes.append(say("These columns are not read: %(names)s.", names=", ".join(others.values())[:300]))
    contents, found = Contents(notes=[note.render(gettext) for note in notes]), dict[str, Booking]()
    readers = _readers(rows, entries)
    for row in rows:
        place = gettext("Row %(number)s") % {"number": row.number}
        try:
            values, date = _read(row, readers, entries.term, room)
        except ValidationError as error:
            contents.left_out.append(LeftOut(place, row["name"].text, " ".join(error.messages)))
            continue
        people = (sorted(own.pk for own in values.get(key, ())) for key in ("lecturers", "curricula"))
        source = source_of("sheet", folded(values["name"]) or values["name"], *people)
        booking = found.setdefault(source, Booking(source, values, _replaces))
        for key in ("kind", "note"):
            if key in values and booking.values.setdefault(key, values[key]) != values[key]:
                text = gettext("%(place)s: “%(column)s” is taken from an earlier row of the same event.")
                contents.notes.append(text % {"place": place, "column": row.header.name(key)})
        booking.lines.append(Line(place, date))
    contents.bookings = list(found.values())
    return contents


def _replaces(old: DateValues, lines: list[Line]) -> bool:
    """A sheet may hold only some of an event's dates, so the others stay."""
    same_day = (line.date for line in lines if line.date.date == old.date)
    return any(new.start == old.start or list(new.rooms) == list(old.rooms) for new in same_day)


def _readers(rows: list[Row], entries: Entries) -> dict[str, Callable[[Cell], Any]]:
    """How dates and times are written is decided for each column as a whole."""
    decimal, pattern = has_decimal_hours(row[key] for row in rows for key in ("start", "end")), _date_pattern(rows)

    def day(cell: Cell) -> dt.date:
        with suppress(ValueError):
            return dt.datetime.strptime(cell.text, pattern).date() if pattern and not cell.stored else cell.as_date()
        return cell.as_date()

    def named(kind: str) -> Callable[[Cell], list[Any]]:
        return lambda cell: entries.find_all(kind, cell.as_code())

    return {
        "name": lambda cell: " ".join(cell.as_text().split()),
        "date": day,
        "start": lambda cell: span_in(_time_only(cell), decimal_hours=decimal),
        "end": lambda cell: span_in(_time_only(cell), decimal_hours=decimal).start or MIDNIGHT,
        "rooms": named("room"),
        "kind": lambda cell: cell.as_choice(KINDS),
        "lecturers": named("lecturer"),
        "curricula": named("curriculum"),
        "note": lambda cell: " ".join(cell.as_text().split()),
        "cancelled": Cell.as_boolean,
    }


def _date_pattern(rows: list[Row]) -> str:
    """One date such as 16/11/2026 tells how to read 09/11/2026. Without one, that stays open."""
    found = [match for row in rows if (match := re.fullmatch(r"([0-9]{1,2})/([0-9]{1,2})/[0-9]{4}", row["date"].text))]
    day_first, month_first = (any(int(match[at]) > 12 for match in found) for at in (1, 2))
    return "" if day_first == month_first else "%d/%m/%Y" if day_first else "%m/%d/%Y"


def _read(
    row: Row, readers: dict[str, Callable[[Cell], Any]], term: Term, room: Room | None
) -> tuple[dict[str, Any], DateValues]:
    values = {}
    for key, reader in readers.items():
        with _in_column(row, key):
            if row[key] and not row[key].is_placeholder:
                values[key] = reader(row[key])
            elif key in ("name", "date", "start") or (key == "end" and not values["start"].end):
                raise BadValue(say("This needs a value."))
    span, rooms = values.pop("start"), values.pop("rooms", [room] if room else [])
    times = clock(span.start), clock(values.pop("end", span.end))
    date = DateValues(values.pop("date"), *times, rooms, cancelled=values.pop("cancelled", False))
    if not (rooms or values.get("lecturers") or values.get("curricula")):
        raise ValidationError(gettext("It names no room, lecturer or curriculum."))
    check_event(term, EventValues(dates=[date], **values))
    return values, date


def _time_only(cell: Cell) -> Cell:
    """A workbook may hold a time together with its date."""
    stored = cell.stored
    return Cell(cell.text, stored.time()) if isinstance(stored, dt.datetime) and stored.year > 1900 else cell


@contextmanager
def _in_column(row: Row, key: str) -> Iterator[None]:
    try:
        yield
    except BadValue as error:
        causes = " ".join(cause.render(gettext) for cause in error.causes)
        raise ValidationError(f"{row.header.name(key)}: {causes}") from None
