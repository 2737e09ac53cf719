"""What the people and things in a case are called on a page."""

from collections.abc import Iterable

from django.utils.translation import gettext

from optimizer import Problem
from optimizer.scoring import Case
from planning.runs.grids import name_of


def listed(names: Iterable[str]) -> str:
    *first, last = [*names] or [""]
    return gettext("%(list)s and %(last)s") % {"list": ", ".join(first), "last": last} if first else last


def course_name(problem: Problem, code: str) -> str:
    """Return the course's name with its code, because the courses of a module often share one name."""
    course = problem.course.get(code)
    return f"{course.name} ({code})" if course and course.name else code


def room_name(problem: Problem, code: str) -> str:
    return name_of(problem.room[code]) if code in problem.room else code


def who(problem: Problem, case: Case) -> str:
    if case.lecturer:
        return name_of(problem.lecturer[case.lecturer])
    return next((name_of(curriculum) for curriculum in problem.curricula if curriculum.id == case.curriculum), "")


def in_week(case: Case, text: str) -> str:
    return gettext("In week %(week)s: %(text)s") % {"week": case.week, "text": text} if case.week else text
