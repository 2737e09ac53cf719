"""The cases behind a count, as the rows of a table."""

from collections import Counter
from dataclasses import dataclass
from typing import Literal

from optimizer import Problem
from optimizer.scoring import Case
from planning.choosing.comparables import Comparable
from planning.choosing.fairness import burdens
from planning.choosing.missed_rules import MissedRule
from planning.choosing.names import course_name, listed, room_name, who
from planning.runs.grids import name_of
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
            return [Case("changes", (s.course,), (s.period,), (s.room,)) for s in comparable.score.moved]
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

    @property
    def label(self) -> str:
        return str(CRITERIA[self.case.name].label)

    @property
    def missed_rule(self) -> MissedRule | None:
        return MissedRule(self.comparable.problem, self.case) if self.case.rule else None

    @property
    def cost(self) -> float:
        return self.case.amount * self.comparable.problem.weight.get(self.case.name, 0)

    @property
    def who(self) -> str:
        problem = self.comparable.problem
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
        return [room_name(self.comparable.problem, code) for code in self.case.rooms]

    @property
    def previous(self) -> tuple[str, ...]:
        return self.comparable.problem.course[self.case.courses[0]].previous


def week_of(problem: Problem, case: Case) -> dict[str, str]:
    """Return the query string's values for the weekly grid that shows a case best."""
    lecturer = case.lecturer or next(iter(problem.course[case.courses[0]].lecturers), None)
    about_a_room = "room" in case.name and case.rooms and not case.lecturer
    owners = {"curriculum": case.curriculum, "lecturer": not about_a_room and lecturer, "room": "".join(case.rooms[:1])}
    return next(({"by": kind, "of": code} for kind, code in owners.items() if code), {})


def case_rows(case_filter: CaseFilter, comparable: Comparable, other: Comparable | None = None) -> list[CaseRow]:
    """List the cases, the costliest first.

    With an `other` timetable, the cases that only one of the two has come before the rest.
    """
    mine, theirs = case_filter.cases(comparable), case_filter.cases(other) if other else []
    unmatched, found = Counter(map(_identity, theirs)), []
    for case in mine:
        found.append(CaseRow(comparable, case, "new" if other and unmatched[_identity(case)] <= 0 else ""))
        unmatched[_identity(case)] -= 1
    if other:
        for case in theirs:
            if unmatched[_identity(case)] > 0:
                found.append(CaseRow(other, case, "gone"))
                unmatched[_identity(case)] -= 1
    return sorted(found, key=lambda row: (("new", "gone", "").index(row.state), -row.cost))


def _identity(case: Case) -> tuple[object, ...]:
    """Return what makes two cases the same one. The room is left out, since a change of room mends nothing."""
    subject = case.lecturer, case.curriculum, frozenset(case.courses)
    return case.name, case.rule, subject, case.periods, round(case.amount, 6)
