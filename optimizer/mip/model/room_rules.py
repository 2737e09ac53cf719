"""The hard rules that concern rooms, one function each. Those of suitability and availability are in `options`.

The numbers of constraints are those of the paper's Section 4.4.
"""

from collections import Counter
from collections.abc import Container, Iterable, Iterator
from itertools import chain

from optimizer.mip.model.limit_rules import limits_on_rooms
from optimizer.mip.model.linear import ZERO, Sum, fingerprint, total
from optimizer.mip.model.relations import relations_on_rooms
from optimizer.mip.model.variables import Variables


def _weeks(variables: Variables, without: Container[str] = ()) -> Iterator[list[dict[str, Sum]]]:
    """Yield, per period of each of the fullest weeks, the number of sessions in each room."""
    for courses in variables.fullest(code for code in variables.place if code not in without):
        yield [variables.rooms_held(courses, period) for period in range(variables.grid.size)]


def _limit_once(variables: Variables, limits: Iterable[tuple[Sum, int]]) -> None:
    """Keep each amount within its limit. Where weeks differ only in other rooms or periods, they share the row."""
    if len(variables.problem.fullest_weeks) > 1:
        limits = {(fingerprint(amount), most): (amount, most) for amount, most in limits}.values()
    for amount, most in limits:
        variables.model.at_most(amount, most)


def room_clash(variables: Variables) -> None:
    """A room holds one session at a time (constraint 24), and a pool as many as it has rooms."""

    def limits(rooms: dict[str, Sum]) -> Iterator[tuple[Sum, int]]:
        yield from ((held, 1) for room, held in rooms.items() if len(variables.pools.of[room]) == 1)
        yield from ((total(rooms.get(room, ZERO) for room in pool), len(pool)) for pool in variables.pools.merged)

    _limit_once(variables, (limit for week in _weeks(variables) for rooms in week for limit in limits(rooms)))


def room_clash_in_pool(variables: Variables) -> None:
    """The courses that book a particular room of a pool must not clash in that room either."""
    pools = variables.pools
    if not pools.merged:
        return
    for rooms in chain.from_iterable(_weeks(variables, without=pools.indifferent)):
        for room in chain.from_iterable(pools.merged):
            variables.model.at_most(rooms.get(room, ZERO), 1)


def room_conflict(variables: Variables) -> None:
    """Conflicting rooms are not used in one period (constraint 22) or, with a daily set-up, on one day (23)."""
    problem, grid, model = variables.problem, variables.grid, variables.model
    if not problem.room_conflicts:
        return
    days = [grid.periods_on(day) for day in range(grid.days)]
    periods = [range(period, period + 1) for period in range(grid.size)]
    stated = set()
    for week in _weeks(variables):
        for pair in problem.room_conflicts:
            spans = days if any(problem.room[room].daily_setup for room in pair) else periods
            for span in spans:
                held = [[week[period].get(room, ZERO) for period in span] for room in pair]
                if (key := (pair, *map(fingerprint, chain.from_iterable(held)))) not in stated:
                    stated.add(key)
                    model.at_most(total(map(model.any_of, held)), 1)


def follow_up_room(variables: Variables) -> None:
    """A follow-up is in the room of the session before it (constraint 58)."""
    for course in variables.problem.courses:
        if course.id in variables.place and course.followed_by in variables.place:
            for period, rooms in variables.place[course.id].items():
                followers = variables.place[course.followed_by].get(period + course.length, {})
                for room, chosen in rooms.items():
                    variables.model.at_most(chosen - followers.get(room, ZERO), 0)


def pinned_room(variables: Variables) -> None:
    for (course, label, room), count in Counter(variables.options.pins).items():
        if room and course in variables.place:
            places = (
                rooms
                for period, rooms in variables.place[course].items()
                if label in (None, variables.grid.labels[period])
            )
            variables.model.at_least(total(rooms.get(room, ZERO) for rooms in places), count)


RULES = (
    room_clash,
    room_clash_in_pool,
    room_conflict,
    follow_up_room,
    pinned_room,
    limits_on_rooms,
    relations_on_rooms,
)
