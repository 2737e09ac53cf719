"""What the lecturers' forms need to know of a term, read once for each of its revisions.

Reading it is most of the work of a form, and is repeated with every saved draft. The results are shared between
requests, so they must not be changed.
"""

from collections.abc import Hashable
from functools import lru_cache
from typing import NamedTuple

from optimizer.problem import PeriodGroup
from optimizer.rules import Rule
from planning.terms.data import read_settings, typed_records
from planning.terms.models import Course, Lecturer, RoomFeature, Term
from planning.terms.schema import CourseData, LecturerData, Record
from preferences.asked_limits import rules_concerning


class Common(NamedTuple):
    settings: Record
    room_features: frozenset[str]
    period_groups: tuple[PeriodGroup, ...]
    has_rules: bool


class Personal(NamedTuple):
    own: LecturerData
    taught: dict[int, Course]
    courses: dict[int, CourseData]
    rules: tuple[Rule, ...]


def facts_for(term: Term, lecturer: Lecturer) -> tuple[Common, Personal]:
    """The facts are at least as new as this call, whichever process made the last change."""
    # The time of creation tells a term from a deleted one that had the same primary key.
    state = Term.objects.values_list("created_at", "revision").get(pk=term.pk)
    return _common(term, state), _personal(term, lecturer, state)


@lru_cache(maxsize=4)
def _common(term: Term, state: Hashable) -> Common:
    features = RoomFeature.objects.filter(room__term=term).values_list("name", flat=True)
    groups = tuple(typed_records(term, PeriodGroup).values())
    return Common(read_settings(term), frozenset(features), groups, term.rules.exists())


@lru_cache(maxsize=256)
def _personal(term: Term, lecturer: Lecturer, state: Hashable) -> Personal:
    taught = {course.pk: course for course in lecturer.courses.select_related("module")}
    own = typed_records(term, LecturerData, [lecturer.pk])[lecturer.pk]
    rules = rules_concerning(term, lecturer, list(taught)) if _common(term, state).has_rules else ()
    return Personal(own, taught, typed_records(term, CourseData, list(taught)), rules)
