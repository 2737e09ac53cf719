"""A timetable in the making. Its placed units never clash and keep all relations, but they may break limits.

Each unplaced unit and each broken limit is a *defect*. Whatever stays a defect gains weight, and so wins the next time.
"""

from __future__ import annotations

from dataclasses import dataclass

from optimizer.search.kernel.limit_state import Limit, Presence
from optimizer.search.kernel.state import ABSENT, Search, Unit


@dataclass(eq=False)
class Job:
    """A unit, with what placing has learnt about it."""

    unit: Unit
    sessions: int
    watches: tuple[Watch, ...] = ()
    site_watches: tuple[Watch, ...] = ()
    weight: float = 1
    """This is the cost of ejecting it."""
    blocks: bool = False
    """It is set while the unit is among the blockers."""
    left: int = ABSENT
    back_at: int = 0
    """It may not return to the start that it has `left` before this step."""


@dataclass(eq=False)
class Guard:
    """A hard limit, with what placing has learnt about it."""

    index: int
    limit: Limit
    jobs: tuple[Job, ...] = ()
    weight: float = 1
    amount: int = 0
    position: int = ABSENT
    """While it is broken, it stands here in `Placing.broken`."""


@dataclass(eq=False, frozen=True)
class Watch:
    """The part of a unit that a guard counts."""

    guard: Guard
    presence: Presence


@dataclass(eq=False)
class Counts:
    """The numbers that change with each step."""

    step: int = 0
    begun: int = 0
    """So many of the jobs have had their first turn."""
    patience: int = 0
    waiting: int = 0
    broken: int = 0
    blockers: int = 0
    unplaced_sessions: int = 0
    breach: int = 0
    """It is the sum of the guards' amounts."""
    fewest_defects: int = 0


@dataclass(eq=False, frozen=True)
class Placing:
    search: Search
    jobs: tuple[Job, ...]
    """They are in the order of the search's units."""
    hardest_first: tuple[Job, ...]
    guards: tuple[Guard, ...]
    counts: Counts
    waiting: list[int]
    """It begins with the units that have been ejected."""
    broken: list[int]
    blockers: list[int]
    """It begins with the units that the place under consideration would eject."""
    site_costs: list[float]
    site_stamps: list[int]
    best: list[int]
    """It has start × rooms + room, or ABSENT, for each unit of the timetable with the fewest defects so far."""
    job_weights: list[float]
    guard_weights: list[float]
    """These two are copies for Python to read."""
