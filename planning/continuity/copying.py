"""Next year's term, as a copy of this year's."""

import re
from datetime import date, timedelta
from enum import StrEnum

from optimizer.errors import InputError
from optimizer.problem import Lecturer, Named
from planning.continuity.previous_periods import Held, ancestors, held_in, last_published, with_previous
from planning.editing.models import Draft
from planning.publishing.models import Version
from planning.terms.data import read_settings, typed_term
from planning.terms.importing import apply_data
from planning.terms.models import Term
from planning.terms.schema import CourseData, Data, LecturerData, Record, TermData, clean_data
from timetable_site.accounts.models import User

_WISHES = Lecturer.model_fields.keys() - Named.model_fields.keys()
_YEAR = re.compile(r"(?<![0-9])((?:19|20|21)[0-9]{2})(?:([/–-])([0-9]{2}))?(?![0-9])")


class Keep(StrEnum):
    """Which courses of a copy count for continuity."""

    ALL = "all"
    UNLESS_FREE = "unless-free"
    """All but those that are set to move freely."""
    MARKED = "marked"
    """Those that counted in the copied term. Nobody has been asked about a course without last year's periods."""

    def covers(self, course: CourseData) -> bool:
        return self is Keep.ALL or (course.continuity and (self is Keep.UNLESS_FREE or bool(course.previous)))


def copy_term(
    source: Term,
    code: str,
    values: Record,
    user: User | None,
    timetable: Version | Draft | None,
    keep: Keep = Keep.UNLESS_FREE,
) -> Term:
    """Create a term with the source's data, its own name and dates from `values`, and continuity with `timetable`.

    A course that is not in the timetable keeps the periods it had, or else gets those of the last published timetable
    in which it ran. Those that `keep` leaves out get their periods too, so that a lecturer can still ask for them.
    Raises as `apply_data` does.
    """
    old = typed_term(source)
    known = {course.id: Held(course.previous, course.previous_rooms) for course in old.courses if course.previous}
    previous = last_published([source, *ancestors(source)], old) | known
    previous |= held_in(timetable, old) if timetable else {}
    kept = {course.id for course in old.courses if keep.covers(course)}
    courses = [course.model_copy(update={"continuity": course.id in kept}) for course in with_previous(old, previous)]
    data = old.as_data(courses=courses, lecturers=_unconfirmed(old))
    undated: Record = {"name": "", "starts_on": None, "ends_on": None}
    undated |= {"holidays": [], "week_corrections": [], "day_swaps": []}
    term = Term(code=code, copied_from=source)
    apply_data(term, _with_new_weeks(data, data | undated | values), user, source=str(source))
    return term


def _with_new_weeks(old: Data, new: Data) -> Data:
    """The teaching weeks follow the new dates, unless a course would lose a week. The overview then says so."""
    try:
        return clean_data(new, before=old)
    except InputError:
        return new


def _unconfirmed(term: TermData) -> list[LecturerData]:
    """Mark the lecturers who have any wish, for themselves or for a course."""
    wishing = {lecturer for course in term.courses if course.preferred for lecturer in course.lecturers}
    wishing |= {own.id for own in term.lecturers if own.model_dump(include=_WISHES, exclude_defaults=True)}
    return [lecturer.model_copy(update={"unconfirmed": lecturer.id in wishing}) for lecturer in term.lecturers]


def suggestions(source: Term) -> Record:
    """Suggest a code, a name and dates for a year later. The term keeps its weekdays, and holidays keep their dates."""
    code, settings = next_year(source.code), read_settings(source)
    return {
        "code": code if code != source.code else "",
        "name": next_year(source.name),
        "starts_on": source.starts_on and source.starts_on + timedelta(weeks=52),
        "ends_on": source.ends_on and source.ends_on + timedelta(weeks=52),
        "time_zone": source.time_zone,
        "holidays": [
            {"name": next_year(holiday["name"])} | {key: _a_year_on(holiday[key]) for key in ("starts_on", "ends_on")}
            for holiday in settings["holidays"]
        ],
    }


def next_year(text: str) -> str:
    """Advance the years in a text, so that “Winter 2026/27” becomes “Winter 2027/28”."""

    def later(match: re.Match[str]) -> str:
        year, mark, short = int(match[1]), match[2] or "", match[3] or ""
        is_year = short == f"{(year + 1) % 100:02}"  # and not a month, as in 2026-10
        return f"{year + 1}{mark}{f'{(year + 2) % 100:02}' if is_year else short}"

    return _YEAR.sub(later, text)


def _a_year_on(text: str) -> str:
    day = date.fromisoformat(text)
    return str(day.replace(year=day.year + 1, day=min(day.day, 28) if day.month == 2 else day.day))
