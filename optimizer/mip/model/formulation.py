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
    """Build a relaxation without rooms. The periods of every valid timetable meet it."""
    variables = Variables(options, clock)
    for rule in period_rules.RULES:
        rule(variables)
    return variables


def room_model(options: Options, clock: Clock, starts: Starts, rooms_for: RoomsFor) -> Variables:
    """Build the choice of rooms for periods that meet the period model, with every rule that needs rooms."""
    return _with_rooms(Variables(options, clock, starts), rooms_for, merge=False)


def whole_model(
    options: Options, clock: Clock | None, rooms_for: RoomsFor | None = None, merge: bool = True
) -> Variables:
    """Build the model whose solutions are exactly the valid timetables, unless `rooms_for` leaves rooms out."""
    return _with_rooms(period_model(options, clock), rooms_for or options.rooms_at, merge)


def partial_model(options: Options, clock: Clock, housed: Container[str]) -> Variables:
    """Build a relaxation between the period model and the whole one, in which only some courses need rooms."""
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
    """Return the paper's objective 20. It subtracts the sessions that stay, which takes far fewer terms."""
    labels, moved = variables.grid.labels, []
    for course in variables.problem.courses:
        if course.previous:
            starts = variables.start[course.id]
            staying = total(count for start, count in starts.items() if not is_perturbation(course, labels[start]))
            moved.append(course.sessions - staying)
    return total(moved)
