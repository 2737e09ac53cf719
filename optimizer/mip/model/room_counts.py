"""Stands in for the room rules in a model without rooms: no period needs more rooms of a kind than there are."""

from collections import defaultdict

from optimizer.mip.model.linear import total
from optimizer.mip.model.options import Options, Rooms
from optimizer.mip.model.variables import Variables


def enough_rooms(variables: Variables) -> None:
    """Add a row per period and set of rooms, over the courses that can use no room outside that set."""
    options, model = variables.options, variables.model
    for week in variables.problem.weeks:
        kinds: dict[Rooms, list[str]] = defaultdict(list)
        for course in variables.in_week(variables.problem.course, week):
            kinds[options.rooms[course]].append(course)
        within = {rooms: [kind for kind in kinds if kind <= rooms] for rooms in (*kinds, frozenset().union(*kinds))}
        for period in range(variables.grid.size):
            demand = {
                kind: model.shortened(total(variables.load(course, period) for course in courses))
                for kind, courses in kinds.items()
            }
            for rooms, parts in within.items():
                supply = usable_at_once(options, options.free(rooms, range(period, period + 1)))
                model.at_most(total(demand[kind] for kind in parts), supply)


def usable_at_once(options: Options, rooms: Rooms) -> int:
    """Return the most of the rooms that can be in use together. Of two that share floor space, one stays empty."""
    paired: set[str] = set()
    for pair in options.problem.room_conflicts:
        if rooms.issuperset(pair) and paired.isdisjoint(pair):
            paired.update(pair)
    return len(rooms) - len(paired) // 2
