"""What counting alone can tell about a term, quickly enough for a web page."""

from collections.abc import Sequence
from typing import NamedTuple

from optimizer.diagnosis import clashes, courses, follow_ups, shortages, warnings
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
    errors = []
    sound = []
    for course in problem.courses:
        faults = [fault for test in courses.CHECKS for fault in test(options, course)]
        if not faults:
            faults = list(follow_ups.broken_follow_up(options, course))
        errors += faults
        # A course that is at fault by itself would only be blamed again by each count that it is part of.
        if not faults:
            sound.append(course)
    for test in (*clashes.CHECKS, *shortages.CHECKS):
        errors += test(options, sound)
    return Checkup(_distinct(errors), [warning for test in warnings.CHECKS for warning in test(problem)])


def _distinct(findings: list[Finding]) -> list[Finding]:
    """Weeks A and B often have the same fault."""
    return list({str(finding.text): finding for finding in findings}.values())
