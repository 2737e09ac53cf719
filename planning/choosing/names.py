"""What the people and things in a case are called on a page."""

from collections.abc import Iterable
from functools import lru_cache

from django.utils.translation import get_language, gettext, ngettext

from optimizer import Problem, Session
from optimizer.records import Curriculum
from optimizer.scoring import Case
from planning.runs.grids import name_of, title_of
from planning.terms.course_names import Naming, distinct_names


def listed(names: Iterable[str]) -> str:
    *first, last = [*names] or [""]
    return gettext("%(list)s and %(last)s") % {"list": ", ".join(first), "last": last} if first else last


def course_name(problem: Problem, code: str) -> str:
    return _course_names(_Same(problem), get_language()).get(code, code)


class _Same:
    """Makes a problem the key of a cache by its identity, since comparing two takes longer than naming its courses."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    def __hash__(self) -> int:
        return id(self.problem)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and other.problem is self.problem


@lru_cache(maxsize=2)
def _course_names(key: _Same, language: str) -> dict[str, str]:
    return distinct_names(Naming(c.id, c.name, c.kind, c.label or "", c.group or "") for c in key.problem.courses)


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
