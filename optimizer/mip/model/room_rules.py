"""The hard rules that concern rooms, one function each. Those of suitability and availability are in `options`."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterator, Sequence
from itertools import chain

from optimizer.mip.model.linear import ZERO, Sum, total
from optimizer.mip.model.variables import Variables


def _weeks(c: Variables, without: Container[str] = ()) -> Iterator[list[dict[str, Sum]]]:
    """Per week and period, the number of sessions in each room."""
    for week in c.problem.weeks:
        courses = [code for code in c.in_week(c.problem.course, week) if code not in without]
        yield [c.rooms_held(courses, period) for period in range(c.grid.size)]


def room_clash(c: Variables) -> None:
    for rooms in chain.from_iterable(_weeks(c)):
        for room, held in rooms.items():
            if len(c.pools.of[room]) == 1:
                c.model.at_most(held, 1)
        for pool in c.pools.merged:
            c.model.at_most(total(rooms.get(room, ZERO) for room in pool), len(pool))


def room_clash_in_pool(c: Variables) -> None:
    """Among the courses that book a particular room of a pool."""
    for rooms in chain.from_iterable(_weeks(c, without=c.pools.indifferent)) if c.pools.merged else ():
        for room in chain.from_iterable(c.pools.merged):
            c.model.at_most(rooms.get(room, ZERO), 1)


def room_conflict(c: Variables) -> None:
    for week in _weeks(c) if c.problem.room_conflicts else ():
        for a, b in c.problem.room_conflicts:
            whole_day = c.problem.room[a].daily_setup or c.problem.room[b].daily_setup
            spans = map(c.grid.periods_on, range(c.grid.days)) if whole_day else ([p] for p in range(c.grid.size))
            for span in spans:
                used = (c.model.any_of(week[period].get(room, ZERO) for period in span) for room in (a, b))
                c.model.at_most(total(used), 1)


def follow_up_room(c: Variables) -> None:
    for course in c.problem.courses:
        if course.id in c.place and course.followed_by in c.place:
            for period, rooms in c.place[course.id].items():
                followers = c.place[course.followed_by].get(period + course.length, {})
                for room, chosen in rooms.items():
                    c.model.at_most(chosen - followers.get(room, ZERO), 0)


def travel(c: Variables) -> None:
    if len({room.site for room in c.problem.rooms} - {None}) < 2:
        return
    for courses in dict.fromkeys(courses for _, courses in (*c.lecturers, *c.curricula)):
        if sum(c.problem.course[course].sessions for course in courses) > 1:
            sites = [_sites_held(c, courses, period) for period in range(c.grid.size)]
            for period in range(c.grid.size):
                for site, here in sites[period].items() if c.grid.fits(period, 2) else ():
                    if elsewhere := total(held for other, held in sites[period + 1].items() if other != site):
                        c.model.at_most(here + elsewhere, 1)


def _sites_held(c: Variables, courses: Sequence[str], period: int) -> dict[str, Sum]:
    parts = defaultdict(list)
    for room, held in c.rooms_held(courses, period).items():
        if site := c.problem.room[room].site:
            parts[site].append(held)
    return {site: total(held) for site, held in parts.items()}


def pinned_room(c: Variables) -> None:
    for (course, label, room), count in Counter(c.options.pins).items():
        if room and course in c.place:
            places = (rooms for period, rooms in c.place[course].items() if label in (None, c.grid.labels[period]))
            c.model.at_least(total(rooms.get(room, ZERO) for rooms in places), count)


RULES = (room_clash, room_clash_in_pool, room_conflict, follow_up_room, travel, pinned_room)
