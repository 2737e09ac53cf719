"""The models that the rules are put together into."""

from collections.abc import Callable, Container, Iterable

from optimizer.clock import Clock
from optimizer.mip.model import period_rules, room_rules
from optimizer.mip.model.linear import Sum, total
from optimizer.mip.model.options import Options
from optimizer.mip.model.variables import Starts, Variables
from optimizer.records import Course
from optimizer.scoring.local import is_perturbation

RoomsFor = Callable[[Course, int], Iterable[str]]


def period_model(options: Options, clock: Clock | None) -> Variables:
    """A relaxation: every valid timetable's periods meet it."""
    variables = Variables(options, clock)
    for rule in period_rules.RULES:
        rule(variables)
    return variables


def room_model(options: Options, clock: Clock, starts: Starts, rooms_for: RoomsFor) -> Variables:
    """Rooms for periods that meet the period model."""
    return _with_rooms(Variables(options, clock, starts), rooms_for, merge=False)


def whole_model(
    options: Options, clock: Clock | None, rooms_for: RoomsFor | None = None, merge: bool = True
) -> Variables:
    """Its solutions are exactly the valid timetables, unless `rooms_for` leaves rooms out."""
    return _with_rooms(period_model(options, clock), rooms_for or options.rooms_at, merge)


def partial_model(options: Options, clock: Clock, housed: Container[str]) -> Variables:
    """A relaxation between those two, in which only some courses need rooms."""
    return _with_rooms(period_model(options, clock), options.rooms_at, merge=False, housed=housed)


def _with_rooms(
    variables: Variables, rooms_for: RoomsFor, merge: bool, housed: Container[str] | None = None
) -> Variables:
    courses = [course for course in variables.problem.courses if housed is None or course.id in housed]
    variables.add_rooms(courses, rooms_for, merge)
    for rule in room_rules.RULES:
        rule(variables)
    return variables


def perturbations(variables: Variables) -> Sum:
    """Counted as the sessions that do not stay, which takes far fewer terms than those that move."""
    return total(
        course.sessions
        - total(
            n for p, n in variables.start[course.id].items() if not is_perturbation(course, variables.grid.labels[p])
        )
        for course in variables.problem.courses
        if course.previous
    )
