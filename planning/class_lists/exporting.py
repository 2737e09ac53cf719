"""A timetable in the columns of the class list that its term was made from, to go back into a campus system.

A row whose meetings have not changed is written as it came. In the others, only the cells that changed are new.
"""

import csv
import io
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from django.utils.translation import gettext

from optimizer.grid import minute_of
from planning.class_lists import spelling, times
from planning.class_lists.dates import DATE, is_date_range, is_month_first, without_dates
from planning.class_lists.guessing import weekday_columns
from planning.class_lists.meetings import Report, grouped
from planning.class_lists.models import ClassList
from planning.class_lists.weekly_meetings import weekly_meetings
from planning.editing.state import State
from planning.sheets.tables import CSV_TYPE, XLSX_TYPE, Page, write_workbook
from planning.sheets.tables.cells import Cell
from planning.sheets.tables.csv_files import marked
from planning.terms.weeks import first_weekday

FILE_TYPES = {"csv": CSV_TYPE, "xlsx": XLSX_TYPE}


class Held(NamedTuple):
    """When, where and by whom a session is held. Rooms and lecturers are primary keys."""

    weekday: int
    start: int
    end: int
    room: int | None
    lecturers: tuple[int, ...]


_LIKENESSES: tuple[Callable[[Held], object], ...] = (
    lambda held: held,
    lambda held: (held.weekday, held.start),
    lambda held: held.weekday,
    lambda held: None,
)


def as_class_list(class_list: ClassList, state: State, suffix: str) -> bytes:
    """Return the file of this type. Raises InputError if a cell is too long for a workbook."""
    rows = list(_rows(class_list, state))
    if suffix == "xlsx":
        return write_workbook([Page(gettext("Timetable"), class_list.headers, rows)])
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=class_list.separator or ",")
    # Only what a spreadsheet could run as a formula is marked, since a campus system must get its dates unchanged.
    writer.writerows(
        [marked(text) if _may_be_formula(text) else text for text in row] for row in (class_list.headers, *rows)
    )
    return stream.getvalue().encode("utf-8-sig")


def _may_be_formula(text: str) -> bool:
    return text.lstrip().startswith(("=", "+", "-", "@")) and bool(text.strip("- "))


def _rows(class_list: ClassList, state: State) -> Iterator[list[str]]:
    term = class_list.term
    courses, rooms, lecturers = (
        dict(own.values_list("code", "pk")) for own in (term.courses, term.rooms, term.lecturers)
    )
    timed = [session for session in state.everything if session.period in state.problem.grid.number]
    timed.sort(key=lambda session: (state.problem.grid.number[session.period], session.course))
    now, records = defaultdict(list), {}
    for session, record in zip(timed, weekly_meetings(state.problem, timed), strict=True):
        people = tuple(sorted(lecturers[code] for code in state.problem.course[session.course].lecturers))
        times_held = minute_of(record["start"]), minute_of(record["end"])
        now[courses[session.course]].append(
            Held(record["weekday"] - 1, *times_held, rooms.get(session.room or ""), people)
        )
        records[courses[session.course]] = record
    moves: dict[int, list[tuple[Held, Held | None]]] = defaultdict(list)
    added = []
    listed = grouped(class_list.meetings, lambda meeting: meeting["course"])
    for course in dict.fromkeys([*listed, *now]):
        meetings = listed.get(course, [])
        before = [Held(m["weekday"], m["start"], m["end"], m["room"], tuple(m["lecturers"])) for m in meetings]
        partners, left = _paired(before, now[course])
        for meeting, old, new in zip(meetings, before, partners, strict=True):
            for row in meeting["rows"]:
                moves[row].append((old, new))
        added += [(course, held) for held in left]
    writer = _RowWriter(class_list, moves, first_weekday(state.problem.days))
    for at, row in enumerate(class_list.rows):
        if all(old == new for old, new in moves.get(at, ())):
            yield row
            continue
        kept = [(old, new) for old, new in moves[at] if new]
        # A row with dates stands for one weekday at a time.
        parts = [[move] for move in kept] if writer.has_dates(row) else grouped(kept, lambda move: move[1][1:]).values()
        for alike in parts:
            yield writer.rewritten(row, alike[0][0], [new for _, new in alike])
    for course, held in added:
        if meetings := listed.get(course, []):
            old = moves[meetings[0]["rows"][0]][0][0]
            yield from (writer.rewritten(class_list.rows[at], old, [held]) for at in meetings[0]["rows"])
        else:
            yield writer.new_row(records[course], held)


def _paired(before: Sequence[Held], after: Sequence[Held]) -> tuple[list[Held | None], list[Held]]:
    """Return what each earlier session has become, the most alike first, and the sessions that are new."""
    partners: list[Held | None] = [None] * len(before)
    left = list(after)
    for likeness in _LIKENESSES:
        for at, old in enumerate(before):
            if not partners[at] and (new := next((held for held in left if likeness(held) == likeness(old)), None)):
                partners[at] = new
                left.remove(new)
    return partners, left


class _RowWriter:
    """It learns from the list's own rows how they spell each day, time and room."""

    def __init__(
        self, class_list: ClassList, moves: dict[int, list[tuple[Held, Held | None]]], week_begins: int
    ) -> None:
        self.headers, self.columns, self.week_begins = class_list.headers, class_list.columns, week_begins
        term, rows, report = class_list.term, class_list.rows, Report(class_list.answers)
        self.room_names = {pk: name or code for pk, code, name in term.rooms.values_list("pk", "code", "name")}
        self.people = {pk: name or code for pk, code, name in term.lecturers.values_list("pk", "code", "name")}
        self.room_rows: dict[int | None, list[str]] = {}
        remarked = {at for _, own in class_list.remarks for at in own}
        days, stated = {}, []
        for at, own in moves.items():
            if at not in remarked and len({old[1:4] for old, _ in own}) == 1:
                self.room_rows.setdefault(own[0][0].room, rows[at])
                days[tuple(sorted(old.weekday for old, _ in own))] = self.text(rows[at], "day")
                stated.append((self.text(rows[at], "date"), own[0][0].weekday))
        self.example = rows[next(iter(moves))]

        def column(*fields: str) -> set[str]:
            return {self.text(rows[at], field) for at in moves for field in fields} - {""}

        self.days = spelling.DayNames(
            column("day") or column("time"),
            days if "day" in self.columns else {},
            times.number_of_monday(column("day"), report),
        )
        self.month_first = is_month_first(column("date", "start", "time", "first_date"), report, set(stated))
        self.is_decimal = times.decimal_hours([Cell(text) for text in column("start", "end", "time")], report)
        main = "start" if "start" in self.columns else "time"
        self.has_periods = times.counts_periods(self.headers[self.columns[main][0]], column(main))
        self.in_hours = times.duration_reader(column("duration"))("1") == 60
        ticks = Counter(row[at] for row in rows for at in self.columns.get("day", ()))
        self.no_tick = next((text for text, _ in ticks.most_common() if times.is_no_tick(text)), "")
        self.ticks = {
            at: next((row[at] for row in rows if not times.is_no_tick(row[at])), "X")
            for at in self.columns.get("day", ())
        }

    def text(self, row: Sequence[str], field: str) -> str:
        return row[self.columns[field][0]] if field in self.columns else ""

    def has_dates(self, row: Sequence[str]) -> bool:
        """Tell whether the row is for single dates, which move with its weekday, and not for a range of dates."""
        if ends := {self.text(row, "first_date"), self.text(row, "last_date")} - {""}:
            return len(ends) == 1
        text = self.text(row, "date")
        return not is_date_range(text) and bool(text or DATE.search(self.text(row, "start") or self.text(row, "time")))

    def new_row(self, record: dict[str, object], held: Held) -> list[str]:
        row = [""] * len(self.headers)
        for field in ("time", "start", "end", "duration"):
            self._put(row, field, without_dates(self.text(self.example, field)))
        self._put(row, "term", self.text(self.example, "term"))
        for field, key in (("course", "course"), ("name", "name"), ("groups", "groups"), ("weeks", "weeks")):
            value = record[key] or ""
            self._put(row, field, ", ".join(map(str, value)) if isinstance(value, list) else str(value))
        return self.rewritten(row, Held(-1, 0, 0, None, ()), [held])

    def rewritten(self, written: Sequence[str], old: Held, sessions: Sequence[Held]) -> list[str]:
        """Return the row for these sessions, which differ only in their weekday."""
        row, new = list(written), sessions[0]
        weekdays = sorted(held.weekday for held in sessions)
        if self.has_dates(row):
            shift = (new.weekday - self.week_begins) % 7 - (old.weekday - self.week_begins) % 7
            for field in ("date", "first_date", "last_date", "start", "end", "time"):
                self._put(row, field, spelling.shifted_dates(self.text(row, field), shift, self.month_first))
        self._put_days(row, weekdays)
        self._put_times(row, new, weekdays)
        if new.room is not None or old.room is not None:
            self._put_room(row, new.room)
        if new.lecturers != old.lecturers:
            self._put(row, "lecturers", "; ".join(self.people[pk] for pk in new.lecturers))
        return row

    def _put(self, row: list[str], field: str, text: str) -> None:
        for index, at in enumerate(self.columns.get(field, ())):
            row[at] = "" if index else text

    def _put_days(self, row: list[str], weekdays: Sequence[int]) -> None:
        positions = self.columns.get("day", [])
        if len(positions) == 1:
            row[positions[0]] = self.days.text(weekdays)
        else:
            for at, weekday in zip(positions, weekday_columns(self.headers[at] for at in positions), strict=True):
                row[at] = self.ticks[at] if weekday in weekdays else self.no_tick

    def _put_times(self, row: list[str], new: Held, weekdays: Sequence[int]) -> None:
        has_days = "day" in self.columns or self.has_dates(row)
        first, last = spelling.period_numbers(new.start, new.end)
        numbers = {"start": first, "end": last, "time": first if first == last else f"{first}-{last}"}
        for field, minutes in (("time", (new.start, new.end)), ("start", (new.start,)), ("end", (new.end,))):
            example = self.text(row, field)
            if self.has_periods:
                text = numbers[field]
            elif self.is_decimal and field != "time":
                text = spelling.hours_like(example or self.text(self.example, field), minutes[0])
            else:
                text = spelling.time_like(example, *minutes)
            if date := DATE.match(example):
                text = example[: date.end() + 1] + text
            elif not has_days and field != "end":
                text = f"{self.days.text(weekdays)} {text}"
            self._put(row, field, text)
        self._put(
            row,
            "duration",
            spelling.duration_like(self.text(row, "duration"), new.end - new.start, in_hours=self.in_hours),
        )

    def _put_room(self, row: list[str], room: int | None) -> None:
        example = self.room_rows.get(room) if room is not None else None
        for field in ("building", "room", "seats"):
            for at in self.columns.get(field, ()):
                row[at] = example[at] if example else ""
        if room is not None and not example:
            self._put(row, "room", self.room_names[room])
