"""What leaves a timetable possible, but is probably a slip."""

from collections.abc import Iterator

from optimizer.diagnosis.courses import availability_entries
from optimizer.diagnosis.wording import course_entry, finding, times
from optimizer.errors import Finding
from optimizer.problem import Problem
from optimizer.text import say


def in_no_curriculum(problem: Problem) -> Iterator[Finding]:
    attended = {code for curriculum in problem.curricula for code in (*curriculum.mandatory, *curriculum.elective)}
    for course in problem.courses:
        if course.id not in attended:
            text = say(
                "“%(course)s” is in no curriculum, so it may overlap its students' other courses.", course=course.id
            )
            yield finding(text, course_entry(course.id))


def lecture_without_lecturer(problem: Problem) -> Iterator[Finding]:
    for course in problem.courses:
        if course.kind == "lecture" and not course.lecturers:
            text = say("The lecture “%(course)s” has no lecturer.", course=course.id)
            yield finding(text, course_entry(course.id, "lecturers"))


def wish_in_unavailable_period(problem: Problem) -> Iterator[Finding]:
    for course in problem.courses:
        away = (label for code in course.lecturers for label in problem.lecturer[code].unavailable)
        if course.preferred and (futile := {*problem.closed, *course.unavailable, *away} & set(course.preferred)):
            text = say(
                "“%(course)s” has preferred periods in which it cannot be taught: %(periods)s.",
                course=course.id,
                periods=times(problem, futile),
            )
            yield finding(text, course_entry(course.id, "preferred"), *availability_entries(problem, course))


CHECKS = (in_no_curriculum, lecture_without_lecturer, wish_in_unavailable_period)
