"""The criteria counted on the smallest groups of students."""

from collections.abc import Iterator
from itertools import pairwise

from optimizer.attendees import Attendee
from optimizer.groups import Group
from optimizer.scoring.cases import Case
from optimizer.scoring.week import Use, Week, uses_in


def _case(week: Week, name: str, uses: list[Use], group: Group | Attendee, count: int = 1) -> Case:
    return week.case(name, uses, curriculum=group.id, amount=group.share * count)


def two_mandatory_in_a_row(week: Week) -> Iterator[Case]:
    """This is the paper's z13."""
    for group, mandatory, _ in week.curricula:
        for pair in week.adjacent(mandatory):
            yield _case(week, "two_mandatory_in_a_row", uses_in(mandatory, *pair), group)


def three_mandatory_in_a_row(week: Week) -> Iterator[Case]:
    """This is the paper's z15."""
    for group, mandatory, _ in week.curricula:
        for p, q in week.adjacent(mandatory):
            if q + 1 in mandatory and week.grid.fits(p, 3):
                uses = uses_in(mandatory, p, q, q + 1)
                yield _case(week, "three_mandatory_in_a_row", uses, group)


def mixed_three_in_a_row(week: Week) -> Iterator[Case]:
    """This is the paper's z14."""
    for group, mandatory, electives in week.curricula:
        # Such a window has two mandatory periods, of which the first is at its start or next to it.
        firsts = [p for p in mandatory if p + 1 in mandatory or p + 2 in mandatory] if electives else []
        for start in sorted({*firsts, *(p - 1 for p in firsts if p)}):
            window = range(start, start + 3) if week.grid.fits(start, 3) else ()
            for elective in window:
                others = [period for period in window if period != elective]
                if elective in electives and all(period in mandatory for period in others):
                    uses = uses_in(mandatory, *others) + electives[elective]
                    yield _case(week, "mixed_three_in_a_row", uses, group)
                    break


def elective_overlap(week: Week) -> Iterator[Case]:
    """This is the paper's z16."""
    for group, mandatory, electives in week.curricula:
        taken = week.taken(group) if group.unavailable else mandatory
        for period, uses in electives.items():
            if len(uses) > 1 or period in taken:
                weights = [group.elective[use.course] for use in uses]
                missed = sum(weights) - (0 if period in taken else max(weights))
                involved = uses + uses_in(mandatory, period)
                yield _case(week, "elective_overlap", involved, group, missed)


def isolated_period(week: Week) -> Iterator[Case]:
    for group, busy in week.attended:
        accompanied = {period for pair in week.adjacent(busy) for period in pair}
        for period, uses in busy.items():
            if period not in accompanied:
                yield _case(week, "isolated_period", uses, group)


def idle_period(week: Week) -> Iterator[Case]:
    for group, busy in week.attended:
        for p, q in pairwise(busy):
            if week.grid.day(p) == week.grid.day(q) and (idle := week.grid.between(p, q)):
                yield _case(week, "idle_period", uses_in(busy, p, q), group, idle)


def unattendable_tutorial(week: Week) -> Iterator[Case]:
    for audience in week.problem.audiences:
        for start in week.closed_to(audience):
            yield week.case("unattendable_tutorial", week.clashing_with(audience, [start]))


CRITERIA = (
    two_mandatory_in_a_row,
    three_mandatory_in_a_row,
    mixed_three_in_a_row,
    elective_overlap,
    isolated_period,
    idle_period,
    unattendable_tutorial,
)
