"""Blocks on a week's days and times, for `runs/week_grid.html`. Positions are minutes from the top of the grid."""

import datetime
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import ceil

from django.utils.formats import date_format
from django.utils.translation import gettext

from optimizer.grid import minute_of
from optimizer.problem import Problem
from optimizer.records import Slot
from planning.runs.bands import Band, Stack, bands_of
from planning.runs.blocks import Block
from planning.terms.shown_days import shown_day

MANY_SLOTS = 16
"""A grid with more slots than this has low rows."""
COLOURS = 12
MOST_LANES = 12
HOUR_HEIGHTS = range(50, 170, 10)
"""The heights of an hour for which the styles have a class. This and the following heights are in pixels."""
BLOCK_HEIGHT, TARGET_HEIGHT, LABEL_HEIGHT = 42, 38, 18


@dataclass(frozen=True)
class DayHeading:
    name: str
    date: datetime.date | None = None
    closed: bool = False
    grid_day: int | None = None
    """The position among the term's days of the one whose periods it shows. With None, it shows no periods."""
    note: str = ""
    """A few words under the name, such as a holiday's."""


@dataclass(frozen=True)
class Row:
    """A slot up to the start of the next, a long pause, or an hour outside the term's slots."""

    top: int
    length: int
    start: str
    end: str = ""
    slot: int | None = None
    is_pause: bool = False
    labelled: bool = True


@dataclass(frozen=True)
class Cell:
    period: str
    closed: bool
    row: Row


@dataclass
class Day:
    heading: DayHeading
    cells: list[Cell]
    blocks: list[Block]
    bands: list[Band]

    @property
    def name(self) -> str:
        """Such as "Fri" or "Fri · 8 Jan"."""
        name, date = self.heading.name, self.heading.date
        return f"{name} · {date_format(date, gettext('j M'))}" if date else name

    @property
    def lanes(self) -> int:
        """How many blocks must stand side by side at the busiest time. It decides the day's width."""
        needs = (band.lanes - 1 + max(map(_columns, band.stacks)) for band in self.bands)
        return min(max(needs, default=1), MOST_LANES)


def _columns(stack: Stack) -> int:
    """A stack has a line of blocks for each hour, and at least two blocks in a line."""
    return max(min(len(stack.blocks), 2), ceil(len(stack.blocks) / max(1, round(stack.length / 60))))


@dataclass
class WeekGrid:
    title: str
    slots: Sequence[Slot]
    rows: list[Row]
    days: list[Day]
    blocks: list[Block]
    """All the sessions, in the order of the week."""
    pauses: dict[int, str]
    """The times of each long pause, by the slot that follows it."""
    hour_height: int

    @property
    def fine(self) -> bool:
        return len(self.slots) > MANY_SLOTS

    @property
    def length(self) -> int:
        return self.rows[-1].top + self.rows[-1].length

    @property
    def editing_hour_height(self) -> int:
        """In the editor, each period must also be high enough to show what a move to it would cost."""
        shortest = min(row.length for row in self.rows if row.slot is not None)
        return max(self.hour_height, _hour_height(TARGET_HEIGHT, shortest))

    @property
    def crowded(self) -> bool:
        """Whether a grid on paper would cut off much of the text. The browser then prints a list of days."""
        bands = [band for day in self.days for band in day.bands]
        stacks = [(band.lanes, stack) for band in bands for stack in band.stacks]
        return any(s.length / (lanes * len(s.blocks)) < self.length / 16 for lanes, s in stacks)

    @cached_property
    def marks(self) -> set[str]:
        """The kinds of mark that occur in the grid, which the legend has to explain."""
        marks = {mark for block in self.blocks for mark in (block.attendance, block.status)}
        marks |= {"moved" for block in self.blocks if block.moved}
        marks |= {"choice" for block in self.blocks if block.number and block.attendance}
        marks |= {"unfit" for block in self.blocks if block.suits is False}
        marks |= {"taken" for block in self.blocks if block.taken}
        marks |= {"module" for block in self.blocks if block.course.module}
        return marks | {"weeks" for block in self.blocks if block.letter}


def term_days(problem: Problem) -> list[DayHeading]:
    return [DayHeading(shown_day(name, problem), grid_day=day) for day, name in enumerate(problem.days)]


def colours_of(problem: Problem) -> dict[str, int]:
    """Give each course its module's colour. They go by the term's order, so a module has one colour in all weeks."""
    modules: dict[tuple[bool, str], int] = {}
    return {
        course.id: modules.setdefault((bool(course.module), course.module or course.id), len(modules)) % COLOURS
        for course in problem.courses
    }


def lay_out(problem: Problem, title: str, blocks: Iterable[Block], days: Sequence[DayHeading]) -> WeekGrid:
    """Place the blocks by their times. A block's `day` is a position in `days`.

    The time axis covers the term's slots, and grows by whole hours to hold the blocks that lie outside them.
    """
    colours, times = colours_of(problem), {(slot.start, slot.end) for slot in problem.slots}

    def completed(block: Block) -> Block:
        needs_time = block.needs_time or (block.start, block.end) not in times
        return replace(block, colour=colours.get(block.course.id, 0), needs_time=needs_time)

    ordered = sorted(
        map(completed, blocks),
        key=lambda b: (b.day, b.start, -len(b.minutes), b.attendance == "elective", b.title, b.group, b.number or 0),
    )
    hour_height = _hour_height(BLOCK_HEIGHT, min((len(block.minutes) for block in ordered), default=60))
    rows = _labelled(_rows(problem, ordered), hour_height)
    top = minute_of(rows[0].start)
    short = max(minute_of(slot.end) - minute_of(slot.start) for slot in problem.slots)
    columns = []
    for number, heading in enumerate(days):
        own = [block for block in ordered if block.day == number]
        spans = ((block, range(block.minutes.start - top, block.minutes.stop - top)) for block in own)
        columns.append(Day(heading, _cells(problem, heading, rows), own, bands_of(spans, short)))
    pauses = {slot: f"{problem.slots[slot - 1].end}–{problem.slots[slot].start}" for slot in problem.grid.pauses}
    return WeekGrid(title, problem.slots, rows, columns, ordered, pauses, hour_height)


def _hour_height(pixels: int, minutes: int) -> int:
    """Return the lowest height of an hour that gives so many minutes so many pixels."""
    return next((height for height in HOUR_HEIGHTS if height * minutes >= 60 * pixels), HOUR_HEIGHTS[-1])


def _rows(problem: Problem, blocks: Sequence[Block]) -> list[Row]:
    slots = problem.slots
    first, last = minute_of(slots[0].start), minute_of(slots[-1].end)
    earliest = min((block.minutes.start for block in blocks), default=first)
    latest = max((block.minutes.stop for block in blocks), default=last)
    top = earliest // 60 * 60 if earliest < first else first
    bottom = ceil(latest / 60) * 60 if latest > last else last

    def hour(minute: int) -> Row:
        return Row(minute - top, 0, "{:02}:{:02}".format(*divmod(minute, 60)))

    rows = [hour(minute) for minute in range(top, first, 60)]
    for number, slot in enumerate(slots):
        if number in problem.grid.pauses:
            rows.append(Row(minute_of(slots[number - 1].end) - top, 0, slots[number - 1].end, slot.start, None, True))
        rows.append(Row(minute_of(slot.start) - top, 0, slot.start, slot.end, number))
    rows += [hour(minute) for minute in range(last, bottom) if minute == last or minute % 60 == 0]
    ends = [*(row.top for row in rows[1:]), bottom - top]
    return [replace(row, length=end - row.top) for row, end in zip(rows, ends, strict=True)]


def _labelled(rows: list[Row], hour_height: int) -> list[Row]:
    """Leave out the times for which there is no space. Full hours come first, so that low rows go by the hour."""
    tops: set[int] = set()
    for row in sorted((row for row in rows if not row.is_pause), key=lambda row: not row.start.endswith(":00")):
        if all(abs(row.top - top) * hour_height >= 60 * LABEL_HEIGHT for top in tops):
            tops.add(row.top)
    return [replace(row, labelled=row.top in tops) for row in rows]


def _cells(problem: Problem, heading: DayHeading, rows: list[Row]) -> list[Cell]:
    if heading.grid_day is None:
        return []
    labels = [problem.grid.labels[period] for period in problem.grid.periods_on(heading.grid_day)]
    slots = [row for row in rows if row.slot is not None]
    return [
        Cell(label, heading.closed or label in problem.closed, row) for label, row in zip(labels, slots, strict=True)
    ]
