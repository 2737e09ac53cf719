"""From the chosen rows and columns of a table to the text of each field."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from optimizer.errors import InputError
from optimizer.formats.decoding import shown
from optimizer.text import say
from planning.class_lists import times
from planning.class_lists.fields import FIRST_NAME_HEADERS, Columns, fit
from planning.class_lists.guessing import weekday_columns
from planning.class_lists.meetings import Report
from planning.class_lists.table import ListTable
from planning.sheets.tables.cells import BLANK, Cell

Only = Mapping[int, Sequence[str]]
"""For some columns, the values that a row must have one of."""
TIME_FIELDS = ("time", "start", "end")
BETWEEN_COLUMNS = "\t"
"""It stands between the texts of a field's columns where these must stay apart. No cell has one."""
_DITTO = frozenset(('"', "''", "〃", "”", "„", '-"-', "dto.", "ditto"))
_INHERITED = ("term", "course", "name", "section", "groups", "day", "date")
_LINE_BY_LINE = (*TIME_FIELDS, "day", "date", "duration", "weeks", "building", "room", "seats", "kind")
_DAY_NAMES = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


@dataclass(slots=True)
class Texts:
    """What one row says about one time of a class. A row has several if its cells have a line for each."""

    row: int
    values: dict[str, str] = field(default_factory=dict)

    def __getitem__(self, name: str) -> str:
        return self.values.get(name, "")


def filled_down(table: ListTable, columns: Columns, report: Report) -> list[list[Cell]]:
    """Return the rows with their ditto marks, and the blanks at their start, replaced by what stands above."""
    fields = {position: name for name, positions in columns.items() for position in positions}
    leading = []
    for position in sorted(fields):
        is_ticked = fields[position] == "day" and len(columns["day"]) > 1
        if fields[position] in (*TIME_FIELDS, "duration") or is_ticked:
            break
        leading.append(position)
    timed = [position for position, name in fields.items() if name in TIME_FIELDS]
    first = next((row for row in table.rows if any(re.search(r"\d", row[at].text) for at in timed)), table.rows[0])
    inherits = bool(leading) and fields[leading[0]] in _INHERITED and bool(first[leading[0]])
    blank = [at for at, row in enumerate(table.rows) if inherits and not row[leading[0]] and any(row[p] for p in timed)]
    if blank:
        text = say(
            "Some rows leave “%(header)s” blank, such as row %(row)s. What does that mean?",
            header=shown(table.headers[leading[0]]),
            row=table.numbers[blank[0]],
        )
        options = {"above": say("The same as above"), "nothing": say("Nothing")}
        blank = blank if report.ask("blanks", text, options, "above") == "above" else []
    rows, above, to_fill = [], [BLANK] * len(table.headers), set(blank)
    for at, written in enumerate(table.rows):
        row = [above[position] if cell.text in _DITTO else cell for position, cell in enumerate(written)]
        if at in to_fill:
            for position in leading:
                if row[position]:
                    break
                row[position] = above[position]
        rows.append(row)
        above = row if not inherits or row[leading[0]] else above
    return rows


def one_term(table: ListTable, columns: Columns, rows: Sequence[Sequence[Cell]], only: Only, report: Report) -> Only:
    """Add the term that has most rows to the filters, unless the planner has chosen otherwise."""
    if "term" not in columns or (position := columns["term"][0]) in only:
        return only
    counts = Counter(row[position].text for row in rows if row[position] and _passes(row, only))
    if len(counts) < 2:
        return only
    options = {
        f"={term}": say("%(term)s (rows: %(count)s)", term=shown(term), count=count)
        for term, count in counts.most_common(40)
    }
    options["all"] = say("All rows, as one term")
    answer = report.ask("term", say("The list has several terms. Which one do you want?"), options, next(iter(options)))
    return only if answer == "all" else {**only, position: [answer[1:]]}


def chosen_rows(table: ListTable, rows: Sequence[Sequence[Cell]], only: Only) -> list[int]:
    """Raises InputError if no row passes the filters."""
    for position, values in only.items():
        found = Counter(row[position].text for row in rows)
        for value in values:
            if not any(_same(text, value) for text in found):
                cause = say(
                    "No row has “%(value)s” in the column “%(header)s”. It has values such as %(values)s.",
                    value=shown(value),
                    header=shown(table.headers[position]),
                    values=", ".join(f"“{shown(text)}”" for text, _ in found.most_common(8)),
                )
                raise InputError.at(shown(table.name), cause)
    if chosen := [at for at, row in enumerate(rows) if _passes(row, only)]:
        return chosen
    raise InputError.at(shown(table.name), say("No row has all of the chosen values."))


def texts_of(
    headers: Sequence[str], columns: Columns, rows: Mapping[int, Sequence[Cell]], report: Report
) -> list[Texts]:
    readers = {name: _reader(name, headers, positions) for name, positions in columns.items()}
    readers |= _time_readers(headers, columns, list(rows.values()), report)
    if not (columns.keys() & {"date", "first_date"}):
        # A start such as “2027-01-11 09:00” says the date too.
        readers["start_as_written"] = _reader("", headers, columns.get("start") or columns.get("time", []))
    whole = (Texts(at, {name: read(row) for name, read in readers.items()}) for at, row in rows.items())
    return [part for texts in whole for part in _line_by_line(texts)]


def _same(text: str, value: str) -> bool:
    return text == value or " ".join(text.casefold().split()) == " ".join(value.casefold().split())


def _passes(row: Sequence[Cell], only: Only) -> bool:
    return all(any(_same(row[position].text, value) for value in values) for position, values in only.items())


def _reader(name: str, headers: Sequence[str], positions: Sequence[int]) -> Callable[[Sequence[Cell]], str]:
    if name == "day" and len(positions) > 1:
        weekdays = weekday_columns(headers[position] for position in positions)
        days = {at: _DAY_NAMES[day] for at, day in zip(positions, weekdays, strict=True) if day is not None}
        if days:
            return lambda row: ", ".join(day for at, day in days.items() if not times.is_no_tick(row[at].text))
    if name == "duration":
        return lambda row: times.duration_text(row[positions[0]])
    between = BETWEEN_COLUMNS if name == "groups" else " "
    if name == "lecturers":
        first_names = [position for position in positions if fit(headers[position], FIRST_NAME_HEADERS)]
        positions = sorted(positions, key=lambda position: position not in first_names)
        between = " " if first_names else ";"
    return lambda row: between.join([row[at].text for at in positions if row[at].text and not row[at].fault])


def _time_readers(
    headers: Sequence[str], columns: Columns, rows: Sequence[Sequence[Cell]], report: Report
) -> dict[str, Callable[[Sequence[Cell]], str]]:
    positions = {name: columns[name][0] for name in TIME_FIELDS if name in columns}
    cells = {name: {row[position].text: row[position] for row in rows} for name, position in positions.items()}
    is_decimal = times.decimal_hours([cell for own in cells.values() for cell in own.values()], report)
    texts = {
        name: {text: times.time_text(cell, is_decimal) for text, cell in own.items()} for name, own in cells.items()
    }
    main = "start" if "start" in positions else "time"
    if times.counts_periods(headers[positions[main]], [text for text in cells[main] if texts[main][text]]):
        report.guesses.append(say("The list has numbered periods. Each is taken to last an hour, from 08:00 on."))
        texts = {name: {text: times.period_times(text, name) for text in own} for name, own in cells.items()}

    def reader(name: str) -> Callable[[Sequence[Cell]], str]:
        return lambda row: texts[name][row[positions[name]].text]

    return {name: reader(name) for name in positions}


def _line_by_line(texts: Texts) -> Iterator[Texts]:
    """Cells such as “MW⏎F” and “9-10⏎14-16” belong together line by line."""
    time = texts["start"] or texts["time"]
    if "\n" not in time and ";" not in time:
        yield texts
        return
    count = len(re.split("[\n;]", time))
    lines = {name: own for name in _LINE_BY_LINE if len(own := re.split("[\n;]", texts[name])) == count}
    for line in range(count):
        yield Texts(texts.row, texts.values | {name: own[line].strip() for name, own in lines.items()})
