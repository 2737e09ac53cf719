"""The one authority on rules and criteria. It uses no solver, and checks every timetable that leaves the optimizer."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from optimizer.criteria import DEFAULT_WEIGHTS, LECTURER_WEIGHTS, STUDENT_WEIGHTS
from optimizer.problem import Problem
from optimizer.records import Curriculum, WeekName
from optimizer.scoring import courses, curricula, lecturers, rules, stated_rules
from optimizer.scoring.cases import Case
from optimizer.scoring.local import is_perturbation
from optimizer.scoring.week import Week
from optimizer.timetable import Pin, Session, Sessions

__all__ = ["Case", "Score", "score", "tutorial_picks"]

CRITERIA = (*courses.CRITERIA, *lecturers.CRITERIA, *curricula.CRITERIA, stated_rules.weighted_rules)
RULES = (*rules.RULES, stated_rules.hard_rules)


@dataclass(frozen=True)
class Score:
    violations: list[Case]
    cases: list[Case]
    """Everything that is counted in `criteria`."""
    moved: Sessions
    criteria: dict[str, float]
    lecturers: float
    students: float

    @property
    def perturbations(self) -> int:
        return len(self.moved)


def score(problem: Problem, sessions: Sequence[Session], pins: Sequence[Pin] = ()) -> Score:
    """The sessions must name courses, periods and rooms of the problem: see `formats.check_sessions`."""
    weeks = [Week(problem, sessions, name) for name in problem.weeks]
    cases = collect(CRITERIA, weeks)
    amounts: dict[str, list[float]] = {name: [] for name in DEFAULT_WEIGHTS}
    for case in cases:
        amounts[case.name].append(case.amount)
    criteria = {name: math.fsum(values) for name, values in amounts.items()}
    return Score(
        violations=[*collect(RULES, weeks), *rules.pinned(sessions, pins)],
        cases=cases,
        moved=tuple(s for s in sessions if is_perturbation(problem.course[s.course], s.period)),
        criteria=criteria,
        lecturers=math.fsum(problem.weight[name] * criteria[name] for name in LECTURER_WEIGHTS),
        students=math.fsum(problem.weight[name] * criteria[name] for name in STUDENT_WEIGHTS),
    )


def tutorial_picks(
    problem: Problem, sessions: Sequence[Session], curriculum: Curriculum, week_name: WeekName = "A"
) -> dict[str, str]:
    """For each of the curriculum's mandatory tutorials, a period in which its students can attend."""
    week = Week(problem, sessions, week_name)
    tutorials = rules.mandatory_tutorials(week, curriculum.mandatory)
    picks = rules.pick_tutorials(week, tutorials, week.plenary(curriculum.mandatory)) or {}
    return {course: problem.grid.labels[period] for course, period in picks.items()}


def collect(checks: Sequence[Callable[[Week], Iterable[Case]]], weeks: list[Week]) -> list[Case]:
    """A case that both weeks have is listed once; one that only one has is marked and counts half."""
    found = [[case for check in checks for case in check(week)] for week in weeks]
    if len(found) == 1:
        return found[0]
    only_in_b: dict[tuple[object, ...], list[Case]] = {}
    for case in found[1]:
        only_in_b.setdefault(case.key(), []).append(case)
    cases = []
    for case in found[0]:
        twins = only_in_b.get(case.key())
        cases.append(twins.pop() if twins else replace(case, week="A", amount=case.amount / 2))
    return cases + [replace(c, week="B", amount=c.amount / 2) for rest in only_in_b.values() for c in rest]
