"""The week's grid as the tables and masks that the search uses."""

from collections.abc import Iterable

from optimizer.grid import Grid


def day_masks(grid: Grid, periods: Iterable[int]) -> tuple[int, ...]:
    masks = [0] * grid.days
    for period in periods:
        masks[grid.day(period)] |= 1 << grid.slot(period)
    return tuple(masks)


def day_length(grid: Grid) -> int:
    """Return the number of a day's slots and long pauses."""
    return grid.positions[-1] + 1


def moment(grid: Grid, day: int, position: int) -> int:
    """Days lie so far apart here that no difference of positions can be mistaken for a difference of days."""
    return day * 2 * day_length(grid) + position


def moments(grid: Grid) -> tuple[int, ...]:
    return tuple(moment(grid, grid.day(period), grid.position(period)) for period in range(grid.size))


def spaced(grid: Grid) -> tuple[int, ...]:
    return tuple(grid.day(period) * (day_length(grid) + 1) + grid.position(period) + 1 for period in range(grid.size))


def joined(grid: Grid) -> int:
    return sum(1 << slot for slot in range(grid.slots) if grid.fits(slot, 2))


def windows(grid: Grid) -> tuple[int, ...]:
    def reaches(slot: int, other: int) -> bool:
        return other >= 0 and grid.fits(min(slot, other), abs(slot - other) + 1)

    return tuple(sum(1 << bit for bit in range(5) if reaches(slot, slot + bit - 2)) for slot in range(grid.slots))
