"""The criteria counted per course or pair of courses."""

from collections.abc import Iterator

from optimizer.mip.model.linear import ZERO, Sum, total
from optimizer.mip.model.variables import Variables
from optimizer.records import Course, WeekName
from optimizer.scoring.local import Counts, period_counts, room_counts

Running = frozenset[str]
"""These are the courses of one week."""


def subjects(variables: Variables, week: WeekName) -> Iterator[Running]:
    yield frozenset(variables.in_week(variables.problem.course, week))


def periods_and_rooms(variables: Variables, weights: dict[str, float]) -> Iterator[Sum]:
    """Yield the criteria of `scoring.local`, among them z1 and z17 to z19. They need no rows."""

    def price(course: Course, counts: Counts) -> float:
        return sum(weights.get(name, 0) * amount for name, amount in counts) * (0.5 if course.weeks else 1)

    for course in variables.problem.courses:
        in_period = [price(course, period_counts(variables.problem, course, label)) for label in variables.grid.labels]
        in_room = {
            room: course.length * price(course, room_counts(course, variables.problem.room[room]))
            for room in variables.options.rooms[course.id]
        }
        for start, count in variables.start[course.id].items():
            least = min(map(in_room.__getitem__, variables.options.rooms_at(course, start)))
            yield (least + sum(in_period[start : start + course.length])) * count
            if variables.place:
                for room, chosen in variables.place[course.id][start].items():
                    yield (in_room[room] - least) * chosen


def extra_room(variables: Variables, running: Running) -> Iterator[Sum]:
    for course in variables.problem.courses:
        if course.id in running and course.id in variables.place and course.sessions > 1:
            places = variables.place[course.id].values()
            used = (
                variables.model.excess(*(rooms.get(room, ZERO) for rooms in places))
                for room in sorted(variables.options.rooms[course.id])
            )
            yield variables.model.excess(total(used) - 1, most=course.sessions - 1)


def too_few_days(variables: Variables, running: Running) -> Iterator[Sum]:
    for course in variables.problem.courses:
        if course.id in running and course.min_days > 1:
            reachable = min(course.min_days, course.sessions)
            missing = variables.model.excess(reachable - total(variables.days(course.id)), most=reachable - 1)
            yield missing + (course.min_days - reachable)


def same_day(variables: Variables, running: Running) -> Iterator[Sum]:
    """This is z11, with constraint 55."""
    for first, second in filter(running.issuperset, variables.problem.prefer_different_days):
        for one, other in zip(variables.days(first), variables.days(second), strict=True):
            yield variables.model.excess(one + other - 1)


def wrong_order(variables: Variables, running: Running) -> Iterator[Sum]:
    """This is z12, with constraint 60: by some period the second course has begun and the first has not."""
    for first, second in filter(running.issuperset, variables.problem.order):
        leader, follower = variables.problem.course[first], variables.problem.course[second]
        never_together = leader.module is not None and leader.module == follower.module
        head_start = 1 if never_together else 0
        leads = []
        for period in variables.start[second]:
            begun = _begun(variables, second, period) if follower.sessions == 1 else variables.busy(second)[period]
            leads.append(begun - _begun(variables, first, period - head_start))
        yield variables.model.excess(*leads)


def _begun(variables: Variables, course: str, period: int) -> Sum:
    return total(count for start, count in variables.start[course].items() if start <= period)


CRITERIA = (extra_room, too_few_days, same_day, wrong_order)
