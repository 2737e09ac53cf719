"""The cases behind a count, as the rows of a table."""

from collections import Counter
from dataclasses import dataclass
from typing import Literal

from optimizer import Problem
from optimizer.scoring import Case
from optimizer.scoring.burdens import amount_for_group, courses_affected
from planning.choosing.comparables import Comparable
from planning.choosing.fairness import burdens
from planning.choosing.missed_rules import MissedRule
from planning.choosing.names import course_name, curricula_with, listed, room_name, weeks_label, who
from planning.runs.grids import name_of, title_of
from planning.terms.wording import CRITERIA


@dataclass(frozen=True)
class CaseFilter:
    criterion: str = ""
    """A criterion's name, "changes" for the sessions that have left last year's period, or empty for all."""
    kind: str = ""
    code: str = ""
    """The code of one lecturer or curriculum. `kind` says which of the two it is."""
    rule: str = ""
    """The code of one of the term's rules, or empty for all cases."""

    def cases(self, comparable: Comparable) -> list[Case]:
        if self.criterion == "changes":
            return [
                Case("changes", (s.course,), (s.period,), (s.room,) if s.room else ()) for s in comparable.score.moved
            ]
        cases = [case for case in comparable.score.cases if comparable.problem.weight[case.name] or self.criterion]
        if self.kind:
            cases = [
                case for burden in burdens(comparable, self.kind) if burden.code == self.code for case in burden.cases
            ]
        return [case for case in cases if self.criterion in ("", case.name) and self.rule in ("", case.rule)]


@dataclass(frozen=True)
class CaseRow:
    comparable: Comparable
    case: Case
    state: Literal["new", "gone", ""] = ""
    """Whether the case is new or gone, when the timetable is set against another."""
    for_group: bool = False
    """Whether the table is that of one group of students, for which its own cases count in full."""

    @property
    def amount(self) -> float:
        return amount_for_group(self.comparable.problem, self.case) if self.for_group else self.case.amount

    @property
    def weeks(self) -> str:
        return weeks_label(self.case)

    @property
    def label(self) -> str:
        return str(CRITERIA[self.case.name].label)

    @property
    def missed_rule(self) -> MissedRule | None:
        return MissedRule(self.comparable.problem, self.case) if self.case.rule else None

    @property
    def cost(self) -> float:
        return self.amount * self.comparable.problem.weight.get(self.case.name, 0)

    @property
    def who(self) -> str:
        problem = self.comparable.problem
        if self.case.name == "unattendable_tutorial":
            takers = curricula_with(problem, courses_affected(problem, self.case)[0])
            return listed(title_of(problem, curriculum) for curriculum in takers)
        teaching = dict.fromkeys(code for course in self.case.courses for code in problem.course[course].lecturers)
        return who(problem, self.case) or listed(name_of(problem.lecturer[code]) for code in teaching)

    @property
    def week(self) -> dict[str, str]:
        return week_of(self.comparable.problem, self.case)

    @property
    def courses(self) -> list[str]:
        return [course_name(self.comparable.problem, code) for code in self.case.courses]

    @property
    def rooms(self) -> list[str]:
        """The rooms, and the locations of the courses that need none."""
        problem = self.comparable.problem
        courses = (problem.course[code] for code in self.case.courses)
        locations = dict.fromkeys(course.location for course in courses if course.no_room and course.location)
        return [*(room_name(problem, code) for code in self.case.rooms), *locations]

    @property
    def previous(self) -> tuple[str, ...]:
        return self.comparable.problem.course[self.case.courses[0]].previous


def week_of(problem: Problem, case: Case) -> dict[str, str]:
    """Return the query string's values for the weekly grid that shows a case best."""
    course = problem.course[courses_affected(problem, case)[0]]
    lecturer = case.lecturer or next(iter(course.lecturers), None)
    students = next((curriculum.id for curriculum in curricula_with(problem, course.id)), None)
    about_a_room = "room" in case.name and case.rooms and not case.lecturer
    owners = (
        ("curriculum", students if case.name == "unattendable_tutorial" else case.curriculum),
        ("lecturer", None if about_a_room else lecturer),
        ("room", "".join(case.rooms[:1])),
        ("curriculum", students),
    )
    return next(({"by": kind, "of": code} for kind, code in owners if code), {})


def case_rows(case_filter: CaseFilter, comparable: Comparable, other: Comparable | None = None) -> list[CaseRow]:
    """List the cases, the costliest first.

    With an `other` timetable, the cases that only one of the two has come before the rest.
    """
    mine, theirs = case_filter.cases(comparable), case_filter.cases(other) if other else []
    unmatched, found = Counter(map(_identity, theirs)), []
    for_group = case_filter.kind == "curriculum"
    for case in mine:
        found.append(CaseRow(comparable, case, "new" if other and unmatched[_identity(case)] <= 0 else "", for_group))
        unmatched[_identity(case)] -= 1
    if other:
        for case in theirs:
            if unmatched[_identity(case)] > 0:
                found.append(CaseRow(other, case, "gone", for_group))
                unmatched[_identity(case)] -= 1
    return sorted(found, key=lambda row: (("new", "gone", "").index(row.state), -row.cost))


def _identity(case: Case) -> tuple[object, ...]:
    """Return what makes two cases the same one. The room is left out, since a change of room mends nothing."""
    subject = case.lecturer, case.curriculum, frozenset(case.courses)
    return case.name, case.rule, subject, case.periods, case.week, round(case.amount, 6)
