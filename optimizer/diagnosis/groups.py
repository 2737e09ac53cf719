"""The groups of courses that must not overlap."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from optimizer.attendees import StatedLimit
from optimizer.errors import Entry
from optimizer.problem import Problem
from optimizer.records import Course
from optimizer.text import Text, say


class Group(NamedTuple):
    entry: Entry
    courses: list[Course]
    """These run in the same week. A curriculum's are those that all its students must attend."""
    limits: tuple[StatedLimit, ...] = ()
    """These are the hard limits that the courses must keep."""

    @property
    def name(self) -> Text:
        if self.entry.kind == "lecturer":
            return say("Lecturer “%(code)s”", code=self.entry.id)
        if self.entry.kind == "curriculum":
            return say("Curriculum “%(code)s”", code=self.entry.id)
        return say("Module “%(code)s”", code=self.entry.id)


def exclusive_groups(problem: Problem, courses: Sequence[Course]) -> Iterator[Group]:
    """Yield each lecturer's, curriculum's and module's share of these courses, week by week."""
    given = {course.id for course in courses}
    for week in problem.weeks:
        running = {course.id for course in courses if course.runs_in(week)}
        for attendee in problem.attendees:
            if own := [course for course in attendee.courses if course.id in running]:
                limits = [stated for stated in attendee.limits if stated.limit.hard]
                if any(course.id not in given for course in attendee.courses):
                    limits = [stated for stated in limits if stated.limit.holds_for_part]
                yield Group(Entry(kind=attendee.kind, id=attendee.id), own, tuple(limits))
        for module in problem.modules:
            if len(own := [course for course in module if course.id in running]) > 1:
                yield Group(Entry(kind="module", id=module[0].module or ""), own)
