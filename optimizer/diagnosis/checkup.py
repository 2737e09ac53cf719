"""What counting alone can tell about a term, quickly enough for a web page."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from optimizer.diagnosis import clashes, courses, follow_ups, room_shortages, shortages, warnings
from optimizer.errors import Finding
from optimizer.mip.model.options import Options
from optimizer.problem import Problem
from optimizer.timetable import Pin


class Checkup(NamedTuple):
    errors: list[Finding]
    """Each proves that no timetable exists. A term without any may still be impossible: see `explain`."""
    warnings: list[Finding]


def check(problem: Problem, pins: Sequence[Pin] = ()) -> Checkup:
    options = Options(problem, pins)
    # Different weeks often have the same fault.
    errors = {str(error.text): error for error in errors_in(options)}
    return Checkup(list(errors.values()), [warning for test in warnings.CHECKS for warning in test(options)])


def errors_in(options: Options) -> Iterator[Finding]:
    sound = []
    for course in options.problem.courses:
        faults = [fault for test in courses.CHECKS for fault in test(options, course)]
        if not faults:
            faults = list(follow_ups.broken_follow_up(options, course))
        yield from faults
        # A course that is at fault by itself would only be blamed again by each count that it is part of.
        if not faults:
            sound.append(course)
    for test in (*clashes.CHECKS, shortages.too_much_for_one_week, room_shortages.too_much_for_the_rooms):
        yield from test(options, sound)
