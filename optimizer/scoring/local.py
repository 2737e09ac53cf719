"""The criteria that depend only on one course and one period or room. The scorer and all engines share them."""

from collections.abc import Iterator

from optimizer.problem import Problem
from optimizer.records import Course, Room

Counts = Iterator[tuple[str, float]]


def period_counts(problem: Problem, course: Course, period: str) -> Counts:
    """What teaching the course in this one period adds to each criterion: the paper's z1 and z18."""
    if course.preferred and period not in course.preferred:
        yield "unpreferred_period", 1 + max(0, len(course.lecturers) - 1) / 3
    if penalty := problem.period_penalties.get(period):
        yield "unpopular_period", penalty * (0.5 + course.seats / (2 * problem.largest_course))


def room_counts(course: Course, room: Room) -> Counts:
    """What teaching the course in this room for one period adds to each criterion, the paper's z17 and z19 too."""
    if not course.plenary and room.seats > course.seats:
        yield "oversized_tutorial_room", (room.seats - course.seats) / room.seats
    if room.penalty:
        yield "study_room_used", room.penalty
    if course.seats > room.seats:
        yield "over_capacity", course.seats - room.seats


def is_perturbation(course: Course, start: str) -> bool:
    return bool(course.previous) and start not in course.previous
