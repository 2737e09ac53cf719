"""The search's view of a limit. `optimizer.search.tables.limits` fills these tables from the limit's own class."""

from __future__ import annotations

from dataclasses import dataclass

FREE_MARK, AWAY_MARK, END_MARK, NO_SITE_MARK, SAME_SITE_MARK, NEW_SITE_MARK = range(6)
"""These are the values of `optimizer.rules.limit.Mark`."""
VALUE_SHIFT = 24
"""A step has the position of the next state in the bits below this one, and its value above."""
BUSY_DAY = 1 << 40
"""Each day with a busy period adds this to its total, so that an empty week can be told from a total of 0."""
NO_SITE = 1
"""A room's site is this or a higher number."""


@dataclass(eq=False, frozen=True)
class Limit:
    """One limit on one lecturer or curriculum, in one class of weeks."""

    busy: list[int]
    """It has the counted slots of each day."""
    totals: list[int]
    """It has each day's total, and their sum at the end."""
    least: int
    most: int
    """The amount is the distance of the sum from this range."""
    lecturer_cost: float
    student_cost: float
    """These are the costs of an amount of 1."""
    days: tuple[Day, ...]
    sites: list[int]
    """It has the site in each busy period and 0 in the others. It is empty if the limit does not depend on rooms."""
    holds_for_part: bool
    units: tuple[int, ...]
    """It counts these units."""


@dataclass(eq=False, frozen=True)
class Day:
    """How a limit measures one day. Equal days are shared between limits."""

    counted: int
    by_mask: tuple[int, ...]
    """It has the total for each set of busy slots. Where that would be too long, it is empty and `steps` is used."""
    away: int
    steps: tuple[int, ...]
    """It has the step for each state and mark."""
    least: int
    most: int
    """The day's total is the distance of the sum of its steps' values from this range."""


@dataclass(eq=False, frozen=True)
class Presence:
    """The part of a unit that a limit counts."""

    limit: Limit
    slots: int
    """These are counted from the start of the unit."""
