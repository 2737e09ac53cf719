"""The groups of courses that must not overlap."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from optimizer.errors import Entry
from optimizer.problem import Problem
from optimizer.records import Course
from optimizer.text import Text, say


class Group(NamedTuple):
    entry: Entry
    courses: list[Course]
    """Those that run in one week."""
    max_per_day: int | None = None

    @property
    def name(self) -> Text:
        if self.entry.kind == "lecturer":
            return say("Lecturer “%(code)s”", code=self.entry.id)
        if self.entry.kind == "curriculum":
            return say("Curriculum “%(code)s”", code=self.entry.id)
        return say("Module “%(code)s”", code=self.entry.id)


def exclusive_groups(problem: Problem, courses: Sequence[Course]) -> Iterator[Group]:
    """Each lecturer's, curriculum's and module's share of these courses, week by week."""
    for week in problem.weeks:
        running = {course.id: course for course in courses if course.runs_in(week)}
        for lecturer in problem.lecturers:
            if own := [course for course in problem.taught_by[lecturer.id] if course.id in running]:
                yield Group(Entry(kind="lecturer", id=lecturer.id), own, lecturer.max_per_day)
        for curriculum in problem.curricula:
            if own := [running[code] for code in curriculum.mandatory if code in running and running[code].plenary]:
                yield Group(Entry(kind="curriculum", id=curriculum.id), own, curriculum.max_per_day)
        for module in problem.modules:
            if len(own := [course for course in module if course.id in running]) > 1:
                yield Group(Entry(kind="module", id=module[0].module or ""), own)
