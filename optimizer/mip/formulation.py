"""The models that the rules are put together into."""

from collections.abc import Callable, Container, Iterable

from optimizer.clock import Clock
from optimizer.mip import period_rules, room_rules
from optimizer.mip.choices import Choices, Starts
from optimizer.mip.linear import Sum, total
from optimizer.mip.options import Options
from optimizer.problem import Course
from optimizer.scoring.local import is_perturbation

RoomsFor = Callable[[Course, int], Iterable[str]]


def period_model(options: Options, clock: Clock | None) -> Choices:
    """A relaxation: every valid timetable's periods meet it."""
    choices = Choices(options, clock)
    for rule in period_rules.RULES:
        rule(choices)
    return choices


def room_model(options: Options, clock: Clock, starts: Starts, rooms_for: RoomsFor) -> Choices:
    """Rooms for periods that meet the period model."""
    return _with_rooms(Choices(options, clock, starts), rooms_for, merge=False)


def whole_model(
    options: Options, clock: Clock | None, rooms_for: RoomsFor | None = None, merge: bool = True
) -> Choices:
    """Its solutions are exactly the valid timetables, unless `rooms_for` leaves rooms out."""
    return _with_rooms(period_model(options, clock), rooms_for or options.rooms_at, merge)


def partial_model(options: Options, clock: Clock, housed: Container[str]) -> Choices:
    """A relaxation between those two, in which only some courses need rooms."""
    return _with_rooms(period_model(options, clock), options.rooms_at, merge=False, housed=housed)


def _with_rooms(choices: Choices, rooms_for: RoomsFor, merge: bool, housed: Container[str] | None = None) -> Choices:
    courses = [course for course in choices.problem.courses if housed is None or course.id in housed]
    choices.add_rooms(courses, rooms_for, merge)
    for rule in room_rules.RULES:
        rule(choices)
    return choices


def perturbations(c: Choices) -> Sum:
    """Counted as the sessions that do not stay, which takes far fewer terms than those that move."""
    return total(
        course.sessions
        - total(n for p, n in c.start[course.id].items() if not is_perturbation(course, c.grid.labels[p]))
        for course in c.problem.courses
        if course.previous
    )
