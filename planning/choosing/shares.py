"""The scorer counts a case for a share only, if it occurs in some of the weeks or concerns one group of a cohort."""

from optimizer import Problem
from optimizer.criteria import DEFAULT_WEIGHTS
from optimizer.scoring import Case
from optimizer.weeks import Weeks


def amount_for_group(problem: Problem, case: Case) -> float:
    """Return the amount as the students of the case's group feel it, however many other groups their cohort has."""
    if case.curriculum and case.name in DEFAULT_WEIGHTS:
        return case.amount / problem.groups_in[case.curriculum][0].share
    return case.amount


def amount_in_its_weeks(problem: Problem, case: Case) -> float:
    """Return the amount for the case's group in a week that has the case."""
    return amount_for_group(problem, case) / (case.week.share if isinstance(case.week, Weeks) else 1)
