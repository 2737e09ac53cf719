"""The timetables near a given one: a few courses are free, and the rest stay."""

import random
from collections import defaultdict
from collections.abc import Container, Iterable, Sequence

from optimizer.clock import Clock
from optimizer.follow_ups import tied_by_follow_ups
from optimizer.mip.model.formulation import RoomsFor, whole_model
from optimizer.mip.model.options import Options
from optimizer.mip.model.variables import Variables, starts_of
from optimizer.problem import Problem
from optimizer.records import Course
from optimizer.scoring.local import is_perturbation
from optimizer.timetable import Session


def neighbourhood(
    options: Options, clock: Clock, sessions: Sequence[Session], free: Container[str], spare: RoomsFor | None = None
) -> Variables:
    """The free courses may go anywhere. The others keep their periods, and their own or `spare` rooms."""
    starts = starts_of(options, sessions)
    held = defaultdict(set)
    for code, label, room in sessions:
        held[code, options.problem.grid.number[label]].add(room)
    near = options.narrowed(lambda code, start: code in free or (code, start) in starts)

    def rooms_for(course: Course, start: int) -> Iterable[str]:
        rooms = options.rooms_at(course, start)
        if course.id in free:
            return rooms
        if spare:
            return rooms & held[course.id, start].union(spare(course, start))
        return rooms & held[course.id, start]

    return whole_model(near, clock, rooms_for, merge=False)


def with_follow_ups(problem: Problem, codes: set[str]) -> set[str]:
    """Return the courses with all that are in a follow-up chain with one of them."""
    return tied_by_follow_ups(codes, ((course.id, course.followed_by) for course in problem.courses))


def related_courses(problem: Problem, sessions: Sequence[Session], count: int, rng: random.Random) -> set[str]:
    """Pick about that many courses that may gain by moving together.

    Some have left last year's period, and by going back could let others leave theirs.
    """
    moved = sorted(
        {session.course for session in sessions if is_perturbation(problem.course[session.course], session.period)}
    )
    chosen = rng.sample(moved, min(len(moved), count // 5))
    pool = rng.choice([[], *([*own.mandatory, *own.elective] for own in problem.groups)]) or list(problem.course)
    for code in rng.sample(pool, len(pool)):
        if len(chosen) < count:
            lecturers = problem.course[code].lecturers
            chosen += [code, *(other.id for lecturer in lecturers for other in problem.taught_by[lecturer][:count])]
    return with_follow_ups(problem, set(chosen[:count]))
