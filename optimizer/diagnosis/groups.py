"""The groups of courses that must not overlap."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from optimizer.attendees import StatedLimit
from optimizer.diagnosis.cohorts import attendance
from optimizer.diagnosis.sentences import describe_fields
from optimizer.diagnosis.wording import course_entry, finding, quoted
from optimizer.errors import Entry, Finding
from optimizer.problem import Problem
from optimizer.records import Course
from optimizer.text import Text, say


class Owner(NamedTuple):
    """This is the lecturer, curriculum or module for whose sake some courses must not overlap."""

    name: Text
    entries: list[Entry]
    remarks: list[Finding]


class Group(NamedTuple):
    entry: Entry
    """It is a lecturer, a module or one of the smallest groups of students."""
    courses: Sequence[Course]
    """These run in the same week. A curriculum's are those that all its students must attend."""
    limits: tuple[StatedLimit, ...] = ()
    """These are the hard limits that the courses must keep."""

    def owner(self, problem: Problem, courses: Sequence[Course], wholes: Sequence[str] = ()) -> Owner:
        """Say whose these of the courses are. `wholes` has the curricula whose other entries play a part."""
        if self.entry.kind == "lecturer":
            return Owner(say("Lecturer “%(code)s”", code=self.entry.id), [self.entry], [])
        if self.entry.kind == "module":
            return Owner(say("Module “%(code)s”", code=self.entry.id), [self.entry], list(_groups_hint(courses)))
        code, _, links = attendance(problem, self.entry.id, [course.id for course in courses], wholes)
        entries = [Entry(kind="curriculum", id=one) for one in (code, *(link.value for link in links))]
        return Owner(say("Curriculum “%(code)s”", code=code), entries, list(describe_fields(problem, links)))


def _groups_hint(courses: Sequence[Course]) -> Iterator[Finding]:
    """Several courses of one kind in a module are often the same class for different students."""
    kinds = Counter(course.kind for course in courses)
    if alike := [course.id for course in courses if kinds[course.kind] > 1 and not course.group]:
        text = say(
            "Courses of a module may overlap if they name different groups of students. "
            "If that is meant, fill in “Group” for %(courses)s.",
            courses=quoted(alike),
        )
        yield finding(text, *(course_entry(code, "group") for code in alike))


def exclusive_groups(problem: Problem, courses: Sequence[Course]) -> Iterator[Group]:
    """Yield each lecturer's, smallest group's and module's share of these courses, for each different week."""
    given = {course.id for course in courses}
    for attendee in problem.attendees:
        if not (own := [course for course in attendee.courses if course.id in given]):
            continue
        whole = len(own) == len(attendee.courses)
        limits = tuple(one for one in attendee.limits if one.limit.hard and (whole or one.limit.holds_for_part))
        for running in _by_week(problem, own):
            yield Group(Entry(kind=attendee.kind, id=attendee.id), running, limits)
    for part in problem.module_parts:
        if len(own := [course for course in part if course.id in given]) < 2:
            continue
        # A module's tutorials may overlap each other.
        tutorials: list[Course | None] = [course for course in own if not course.plenary]
        for tutorial in tutorials or [None]:
            for running in _by_week(problem, [course for course in own if course.plenary or course is tutorial]):
                if len(running) > 1:
                    yield Group(Entry(kind="module", id=part[0].module or ""), running)


def _by_week(problem: Problem, courses: Sequence[Course]) -> list[Sequence[Course]]:
    if any(course.weeks for course in courses):
        return [running for _, running in problem.weeks_of(courses)]
    return [courses]
