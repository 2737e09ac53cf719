"""Who bears a case: the lecturer or group that it names, or else all those of its courses."""

from collections.abc import Collection
from typing import Literal

from optimizer.criteria import DEFAULT_WEIGHTS, LECTURER_WEIGHTS
from optimizer.problem import Problem
from optimizer.scoring.cases import Case

Kind = Literal["lecturer", "curriculum"]


def courses_affected(problem: Problem, case: Case) -> tuple[str, ...]:
    """Return the case's courses. For a tutorial that nobody can attend, the classes in its way are left out."""
    if case.name == "unattendable_tutorial":
        return tuple(code for code in case.courses if not problem.course[code].plenary)
    return case.courses


def amount_for_group(problem: Problem, case: Case) -> float:
    """Return the amount as the students of the case's group feel it, however many other groups their cohort has."""
    if case.curriculum and case.name in DEFAULT_WEIGHTS:
        return case.amount / problem.groups_in[case.curriculum][0].share
    return case.amount


def cost_to(problem: Problem, case: Case, kind: Kind, code: str, courses: Collection[str]) -> float:
    """Return what the case costs one lecturer or smallest group, who has these courses."""
    if (case.name in LECTURER_WEIGHTS) != (kind == "lecturer"):
        return 0
    named = getattr(case, kind)
    bears = named == code if named else any(course in courses for course in courses_affected(problem, case))
    return problem.weight[case.name] * amount_for_group(problem, case) if bears else 0
