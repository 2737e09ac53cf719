"""Which courses the students of a curriculum take, and which sessions of their tutorials they can choose."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from optimizer.groups import Group
from optimizer.problem import Problem
from optimizer.records import Curriculum
from optimizer.scoring.rules import mandatory_tutorials, pick_tutorials
from optimizer.scoring.week import Week
from optimizer.timetable import Session
from optimizer.weeks import numbers_of


class Attendance(NamedTuple):
    kind: Literal["mandatory", "elective"]
    only: tuple[Curriculum, ...]
    """The curricula that take the course in this way. It is empty if all the students do."""


@dataclass(frozen=True)
class Fit:
    """Who can attend one session of a mandatory tutorial, and when."""

    held: frozenset[int]
    """The teaching weeks in which the session is held."""
    weeks: dict[str, frozenset[int]]
    """For each smallest group that must take the tutorial, the teaching weeks in which this session fits it."""


def attendance_of(problem: Problem, curriculum: Curriculum) -> dict[str, Attendance]:
    """Return the courses in a curriculum's week: its own, those that it inherits, and those of all its parts."""
    groups = problem.groups_in[curriculum.id]
    members = [problem.curriculum[code] for code in dict.fromkeys(code for group in groups for code in group.line)]
    found: dict[str, Attendance] = {}
    kind: Literal["mandatory", "elective"]
    for kind in ("elective", "mandatory"):
        listing = defaultdict(list)
        for member in members:
            for course in getattr(member, kind):
                listing[course].append(member)
        shared = set.intersection(*(set(getattr(group, kind)) for group in groups))
        found |= {course: Attendance(kind, () if course in shared else tuple(own)) for course, own in listing.items()}
    return found


def tutorial_fits(problem: Problem, sessions: Sequence[Session], curriculum: Curriculum) -> dict[tuple[str, str], Fit]:
    """Return the fit of each session of the curriculum's mandatory tutorials, by its course and period."""
    groups = problem.groups_in[curriculum.id]
    takers = defaultdict(list)
    for group in groups:
        for code in group.mandatory:
            if not problem.course[code].attended_by_all:
                takers[code].append(group.id)
    if not takers:
        return {}
    fitting: dict[tuple[str, str, str], set[int]] = defaultdict(set)
    for name in problem.weeks:
        week = Week(problem, sessions, name)
        for group in groups:
            for code, start in _choices(week, group):
                fitting[code, problem.grid.labels[start], group.id].update(name.numbers)
    return {
        (code, period): Fit(
            frozenset(numbers_of(problem.course[code].weeks, problem.teaching_weeks)),
            {group: frozenset(fitting[code, period, group]) for group in takers[code]},
        )
        for code, period, _ in sessions
        if code in takers
    }


def _choices(week: Week, group: Group) -> Iterator[tuple[str, int]]:
    """Yield each start of a tutorial at which the group is free, and which leaves it a session of each other one."""
    tutorials, taken = mandatory_tutorials(week, group.mandatory), week.taken(group)
    # In a draft that leaves no way to attend them all, each tutorial is looked at alone.
    possible = pick_tutorials(week, tutorials, taken) is not None
    for code in tutorials:
        others = [other for other in tutorials if possible and other != code]
        for start in {use.period for use in week.starts[code]}:
            held = range(start, start + week.problem.course[code].length)
            if taken.isdisjoint(held) and pick_tutorials(week, others, taken.union(held)) is not None:
                yield code, start
