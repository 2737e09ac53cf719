"""The rows of a printed week. Unlike those on a page, they are as high as their text needs."""

from dataclasses import dataclass

from planning.runs.bands import Band, bands_of
from planning.runs.blocks import Block
from planning.runs.week_layout import Day, WeekGrid


@dataclass(frozen=True)
class Row:
    start: str
    end: str
    slot: int | None = None
    """It is None for a row that holds what lies before, between or after the term's slots."""
    pause: str = ""
    """The times of the long pause before the row, if there is one."""


def rows_of(grid: WeekGrid) -> list[Row]:
    slots = grid.slots
    rows = [Row(slot.start, slot.end, number, grid.pauses.get(number, "")) for number, slot in enumerate(slots)]
    for start, end in zip(["00:00", *(s.end for s in slots)], [*(s.start for s in slots), "24:00"], strict=True):
        outer = start == "00:00" or end == "24:00"
        inside = [
            block
            for block in grid.blocks
            if (block.start < end and start < block.end if outer else start <= block.start and block.end <= end)
        ]
        if inside and start < end:
            rows.append(Row(max(start, min(b.start for b in inside)), min(end, max(b.end for b in inside))))
    return sorted(rows, key=lambda row: row.start)


def span_of(block: Block, rows: list[Row]) -> range:
    touched = [number for number, row in enumerate(rows) if row.start < block.end and block.start < row.end]
    return range(touched[0], touched[-1] + 1)


def bands_in(day: Day, rows: list[Row]) -> list[Band]:
    return bands_of(((block, span_of(block, rows)) for block in day.blocks), short=1)
