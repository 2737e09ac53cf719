"""Stands in for the room rules in a model without rooms: no period needs more rooms of a kind than there are."""

from collections import defaultdict

from optimizer.mip.model.linear import Sum, total
from optimizer.mip.model.options import Options, Rooms
from optimizer.mip.model.variables import Variables


def enough_rooms(c: Variables) -> None:
    for week in c.problem.weeks:
        kinds: dict[Rooms, list[str]] = defaultdict(list)
        for course in c.in_week(c.problem.course, week):
            kinds[c.options.rooms[course]].append(course)
        within = {rooms: [kind for kind in kinds if kind <= rooms] for rooms in (*kinds, frozenset().union(*kinds))}
        for period in range(c.grid.size):
            demand = {kind: _counted(c, total(c.load(x, period) for x in courses)) for kind, courses in kinds.items()}
            for rooms, parts in within.items():
                supply = usable_at_once(c.options, c.options.free(rooms, range(period, period + 1)))
                c.model.at_most(total(demand[kind] for kind in parts), supply)


def usable_at_once(options: Options, rooms: Rooms) -> int:
    """No more of them can be in use together: of two that share floor space, one stays empty."""
    paired: set[str] = set()
    for pair in options.problem.room_conflicts:
        if rooms.issuperset(pair) and paired.isdisjoint(pair):
            paired.update(pair)
    return len(rooms) - len(paired) // 2


def _counted(c: Variables, amount: Sum) -> Sum:
    """One variable for a long sum that many rows repeat."""
    if len(amount.terms) < 4:
        return amount
    count = c.model.variable(int(c.model.span(amount)[1]))
    c.model.exactly(amount - count, 0)
    return count
