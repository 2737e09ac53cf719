"""Stands in for the room rules in a model without rooms: no period needs more rooms of a kind than there are."""

from collections import defaultdict
from itertools import chain

from optimizer.mip.model.linear import Sum, total
from optimizer.mip.model.options import Options, Rooms
from optimizer.mip.model.variables import Variables


def enough_rooms(variables: Variables) -> None:
    """Add a row per period and set of rooms, over the courses that can use no room outside that set."""
    options, model, problem = variables.options, variables.model, variables.problem
    housed = [course.id for course in problem.courses if not course.no_room]
    stated: set[tuple[Rooms, frozenset[str]]] = set()
    demands: dict[tuple[tuple[str, ...], int], Sum] = {}
    for running in variables.fullest(housed):
        kinds: dict[Rooms, list[str]] = defaultdict(list)
        for course in running:
            kinds[options.rooms[course]].append(course)
        within = {}
        for rooms in (*kinds, frozenset[str]().union(*kinds)):
            parts = [tuple(courses) for kind, courses in kinds.items() if kind <= rooms]
            if (key := (rooms, frozenset(chain.from_iterable(parts)))) not in stated:
                stated.add(key)
                within[rooms] = parts
        for period in range(variables.grid.size):
            for own in map(tuple, kinds.values()):
                if (own, period) not in demands:
                    demands[own, period] = model.shortened(total(variables.load(course, period) for course in own))
            for rooms, parts in within.items():
                supply = usable_at_once(options, options.free(rooms, range(period, period + 1)))
                model.at_most(total(demands[own, period] for own in parts), supply)


def usable_at_once(options: Options, rooms: Rooms) -> int:
    """Return the most of the rooms that can be in use together. Of two that share floor space, one stays empty."""
    paired: set[str] = set()
    for pair in options.problem.room_conflicts:
        if rooms.issuperset(pair) and paired.isdisjoint(pair):
            paired.update(pair)
    return len(rooms) - len(paired) // 2
