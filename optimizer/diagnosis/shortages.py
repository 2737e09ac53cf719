"""More teaching than there are periods for it."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from optimizer.diagnosis.courses import availability_entries
from optimizer.diagnosis.groups import Group, exclusive_groups
from optimizer.diagnosis.wording import MOST_LISTED, course_entry, finding, quoted
from optimizer.errors import Entry, Finding
from optimizer.mip.model.options import Options, Rooms, most_at_once
from optimizer.problem import Problem
from optimizer.records import Course
from optimizer.text import Text, say


def too_much_for_one_week(options: Options, courses: Sequence[Course]) -> Iterator[Finding]:
    problem = options.problem
    usable = {c.id: {p + i for p in options.open[c.id] for i in range(c.length)} for c in courses}
    blamed: list[set[str]] = []
    for group in exclusive_groups(problem, courses):
        codes = [course.id for course in group.courses]
        needed = sum(course.length * (course.sessions // most_at_once(course)) for course in group.courses)
        periods = set().union(*(usable[code] for code in codes))
        for free, limit, entries in _supplies(problem, group, periods):
            if needed > free and not any(earlier.issubset(codes) for earlier in blamed):
                blamed.append(set(codes))
                text = say(
                    "%(who)s needs %(needed)s periods a week for %(courses)s, but can use only %(free)s. %(limit)s",
                    who=group.name,
                    needed=needed,
                    courses=quoted(codes),
                    free=free,
                    limit=limit,
                )
                away = (entry for course in group.courses for entry in availability_entries(problem, course))
                yield finding(text, group.entry, *entries, *away, *map(course_entry, codes[:MOST_LISTED]))


def _supplies(problem: Problem, group: Group, periods: set[int]) -> Iterator[tuple[int, Text, list[Entry]]]:
    """How many of the periods the group can use under each of its limits, and that limit."""
    grid = problem.grid
    yield len(periods), say("No other period is available."), []
    if group.max_per_day is not None:
        free = sum(min(count, group.max_per_day) for count in Counter(map(grid.day, periods)).values())
        limit = say("The daily limit is %(limit)s.", limit=group.max_per_day)
        yield free, limit, [group.entry.model_copy(update={"field": "max_per_day"})]
    if problem.lunch and group.entry.kind != "module":
        lunches = sum(all(day * grid.slots + s in periods for s in problem.lunch_slots) for day in range(grid.days))
        yield len(periods) - lunches, say("One period a day is kept for lunch."), [Entry(kind="term", field="lunch")]
    for limited in problem.period_groups if group.entry.kind == "lecturer" else ():
        over = max(0, len(periods & grid.numbers(limited.periods)) - limited.max)
        limit = say("At most %(limit)s may be in the period group “%(name)s”.", limit=limited.max, name=limited.name)
        yield len(periods) - over, limit, [Entry(kind="period_group", id=limited.name)]


def too_much_for_the_rooms(options: Options, courses: Sequence[Course]) -> Iterator[Finding]:
    problem = options.problem
    if problem.courses and not problem.rooms:
        yield finding(say("The term has courses but no rooms."), Entry(kind="term", field="rooms"))
        return
    supply = {room.id: problem.grid.size - len({*room.unavailable, *problem.closed}) for room in problem.rooms}
    for week in problem.weeks:
        kinds: dict[Rooms, list[Course]] = defaultdict(list)
        for course in courses:
            if course.runs_in(week):
                kinds[options.suitable[course.id]].append(course)
        demand = {rooms: sum(course.sessions * course.length for course in own) for rooms, own in kinds.items()}
        overall = sum(demand.values())
        short: list[Rooms] = []
        for rooms in sorted((*kinds, frozenset().union(*kinds)), key=len):
            free = sum(supply[room] for room in rooms)
            if free >= overall or any(smaller <= rooms for smaller in short):
                continue
            within = [kind for kind in kinds if kind <= rooms]
            if (needed := sum(demand[kind] for kind in within)) > free:
                short.append(rooms)
                codes = [course.id for kind in within for course in kinds[kind]]
                text = say(
                    "The rooms that suit %(courses)s are free for %(free)s periods a week in all, "
                    "but %(needed)s are needed. They are: %(rooms)s.",
                    courses=quoted(codes),
                    needed=needed,
                    free=free,
                    rooms=quoted(sorted(rooms)),
                )
                entries = (Entry(kind="room", id=room) for room in sorted(rooms)[:MOST_LISTED])
                yield finding(text, *entries, *map(course_entry, codes[:MOST_LISTED]))


CHECKS = (too_much_for_one_week, too_much_for_the_rooms)
