"""Adjacent busy periods, which lecturers' and curricula's criteria both count."""

from collections.abc import Iterator, Sequence

from optimizer.mip.model.linear import ONE, Sum, total
from optimizer.mip.model.variables import Variables


def load_of(c: Variables, courses: Sequence[str]) -> int:
    """In periods a week."""
    return sum(c.problem.course[code].sessions * c.problem.course[code].length for code in courses)


def windows(c: Variables, size: int) -> Iterator[range]:
    return (range(period, period + size) for period in range(c.grid.size) if c.grid.fits(period, size))


def in_a_row(c: Variables, courses: Sequence[str], size: int, days: Sequence[Sum] = ()) -> Iterator[Sum]:
    """Per window of that many periods, whether these courses, which never overlap, fill it.

    `days`, whether they meet on each day, makes the rows tighter.
    """
    if load_of(c, courses) >= size:
        diary = c.diary(courses)
        for window in windows(c, size):
            if all(diary[period] for period in window):
                meets = days[c.grid.day(window.start)] if days else ONE
                filled = total(diary[period] for period in window) - (size - 1) * meets
                yield c.model.excess(filled, _filled_by_one(c, courses, window))


def _filled_by_one(c: Variables, courses: Sequence[str], window: range) -> Sum:
    """Whether a long session, or one with its follow-ups, fills the window. A linear relaxation would miss that."""
    parts = []
    for code in courses:
        link = c.problem.course[code]
        reach = link.length
        while link.followed_by and link.followed_by in courses and reach < c.grid.slots:
            link = c.problem.course[link.followed_by]
            reach += link.length
        parts += [c.start[code][start] for start in c.covering(code, window.start) if start + reach >= window.stop]
    return total(parts)
