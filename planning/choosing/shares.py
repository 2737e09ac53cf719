"""The scorer counts a case for a share only, if it occurs in some of the weeks or concerns one group of a cohort."""

from optimizer import Problem
from optimizer.scoring import Case
from optimizer.scoring.burdens import amount_for_group
from optimizer.weeks import Weeks


def amount_in_its_weeks(problem: Problem, case: Case) -> float:
    """Return the amount for the case's group in a week that has the case."""
    return amount_for_group(problem, case) / (case.week.share if isinstance(case.week, Weeks) else 1)
