"""The criteria counted per course or pair of courses."""

from collections.abc import Iterator

from optimizer.mip.model.linear import ZERO, Sum, total
from optimizer.mip.model.variables import Variables
from optimizer.problem import Course, WeekName
from optimizer.scoring.local import Counts, period_counts, room_counts

Running = frozenset[str]
"""The courses of one week."""


def subjects(c: Variables, week: WeekName) -> Iterator[Running]:
    yield frozenset(c.in_week(c.problem.course, week))


def periods_and_rooms(c: Variables, weights: dict[str, float]) -> Iterator[Sum]:
    """The criteria of `scoring.local`."""

    def price(course: Course, counts: Counts) -> float:
        return sum(weights.get(name, 0) * amount for name, amount in counts) * (0.5 if course.weeks else 1)

    for course in c.problem.courses:
        in_period = [price(course, period_counts(c.problem, course, label)) for label in c.grid.labels]
        in_room = {
            room: course.length * price(course, room_counts(course, c.problem.room[room]))
            for room in c.options.rooms[course.id]
        }
        for start, count in c.start[course.id].items():
            least = min(map(in_room.__getitem__, c.options.rooms_at(course, start)))
            yield (least + sum(in_period[start : start + course.length])) * count
            for room, chosen in c.place[course.id][start].items() if c.place else ():
                yield (in_room[room] - least) * chosen


def extra_room(c: Variables, running: Running) -> Iterator[Sum]:
    for course in c.problem.courses if c.place else ():
        if course.id in running and course.sessions > 1:
            places = c.place[course.id].values()
            used = (
                c.model.excess(*(rooms.get(room, ZERO) for rooms in places))
                for room in sorted(c.options.rooms[course.id])
            )
            yield c.model.excess(total(used) - 1, most=course.sessions - 1)


def too_few_days(c: Variables, running: Running) -> Iterator[Sum]:
    for course in c.problem.courses:
        if course.id in running and course.min_days > 1:
            reachable = min(course.min_days, course.sessions)
            yield c.model.excess(reachable - total(c.days(course.id)), most=reachable - 1) + (
                course.min_days - reachable
            )


def same_day(c: Variables, running: Running) -> Iterator[Sum]:
    for first, second in filter(running.issuperset, c.problem.prefer_different_days):
        for one, other in zip(c.days(first), c.days(second), strict=True):
            yield c.model.excess(one + other - 1)


def wrong_order(c: Variables, running: Running) -> Iterator[Sum]:
    """The order is wrong if by some period the second course has begun and the first has not."""
    for first, second in filter(running.issuperset, c.problem.order):
        leader, follower = c.problem.course[first], c.problem.course[second]
        never_together = leader.module is not None and leader.module == follower.module
        leads = []
        for period in c.start[second]:
            begun = _begun(c, second, period) if follower.sessions == 1 else c.busy(second)[period]
            leads.append(begun - _begun(c, first, period - never_together))
        yield c.model.excess(*leads)


def _begun(c: Variables, course: str, period: int) -> Sum:
    return total(count for start, count in c.start[course].items() if start <= period)


CRITERIA = (extra_room, too_few_days, same_day, wrong_order)
