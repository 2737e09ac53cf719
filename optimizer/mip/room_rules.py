"""The hard rules that concern rooms, one function each. Those of suitability and availability are in `options`."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from optimizer.mip.choices import Choices
from optimizer.mip.linear import ZERO, Sum, total


def _weeks(c: Choices) -> Iterator[list[dict[str, Sum]]]:
    """Per week and period, the number of sessions in each room."""
    for week in c.problem.weeks:
        courses = c.in_week(c.problem.course, week)
        yield [c.rooms_held(courses, period) for period in range(c.grid.size)]


def room_clash(c: Choices) -> None:
    for week in _weeks(c):
        for rooms in week:
            for held in rooms.values():
                c.model.at_most(held, 1)


def room_conflict(c: Choices) -> None:
    for week in _weeks(c) if c.problem.room_conflicts else ():
        for a, b in c.problem.room_conflicts:
            whole_day = c.problem.room[a].daily_setup or c.problem.room[b].daily_setup
            spans = map(c.grid.periods_on, range(c.grid.days)) if whole_day else ([p] for p in range(c.grid.size))
            for span in spans:
                used = (c.model.any_of(week[period].get(room, ZERO) for period in span) for room in (a, b))
                c.model.at_most(total(used), 1)


def follow_up_room(c: Choices) -> None:
    for course in c.problem.courses:
        if course.followed_by:
            for period, rooms in c.place[course.id].items():
                followers = c.place[course.followed_by].get(period + course.length, {})
                for room, chosen in rooms.items():
                    c.model.at_most(chosen - followers.get(room, ZERO), 0)


def travel(c: Choices) -> None:
    if len({room.site for room in c.problem.rooms} - {None}) < 2:
        return
    for courses in dict.fromkeys(courses for _, courses in (*c.lecturers, *c.curricula)):
        if sum(c.problem.course[course].sessions for course in courses) > 1:
            sites = [_sites_held(c, courses, period) for period in range(c.grid.size)]
            for period in range(c.grid.size):
                for site, here in sites[period].items() if c.grid.fits(period, 2) else ():
                    if elsewhere := total(held for other, held in sites[period + 1].items() if other != site):
                        c.model.at_most(here + elsewhere, 1)


def _sites_held(c: Choices, courses: Sequence[str], period: int) -> dict[str, Sum]:
    parts = defaultdict(list)
    for room, held in c.rooms_held(courses, period).items():
        if site := c.problem.room[room].site:
            parts[site].append(held)
    return {site: total(held) for site, held in parts.items()}


def pinned_room(c: Choices) -> None:
    for (course, label, room), count in Counter(c.options.pins).items():
        if room:
            places = (rooms for period, rooms in c.place[course].items() if label in (None, c.grid.labels[period]))
            c.model.at_least(total(rooms.get(room, ZERO) for rooms in places), count)


RULES = (room_clash, room_conflict, follow_up_room, travel, pinned_room)
