"""What the lecturers' forms need to know of a term, read once for each of its revisions.

Reading it is most of the work of a form, and is repeated with every saved draft. The results are shared between
requests, so they must not be changed.
"""

from collections import defaultdict
from collections.abc import Hashable
from functools import lru_cache
from threading import Lock
from typing import NamedTuple

from optimizer.problem import PeriodGroup
from optimizer.rules import Rule
from planning.terms.data import read_settings, typed_records
from planning.terms.models import Course, CourseLecturer, Lecturer, RoomFeature, Term
from planning.terms.schema import CourseData, LecturerData, Record
from preferences.asked_limits import rules_concerning

RUSH_SHARE = 1 / 20
"""Reading all of a term's lecturers together costs about as much as reading this share of them one by one."""
RUSH_LEAST = 3

_reading_everybody = Lock()


class Common(NamedTuple):
    settings: Record
    room_features: frozenset[str]
    period_groups: tuple[PeriodGroup, ...]
    has_rules: bool
    lecturer_count: int


class Personal(NamedTuple):
    own: LecturerData
    taught: dict[int, Course]
    courses: dict[int, CourseData]
    rules: tuple[Rule, ...] = ()


def facts_for(term: Term, lecturer: Lecturer) -> tuple[Common, Personal]:
    """The facts are at least as new as this call, whichever process made the last change."""
    # The time of creation tells a term from a deleted one that had the same primary key.
    state = Term.objects.values_list("created_at", "revision").get(pk=term.pk)
    return _common(term, state), _personal(term, lecturer, state)


@lru_cache(maxsize=4)
def _common(term: Term, state: Hashable) -> Common:
    features = RoomFeature.objects.filter(room__term=term).values_list("name", flat=True)
    groups = tuple(typed_records(term, PeriodGroup).values())
    return Common(read_settings(term), frozenset(features), groups, term.rules.exists(), term.lecturers.count())


@lru_cache(maxsize=256)
def _personal(term: Term, lecturer: Lecturer, state: Hashable) -> Personal:
    """Read one lecturer's facts or, once many lecturers have come at this revision, everybody's."""
    common, visitors = _common(term, state), _visitors(term, state)
    visitors.add(lecturer.pk)
    if len(visitors) > max(RUSH_LEAST, RUSH_SHARE * common.lecturer_count):
        with _reading_everybody:
            facts = _everybody(term, state)[lecturer.pk]
    else:
        taught = {course.pk: course for course in lecturer.courses.select_related("module")}
        own = typed_records(term, LecturerData, [lecturer.pk])[lecturer.pk]
        facts = Personal(own, taught, typed_records(term, CourseData, list(taught)))
    return facts._replace(rules=rules_concerning(term, lecturer, list(facts.taught))) if common.has_rules else facts


@lru_cache(maxsize=4)
def _visitors(term: Term, state: Hashable) -> set[int]:
    """Return the set in which `_personal` notes the lecturers who have come at this revision."""
    return set()


@lru_cache(maxsize=2)
def _everybody(term: Term, state: Hashable) -> dict[int, Personal]:
    facts = {pk: Personal(own, {}, {}) for pk, own in typed_records(term, LecturerData).items()}
    teams = defaultdict(list)
    for course_id, lecturer_id in CourseLecturer.objects.filter(course__term=term).values_list("course", "lecturer"):
        if lecturer_id in facts:
            teams[course_id].append(facts[lecturer_id])
    records = typed_records(term, CourseData)
    for course in term.courses.select_related("module"):
        # Somebody may have added a course between two of these queries.
        if course.pk in records:
            for personal in teams[course.pk]:
                personal.taught[course.pk], personal.courses[course.pk] = course, records[course.pk]
    return facts
