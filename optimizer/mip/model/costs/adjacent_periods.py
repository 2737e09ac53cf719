"""Adjacent busy periods, which lecturers' and curricula's criteria both count."""

from collections.abc import Iterator, Sequence
from itertools import islice, takewhile

from optimizer.follow_ups import chain_from
from optimizer.mip.model.linear import ONE, Sum, total
from optimizer.mip.model.variables import Variables


def load_of(variables: Variables, courses: Sequence[str]) -> int:
    """Return the number of periods that the courses take in a week."""
    return sum(variables.problem.course[code].sessions * variables.problem.course[code].length for code in courses)


def windows(variables: Variables, size: int) -> Iterator[range]:
    return (range(period, period + size) for period in range(variables.grid.size) if variables.grid.fits(period, size))


def in_a_row(variables: Variables, courses: Sequence[str], size: int, days: Sequence[Sum] = ()) -> Iterator[Sum]:
    """Yield, per window of that many periods, whether these courses, which never overlap, fill it.

    `days` says whether they meet on each day, and makes the rows tighter.
    """
    if load_of(variables, courses) >= size:
        diary = variables.diary(courses)
        for window in windows(variables, size):
            if all(diary[period] for period in window):
                meets = days[variables.grid.day(window.start)] if days else ONE
                filled = total(diary[period] for period in window) - (size - 1) * meets
                yield variables.model.excess(filled, _filled_by_one(variables, courses, window))


def _filled_by_one(variables: Variables, courses: Sequence[str], window: range) -> Sum:
    """Tell whether a long session, or one with its follow-ups, fills the window. A relaxation would miss that."""
    parts = []
    for code in courses:
        chain = islice(chain_from(variables.problem.course[code], variables.problem.course), variables.grid.slots)
        reach = sum(link.length for link in takewhile(lambda link: link.id in courses, chain))
        parts += [
            variables.start[code][start]
            for start in variables.covering(code, window.start)
            if start + reach >= window.stop
        ]
    return total(parts)
