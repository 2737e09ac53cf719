"""The times on the sheet of slots, each of which is read in the light of the others."""

import re
from dataclasses import replace
from itertools import pairwise

from optimizer.formats.decoding import shown
from optimizer.text import Text, say
from planning.sheets.tables import BadValue, Cell, Row
from planning.sheets.tables.clocks import has_decimal_hours, span_in
from planning.sheets.tables.grammar import NOON, Grammar, clock_text

_KEYS = ("start", "end")
_LONGEST_STEP = 4 * 60
_AS_WRITTEN = Grammar(earliest=0)


def with_clear_times(rows: list[Row]) -> tuple[list[Row], list[Text]]:
    """Return the rows with times such as 13:00 in place of 1:00 or 8.3, and a note on what was changed."""
    cells = [row[key] for row in rows for key in _KEYS]
    decimal = has_decimal_hours(cells)
    try:
        written = [span_in(cell, _AS_WRITTEN, decimal_hours=decimal).start for cell in cells]
    except BadValue:  # which is reported with the cell's place when the rows are read
        return rows, []
    times = _in_order(written)
    if times is None:
        times = [span_in(cell, decimal_hours=decimal).start for cell in cells]
        for end in range(1, len(times), 2):
            if times[end] < min(times[end - 1], NOON) and times[end - 1] != written[end - 1]:
                times[end] += NOON
    clear = iter(times)
    changed = {
        f"{shown(cell.text)} → {clock_text(now)}": None
        for cell, was, now in zip(cells, written, times, strict=True)
        if was != now or re.fullmatch("[0-9]+[.,]([0-9]|[6-9][0-9])", cell.text) or (decimal and now % 60)
    }
    notes = [say("The slots’ times are read like this: %(times)s.", times=", ".join(changed))] if changed else []
    return [_with(row, {key: next(clear) for key in _KEYS}) for row in rows], notes


def _in_order(written: list[int]) -> list[int] | None:
    """Return the times of one day, if they run in order, or do so on a clock of twelve hours."""
    times = written[:1]
    for time in written[1:]:
        is_later = time < times[-1] <= time + NOON <= times[-1] + _LONGEST_STEP
        times.append(time + NOON if is_later else time)
    is_afternoon = bool(times) and times[0] < 5 * 60
    return times if all(a <= b for a, b in pairwise(times)) and not is_afternoon else None


def _with(row: Row, times: dict[str, int]) -> Row:
    return replace(row, stand_ins={key: Cell(clock_text(minutes)) for key, minutes in times.items()})
