"""The one authority on rules and criteria. It uses no solver, and checks every timetable that leaves the optimizer."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import cast

from optimizer.criteria import DEFAULT_WEIGHTS, LECTURER_WEIGHTS, STUDENT_WEIGHTS
from optimizer.problem import Problem
from optimizer.records import Curriculum
from optimizer.scoring import courses, curricula, lecturers, rules, stated_rules
from optimizer.scoring.cases import Case
from optimizer.scoring.local import is_perturbation
from optimizer.scoring.week import Week
from optimizer.timetable import Pin, Session, Sessions
from optimizer.weeks import Weeks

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
    problem: Problem, sessions: Sequence[Session], curriculum: Curriculum, week_name: str = "A"
) -> dict[str, str]:
    """Return for each of the curriculum's mandatory tutorials a period in which its students can attend.

    The week is one of `Problem.weeks`, "A" or "B". For a curriculum with parts, the picks are those of its first group.
    """
    first_with_letter = (w for w in problem.weeks if any(problem.teaching_weeks[n - 1] == week_name for n in w.numbers))
    name = next((w for w in problem.weeks if w == week_name), None) or next(first_with_letter, problem.weeks[0])
    week, group = Week(problem, sessions, name), problem.groups_in.get(curriculum.id, [curriculum])[0]
    picks = rules.pick_tutorials(week, rules.mandatory_tutorials(week, group.mandatory), week.taken(group)) or {}
    return {course: problem.grid.labels[period] for course, period in picks.items()}


def collect(checks: Sequence[Callable[[Week], Iterable[Case]]], weeks: Sequence[Week]) -> list[Case]:
    """List each case once. One that does not occur in all weeks is marked, and counts for its share of them."""
    found = [[case for check in checks for case in check(week)] for week in weeks]
    if len(found) == 1:
        return found[0]
    problem = weeks[0].problem
    occurrences: dict[tuple[object, int], tuple[Case, list[int]]] = {}
    for week, cases in zip(weeks, found, strict=True):
        repeats: Counter[object] = Counter()
        for case in cases:
            key = case.key()
            repeats[key] += 1
            occurrences.setdefault((key, repeats[key]), (case, []))[1].extend(cast(Weeks, week.name).numbers)
    collected = []
    for case, numbers in occurrences.values():
        if len(numbers) < len(problem.teaching_weeks):
            when = Weeks.of(numbers, problem.teaching_weeks)
            case = replace(case, week=when, amount=case.amount * when.share)
        collected.append(case)
    return collected
