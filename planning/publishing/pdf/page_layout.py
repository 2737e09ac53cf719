"""Where everything goes on a page. Text is never cut off or set smaller than 7 points: the week takes more pages."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from math import ceil

from planning.publishing.pdf.fonts import ACCENT, BOLD, INK, LEADING, REGULAR, Line, wrapped
from planning.publishing.pdf.rows import Row, bands_in, rows_of, span_of
from planning.publishing.wording import remarks
from planning.runs.bands import Band
from planning.runs.blocks import Block
from planning.runs.week_layout import Day, WeekGrid

SIZES = (10, 9, 8, 7)
ROOMY = 9
"""From this size on, lecturers have a line of their own."""
TIMES_WIDTH, DAYS_HEIGHT = 54, 16
PADDING, GAP = 2.5, 1.5
LABEL_HEIGHT, PAUSE_HEIGHT = 11.0, 10.0
"""The height that the times of a row need, and that of the strip for a long pause."""
NARROWEST, COMFORTABLE = 42, 125
"""The least width of a session, and the width from which parallel sessions stand side by side."""


@dataclass(frozen=True)
class Pile:
    """Sessions that begin and end together and stand below each other, across `length` rows from `row`."""

    left: float
    width: float
    row: int
    length: int
    texts: list[tuple[Block, list[Line]]]
    size: float

    @property
    def heights(self) -> list[float]:
        return [len(lines) * self.size * LEADING + 2 * PADDING + GAP for _, lines in self.texts]


@dataclass(frozen=True)
class Page:
    """One page of a week. Lengths are in points, from the top left corner of the first period."""

    days: Sequence[Day]
    rows: list[Row]
    sides: list[float]
    """The position of each day's left side, and of the last day's right side."""
    edges: list[float]
    """The position of each row's upper edge, and of the last row's lower edge."""
    piles: list[Pile]

    def top_of(self, row: int) -> float:
        """Return where the row's sessions begin, which is below the strip of a long pause before it."""
        return self.edges[row] + PAUSE_HEIGHT * bool(self.rows[row].pause)


def lay_out(grid: WeekGrid, width: float, height: float) -> list[Page]:
    """Lay out the week on as few pages as hold it legibly. Return none if even a single day is too full."""
    rows = rows_of(grid)
    for count in sorted({ceil(len(grid.days) / pages) for pages in range(1, len(grid.days) + 1)}, reverse=True):
        parts = [grid.days[first : first + count] for first in range(0, len(grid.days), count)]
        for size in SIZES:
            pages = [
                _page(days, rows, _sides(days, rows, (width - TIMES_WIDTH) / count), height - DAYS_HEIGHT, size)
                for days in parts
            ]
            if all(pages):
                return [page for page in pages if page]
    return []


def _sides(days: Sequence[Day], rows: list[Row], mean_width: float) -> list[float]:
    """Return where the days' columns begin and end. A day with more sessions than periods gets more width."""
    loads = [len(rows) + max(len(rows), sum(len(span_of(b, rows)) for b in day.blocks)) for day in days]
    return [0, *accumulate(mean_width * len(days) * load / sum(loads) for load in loads)]


def _page(days: Sequence[Day], times: list[Row], sides: list[float], height: float, size: float) -> Page | None:
    piles = [
        pile
        for day, (left, right) in zip(days, pairwise(sides), strict=True)
        for band in bands_in(day, times)
        for pile in _piles(band, left + GAP, right - left - 2 * GAP, size)
    ]
    pauses = [PAUSE_HEIGHT * bool(row.pause) for row in times]
    height -= sum(pauses)
    # Where there are very many rows, empty ones may be too low for their times, so that sessions have the space.
    rows = [min(LABEL_HEIGHT, height / 2.5 / len(pauses))] * len(pauses)
    for pile in sorted(piles, key=lambda pile: pile.length):
        span = range(pile.row, pile.row + pile.length)
        lacking = max(0, sum(pile.heights) + GAP - sum(rows[row] for row in span))
        for row in span:
            rows[row] += lacking / pile.length
    if height <= 0 or sum(rows) > height or any(pile.width < NARROWEST for pile in piles):
        return None
    # The space that is left goes to the lowest rows, so that a quiet week has even ones.
    level = height / len(rows)
    for taken in range(1, len(rows)):
        level = min(level, (height - sum(sorted(rows, reverse=True)[:taken])) / (len(rows) - taken))
    heights = (pause + max(row, level) for pause, row in zip(pauses, rows, strict=True))
    return Page(days, times, sides, [0, *accumulate(heights)], piles)


def _piles(band: Band, left: float, width: float, size: float) -> Iterator[Pile]:
    lane_width = width / band.lanes
    for stack in band.stacks:
        columns = max(1, min(len(stack.blocks), int(lane_width // COMFORTABLE)))
        each, row, side = lane_width / columns, band.start + stack.start, left + stack.lane * lane_width
        piles = [Pile(side + column * each, each, row, stack.length, [], size) for column in range(columns)]
        for block in stack.blocks:
            lowest = min(piles, key=lambda pile: sum(pile.heights))
            lowest.texts.append((block, _lines(block, size, each - GAP - 2 * PADDING - 2)))
        yield from piles


def _lines(block: Block, size: float, width: float) -> list[Line]:
    marks = remarks(block, attendance=False)
    if block.needs_time:
        marks.insert(0, block.time)
    details = [" · ".join(filter(None, [block.what, block.room])), ", ".join(block.lecturers)]
    if block.taken:
        marks.remove(block.taken)
        details = [block.title]
    if size < ROOMY:
        details = [" · ".join(filter(None, details))]
    paragraphs = [
        Line(block.taken or block.title, BOLD, INK),
        *map(Line, details),
        Line(" · ".join(marks), BOLD if block.suits or block.course.weeks or block.status else REGULAR, ACCENT),
    ]
    return [part._replace(text=line) for part in paragraphs for line in wrapped(part.text, part.font, size, width)]
