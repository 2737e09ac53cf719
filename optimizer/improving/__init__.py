"""Improving a timetable that is in use, with few moves: for everybody in `nearby`, and for one in `one_week`."""

from collections import Counter
from collections.abc import Sequence

from optimizer.problem import Problem
from optimizer.timetable import Session


def moves_between(before: Sequence[Session], after: Sequence[Session]) -> int:
    """Count the sessions that have left their period."""
    return (Counter(session[:2] for session in before) - Counter(session[:2] for session in after)).total()


def counting_from(problem: Problem, current: Sequence[Session]) -> Problem:
    """Return the problem with this timetable's periods in place of last year's."""
    starts: dict[str, dict[str, None]] = {course.id: {} for course in problem.courses}
    for session in current:
        starts[session.course][session.period] = None
    courses = (course.model_copy(update={"previous": tuple(starts[course.id])}) for course in problem.courses)
    return problem.changed(courses=tuple(courses))
