"""A term in figures, and why its lecturers' and students' wishes conflict.

This is the paper's summary of an instance, and the analysis in its discussion of the results.
"""

from collections import Counter
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

from django.utils.translation import gettext as _

from optimizer import Problem
from optimizer.groups import Group
from planning.choosing.names import course_name, listed
from planning.runs.grids import name_of, title_of
from planning.terms.shown_days import shown_periods

POPULAR_SHARE = 0.75
"""The popular periods are the fewest that together get this share of all requests."""


def summary(problem: Problem) -> list[tuple[str, float]]:
    courses, groups, periods = problem.courses, problem.groups, len(problem.grid.labels)
    listed_courses = sum(len(group.mandatory) + len(group.elective) for group in groups)
    return [
        (_("Courses"), len(courses)),
        (_("Sessions a week"), sum(course.sessions for course in courses)),
        (_("Curricula"), len(problem.curricula)),
        (_("Modules"), len({course.module or (course.id,) for course in courses})),
        (_("Lecturers"), len(problem.lecturers)),
        (_("Rooms"), len(problem.rooms)),
        (_("Periods a week"), periods),
        (_("Courses per period, on average"), len(courses) / periods),
        (_("Courses that should keep last year’s periods"), sum(bool(course.previous) for course in courses)),
        (_("Courses per group of students, on average"), listed_courses / len(groups) if groups else 0),
    ]


class Crowding(NamedTuple):
    group: str
    periods: float
    """Its lectures and exercise classes fill this many periods in an average week."""
    wished: float
    """So many of these periods belong to courses whose preferred periods are all popular."""


class SharedPair(NamedTuple):
    courses: str
    lecturers: str


class Conflict:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    @cached_property
    def requests(self) -> Counter[str]:
        """How many courses prefer each period."""
        return Counter(period for course in self.problem.courses for period in set(course.preferred))

    @cached_property
    def popular(self) -> set[str]:
        """Periods that are requested equally often are popular together."""
        total, found = self.requests.total(), 0
        for count in sorted(self.requests.values(), reverse=True):
            found += count
            if found >= POPULAR_SHARE * total:
                return {period for period, own in self.requests.items() if own >= count}
        return set()

    @property
    def popular_percent(self) -> float:
        return 100 * sum(self.requests[period] for period in self.popular) / (self.requests.total() or 1)

    @cached_property
    def crowded(self) -> list[Crowding]:
        """The groups that have more to attend than fits into the popular periods, the fullest first."""
        every = [self._crowding(group) for group in self.problem.groups] if self.popular else []
        return sorted((one for one in every if one.periods > len(self.popular)), key=lambda one: -one.periods)

    def _crowding(self, group: Group) -> Crowding:
        problem = self.problem
        courses = [problem.course[code] for code in (*group.mandatory, *group.elective)]
        loads = [(c, c.sessions * c.length * problem.share(c)) for c in courses if c.plenary]
        wished = sum(load for course, load in loads if course.preferred and self.popular.issuperset(course.preferred))
        return Crowding(title_of(problem, group), sum(load for _course, load in loads), wished)

    @cached_property
    def shared_pairs(self) -> dict[tuple[str, str], list[str]]:
        """The shared lecturers of each two lectures or exercise classes that a group must attend in one week."""
        problem, pairs = self.problem, dict[tuple[str, str], list[str]]()
        for mandatory in {frozenset(group.mandatory) for group in problem.groups}:
            taught: dict[str, list[str]] = {}
            for course in (problem.course[code] for code in sorted(mandatory)):
                for lecturer in course.lecturers if course.plenary else ():
                    taught.setdefault(lecturer, []).append(course.id)
            for codes in taught.values():
                for a, b in combinations(codes, 2):
                    first, second = problem.course[a], problem.course[b]
                    if (a, b) not in pairs and problem.share(first, second):
                        pairs[a, b] = [code for code in first.lecturers if code in second.lecturers]
        return pairs

    @cached_property
    def opposed_pairs(self) -> list[SharedPair]:
        """Those of the shared pairs that a lecturer wants back to back, which the students do not."""
        problem, found = self.problem, []
        for pair, codes in sorted(self.shared_pairs.items()):
            lecturers = [problem.lecturer[code] for code in codes]
            if wanting := [name_of(one) for one in lecturers if one.within_day == "consecutive"]:
                found.append(SharedPair(listed(course_name(problem, code) for code in pair), listed(wanting)))
        return found

    @property
    def opposed_percent(self) -> float:
        return 100 * len(self.opposed_pairs) / (len(self.shared_pairs) or 1)

    @cached_property
    def unpopular_wishes(self) -> list[tuple[str, str]]:
        """The courses whose preferred periods are all unpopular with students, each with these periods."""
        problem = self.problem
        return [
            (course_name(problem, course.id), shown_periods(course.preferred, problem))
            for course in problem.courses
            if course.preferred and all(problem.period_penalties.get(period) for period in course.preferred)
        ]
