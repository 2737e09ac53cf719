"""The criteria counted per course or pair of courses."""

from collections.abc import Iterator

from optimizer.mip.model.costs.weighing import weighed
from optimizer.mip.model.linear import ZERO, Sum, total
from optimizer.mip.model.open_sessions import closed_sessions
from optimizer.mip.model.variables import Variables
from optimizer.records import Course
from optimizer.scoring import local

Pair = tuple[str, str]


def costs(variables: Variables, weights: dict[str, float]) -> Iterator[Sum]:
    problem = variables.problem

    def pairs(listed: tuple[Pair, ...]) -> Iterator[tuple[float, Pair]]:
        return ((problem.share(*(problem.course[code] for code in pair)), pair) for pair in listed)

    courses = ((problem.share(course), course.id) for course in problem.courses)
    yield from periods_and_rooms(variables, weights)
    yield from weighed(variables, weights, (extra_room, too_few_days), courses)
    yield from weighed(variables, weights, (same_day,), pairs(problem.prefer_different_days))
    yield from weighed(variables, weights, (wrong_order,), pairs(problem.order))
    yield from weighed(variables, weights, (unattendable_tutorial,), ((1, i) for i in range(len(problem.audiences))))


def periods_and_rooms(variables: Variables, weights: dict[str, float]) -> Iterator[Sum]:
    """Yield the criteria of `scoring.local`, among them z1, z17 to z19 and the placements. They need no rows."""
    problem = variables.problem

    def price(counts: local.Counts) -> float:
        return sum(weights.get(name, 0) * amount for name, amount in counts)

    for course in problem.courses:
        share = problem.share(course)
        in_period = [price(local.period_counts(problem, course, label)) for label in variables.grid.labels]
        in_room = {
            room: course.length * price(local.room_counts(course, problem.room[room]))
            + price(local.room_placement_counts(problem, course, problem.room[room]))
            for room in variables.options.rooms[course.id]
        }
        for start, count in variables.start[course.id].items():
            least = min(map(in_room.__getitem__, variables.options.rooms_at(course, start)), default=0)
            placed = price(local.start_placement_counts(problem, course, start))
            yield share * (least + placed + sum(in_period[start : start + course.length])) * count
            if variables.place:
                for room, chosen in variables.place[course.id][start].items():
                    yield share * (in_room[room] - least) * chosen


def extra_room(variables: Variables, code: str) -> Iterator[Sum]:
    course = variables.problem.course[code]
    if code in variables.place and course.sessions > 1:
        places = variables.place[code].values()
        used = (
            variables.model.excess(*(rooms.get(room, ZERO) for rooms in places))
            for room in sorted(variables.options.rooms[code])
        )
        yield variables.model.excess(total(used) - 1, most=course.sessions - 1)


def too_few_days(variables: Variables, code: str) -> Iterator[Sum]:
    course = variables.problem.course[code]
    if course.min_days > 1:
        reachable = min(course.min_days, course.sessions)
        missing = variables.model.excess(reachable - total(variables.days(code)), most=reachable - 1)
        yield missing + (course.min_days - reachable)


def same_day(variables: Variables, pair: Pair) -> Iterator[Sum]:
    """This is z11, with constraint 55."""
    for one, other in zip(*map(variables.days, pair), strict=True):
        yield variables.model.excess(one + other - 1)


def wrong_order(variables: Variables, pair: Pair) -> Iterator[Sum]:
    """This is z12, with constraint 60: by some period the second course has begun and the first has not."""
    first, second = pair
    leader, follower = variables.problem.course[first], variables.problem.course[second]
    head_start = 1 if _module_keeps_apart(leader, follower) else 0
    leads = []
    for period in variables.start[second]:
        begun = _begun(variables, second, period) if follower.sessions == 1 else variables.busy(second)[period]
        leads.append(begun - _begun(variables, first, period - head_start))
    yield variables.model.excess(*leads)


def _module_keeps_apart(one: Course, other: Course) -> bool:
    same_part = one.module is not None and one.module == other.module and len({one.group, other.group} - {None}) < 2
    return same_part and (one.plenary or other.plenary)


def _begun(variables: Variables, course: str, period: int) -> Sum:
    return total(count for start, count in variables.start[course].items() if start <= period)


def unattendable_tutorial(variables: Variables, audience: int) -> Iterator[Sum]:
    """The audience is given by its place in `Problem.audiences`."""
    for share, closed in closed_sessions(variables, variables.problem.audiences[audience]):
        yield share * closed
