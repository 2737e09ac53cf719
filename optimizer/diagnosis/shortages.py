"""More teaching than there are periods for it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from optimizer.attendees import StatedLimit
from optimizer.diagnosis.courses import availability_entries
from optimizer.diagnosis.groups import Group, exclusive_groups
from optimizer.diagnosis.sentences import describe_rule
from optimizer.diagnosis.wording import MOST_LISTED, course_entry, finding, quoted
from optimizer.errors import Entry, Finding
from optimizer.grid import Grid
from optimizer.mip.model.options import Options, Rooms, most_at_once
from optimizer.records import Course
from optimizer.text import say


class Supply(NamedTuple):
    """This says how many periods some courses can use in a week, and why they can use no more."""

    courses: Sequence[Course]
    free: int
    reason: Finding


def too_much_for_one_week(options: Options, courses: Sequence[Course]) -> Iterator[Finding]:
    problem = options.problem
    usable = {
        course.id: {start + offset for start in options.open[course.id] for offset in range(course.length)}
        for course in courses
    }
    blamed: list[set[str]] = []
    for group in exclusive_groups(problem, courses):
        for counted, free, reason in _shortfalls(problem.grid, group, usable):
            codes = [course.id for course in counted]
            if not any(earlier.issubset(codes) for earlier in blamed):
                blamed.append(set(codes))
                text = say(
                    "%(who)s needs %(needed)s periods a week for %(courses)s, but can use only %(free)s. %(limit)s",
                    who=group.name,
                    needed=_periods_needed(counted),
                    courses=quoted(codes),
                    free=free,
                    limit=reason.text,
                )
                away = (entry for course in counted for entry in availability_entries(problem, course))
                yield finding(text, group.entry, *reason.entries, *away, *map(course_entry, codes[:MOST_LISTED]))


def _periods_needed(courses: Sequence[Course]) -> int:
    return sum(course.length * (course.sessions // most_at_once(course)) for course in courses)


def _shortfalls(grid: Grid, group: Group, usable: Mapping[str, set[int]]) -> Iterator[Supply]:
    """Yield the supplies that are too small: that of the week itself, and then that under each of the hard limits."""

    def open_to(courses: Sequence[Course]) -> set[int]:
        return set().union(*(usable[course.id] for course in courses))

    def per_day(periods: set[int]) -> list[int]:
        return [len(periods.intersection(grid.periods_on(day))) for day in range(grid.days)]

    if (free := len(open_to(group.courses))) < _periods_needed(group.courses):
        yield Supply(group.courses, free, finding(say("No other period is available.")))
    for stated in group.limits:
        courses = stated.limit.counted_courses(group.courses)
        periods = open_to(courses)
        free = stated.limit.most_periods(per_day(periods), per_day(periods & stated.limit.counted_periods(grid)))
        if free < _periods_needed(courses):
            yield Supply(courses, free, _describe_limit(group.entry, stated))


def _describe_limit(subject: Entry, stated: StatedLimit) -> Finding:
    limit, most = stated.limit, stated.limit.max or 0
    if stated.shorthand == "daily_limit":
        entry = subject.model_copy(update={"field": "max_per_day"})
        return finding(say("The daily limit is %(limit)s.", limit=most), entry)
    if stated.shorthand == "lunch":
        return finding(say("One period a day is kept for lunch."), Entry(kind="term", field="lunch"))
    if stated.shorthand == "period_group":
        text = say("At most %(limit)s may be in the period group “%(name)s”.", limit=most, name=limit.id)
        return finding(text, Entry(kind="period_group", id=limit.id))
    return describe_rule(limit, "lecturer" if subject.kind == "lecturer" else "curriculum", [subject.id])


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
