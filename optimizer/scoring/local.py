"""The criteria that depend only on one course and one period or room. The scorer and all engines share them."""

from collections.abc import Iterator

from optimizer.criteria import RULE_CRITERIA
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


def start_placement_counts(problem: Problem, course: Course, start: int) -> Counts:
    """Yield what the course's weighted placements add for one session that starts here. The engines use this."""
    for rule in problem.placements_of[course.id]:
        if rule.weight and (amount := rule.period_amount(problem.grid.held(start, course.length))):
            yield RULE_CRITERIA[rule.paying_side], rule.weight * amount


def room_placement_counts(problem: Problem, course: Course, room: Room) -> Counts:
    """Yield what the course's weighted placements add for one session in this room, however long it is."""
    for rule in problem.placements_of[course.id]:
        if rule.weight and (amount := rule.room_amount(room.id)):
            yield RULE_CRITERIA[rule.paying_side], rule.weight * amount


def is_perturbation(course: Course, start: str) -> bool:
    return bool(course.previous) and start not in course.previous
