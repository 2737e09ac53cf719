"""What the people and things in a case are called on a page."""

from collections.abc import Iterable

from django.utils.translation import gettext, ngettext

from optimizer import Problem, Session
from optimizer.records import Curriculum
from optimizer.scoring import Case
from planning.runs.grids import name_of, title_of


def listed(names: Iterable[str]) -> str:
    *first, last = [*names] or [""]
    return gettext("%(list)s and %(last)s") % {"list": ", ".join(first), "last": last} if first else last


def course_name(problem: Problem, code: str) -> str:
    """Return the course's name with its code, because the courses of a module often share one name."""
    course = problem.course.get(code)
    return f"{course.name} ({code})" if course and course.name not in ("", code) else code


def room_name(problem: Problem, code: str) -> str:
    return name_of(problem.room[code]) if code in problem.room else code


def place_name(problem: Problem, session: Session) -> str:
    """Return the name of the session's room, or the location of a course that needs none."""
    if session.room is not None:
        return room_name(problem, session.room)
    course = problem.course.get(session.course)
    return (course and course.location) or gettext("no room")


def curricula_with(problem: Problem, course: str) -> list[Curriculum]:
    """Return the curricula that list the course, first those for which it is mandatory."""
    listing = (one for one in problem.curricula if course in one.mandatory or course in one.elective)
    return sorted(listing, key=lambda one: course not in one.mandatory)


def who(problem: Problem, case: Case) -> str:
    if case.lecturer:
        return name_of(problem.lecturer[case.lecturer])
    return title_of(problem, problem.curriculum[case.curriculum]) if case.curriculum else ""


def in_week(case: Case, text: str) -> str:
    if not case.week:
        return text
    sentence = ngettext("In week %(weeks)s: %(text)s", "In weeks %(weeks)s: %(text)s", _week_count(case.week))
    return sentence % {"weeks": case.week, "text": text}


def weeks_label(case: Case) -> str:
    """Return words such as "Week A" or "Weeks 1–7", or nothing for a case that occurs in every week."""
    if not case.week:
        return ""
    if _week_count(case.week) == 1:
        return gettext("Week %(week)s") % {"week": case.week}
    return gettext("Weeks %(weeks)s") % {"weeks": case.week}


def _week_count(weeks: str) -> int:
    """A letter or one number is worded in the singular, and a list or a range in the plural."""
    return 1 if weeks.isalnum() else 2
