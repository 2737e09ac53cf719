"""What leaves a timetable possible, but is probably a slip."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from optimizer.diagnosis.closures import LONG_PAUSE, absences
from optimizer.diagnosis.sentences import describe_periods
from optimizer.diagnosis.wording import MOST_LISTED, because, course_entry, finding, quoted, times
from optimizer.errors import Entry, Finding
from optimizer.grid import minute_of
from optimizer.mip.model.options import Options
from optimizer.problem import Problem
from optimizer.records import Curriculum
from optimizer.text import say

NOTABLE_PAUSE = 45
"""A pause of this many minutes is more than a break between two classes."""


def in_no_curriculum(options: Options) -> Iterator[Finding]:
    problem = options.problem
    attended = {code for curriculum in problem.curricula for code in (*curriculum.mandatory, *curriculum.elective)}
    for course in problem.courses:
        if course.id not in attended:
            text = say(
                "“%(course)s” is in no curriculum, so it may overlap its students' other courses.", course=course.id
            )
            yield finding(text, course_entry(course.id))


def lecture_without_lecturer(options: Options) -> Iterator[Finding]:
    for course in options.problem.courses:
        if course.kind == "lecture" and not course.lecturers:
            text = say("The lecture “%(course)s” has no lecturer.", course=course.id)
            yield finding(text, course_entry(course.id, "lecturers"))


def wish_in_unavailable_period(options: Options) -> Iterator[Finding]:
    problem = options.problem
    for course in problem.courses:
        if problem.grid.numbers(course.preferred).issubset(options.open[course.id]):
            continue
        futile: set[str] = set()
        reasons = []
        for entry, away in absences(problem, course).items():
            if own := set(course.preferred).intersection(away) - futile:
                futile |= own
                reasons.append(describe_periods(problem, entry, own))
        if futile:
            text = say(
                "“%(course)s” has preferred periods in which it cannot be taught: %(periods)s.",
                course=course.id,
                periods=times(problem, futile),
            )
            entries = (entry for reason in reasons for entry in reason.entries)
            people = (reason for reason in reasons if reason.entries[0].kind in ("lecturer", "curriculum"))
            yield because(finding(text, course_entry(course.id, "preferred"), *entries), people)


def session_across_a_pause(options: Options) -> Iterator[Finding]:
    """A term that has a `long_pause` has settled which pauses a session may span."""
    problem, grid = options.problem, options.problem.grid
    if problem.long_pause is not None:
        return
    for slot, (earlier, later) in enumerate(pairwise(problem.slots), start=1):
        if (minutes := minute_of(later.start) - minute_of(earlier.end)) < NOTABLE_PAUSE:
            continue
        codes = [
            course.id
            for course in problem.courses
            if course.length > 1 and any(0 < slot - grid.slot(p) < course.length for p in options.starts[course.id])
        ]
        if codes:
            text = say(
                "A session of %(courses)s may be put across the pause from %(start)s to %(end)s. To rule that out, "
                "set the term’s long pause to %(minutes)s minutes or fewer.",
                courses=quoted(codes),
                start=earlier.end,
                end=later.start,
                minutes=minutes,
            )
            yield finding(text, LONG_PAUSE, *(course_entry(code, "length") for code in codes[:MOST_LISTED]))


def fewer_seats_than_students(options: Options) -> Iterator[Finding]:
    problem = options.problem
    for code, cohorts in _cohorts_by_course(problem).items():
        course, students = problem.course[code], sum(cohort.size or 0 for cohort in cohorts)
        seats = course.seats if course.plenary else course.seats * course.sessions
        if seats >= students or (course.no_room and not seats):
            continue
        if seats == course.seats:
            text = say(
                "“%(course)s” is planned for %(seats)s students, but %(students)s must attend it, from %(curricula)s.",
                course=code,
                seats=seats,
                students=students,
                curricula=quoted(cohort.id for cohort in cohorts),
            )
        else:
            text = say(
                "The %(sessions)s sessions of “%(course)s” seat %(seats)s students in all, "
                "but %(students)s must attend one, from %(curricula)s.",
                course=code,
                sessions=course.sessions,
                seats=seats,
                students=students,
                curricula=quoted(cohort.id for cohort in cohorts),
            )
        sizes = (Entry(kind="curriculum", id=cohort.id, field="size") for cohort in cohorts)
        yield finding(text, course_entry(code, "seats"), *sizes)


def _cohorts_by_course(problem: Problem) -> dict[str, list[Curriculum]]:
    """Return, per course, curricula of known size that must attend it as a whole and that share no student."""
    cohorts = defaultdict(list)
    counted: dict[str, set[str]] = defaultdict(set)
    for cohort in sorted((own for own in problem.curricula if own.size), key=lambda own: -(own.size or 0)):
        first, *others = groups = problem.groups_in[cohort.id]
        for code in first.mandatory:
            if all(code in other.mandatory for other in others) and counted[code].isdisjoint(g.id for g in groups):
                cohorts[code].append(cohort)
                counted[code].update(group.id for group in groups)
    return cohorts


CHECKS = (
    in_no_curriculum,
    lecture_without_lecturer,
    wish_in_unavailable_period,
    session_across_a_pause,
    fewer_seats_than_students,
)
