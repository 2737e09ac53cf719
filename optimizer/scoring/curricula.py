"""The criteria counted per curriculum."""

from collections.abc import Iterator
from itertools import pairwise

from optimizer.scoring.cases import Case
from optimizer.scoring.week import Week, uses_in


def two_mandatory_in_a_row(week: Week) -> Iterator[Case]:
    """This is the paper's z13."""
    for curriculum, mandatory, _ in week.curricula:
        for pair in week.adjacent(mandatory):
            yield week.case("two_mandatory_in_a_row", uses_in(mandatory, *pair), curriculum=curriculum.id)


def three_mandatory_in_a_row(week: Week) -> Iterator[Case]:
    """This is the paper's z15."""
    for curriculum, mandatory, _ in week.curricula:
        for p, q in week.adjacent(mandatory):
            if q + 1 in mandatory and week.grid.fits(p, 3):
                uses = uses_in(mandatory, p, q, q + 1)
                yield week.case("three_mandatory_in_a_row", uses, curriculum=curriculum.id)


def mixed_three_in_a_row(week: Week) -> Iterator[Case]:
    """This is the paper's z14."""
    for curriculum, mandatory, electives in week.curricula:
        # Such a window has two mandatory periods, of which the first is at its start or next to it.
        firsts = [p for p in mandatory if p + 1 in mandatory or p + 2 in mandatory] if electives else []
        for start in sorted({*firsts, *(p - 1 for p in firsts if p)}):
            window = range(start, start + 3) if week.grid.fits(start, 3) else ()
            for elective in window:
                others = [period for period in window if period != elective]
                if elective in electives and all(period in mandatory for period in others):
                    uses = uses_in(mandatory, *others) + electives[elective]
                    yield week.case("mixed_three_in_a_row", uses, curriculum=curriculum.id)
                    break


def elective_overlap(week: Week) -> Iterator[Case]:
    """This is the paper's z16."""
    for curriculum, mandatory, electives in week.curricula:
        for period, uses in electives.items():
            if len(uses) > 1 or period in mandatory:
                weights = [curriculum.elective[use.course] for use in uses]
                missed = sum(weights) - (0 if period in mandatory else max(weights))
                involved = uses + uses_in(mandatory, period)
                yield week.case("elective_overlap", involved, curriculum=curriculum.id, amount=missed)


def isolated_period(week: Week) -> Iterator[Case]:
    for curriculum, busy in week.attended:
        accompanied = {period for pair in week.adjacent(busy) for period in pair}
        for period, uses in busy.items():
            if period not in accompanied:
                yield week.case("isolated_period", uses, curriculum=curriculum)


def idle_period(week: Week) -> Iterator[Case]:
    for curriculum, busy in week.attended:
        for p, q in pairwise(busy):
            if q > p + 1 and week.grid.day(p) == week.grid.day(q):
                yield week.case("idle_period", uses_in(busy, p, q), curriculum=curriculum, amount=q - p - 1)


CRITERIA = (
    two_mandatory_in_a_row,
    three_mandatory_in_a_row,
    mixed_three_in_a_row,
    elective_overlap,
    isolated_period,
    idle_period,
)
