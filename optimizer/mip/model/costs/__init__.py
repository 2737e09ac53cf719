"""The two objectives as linear expressions.

Each criterion is a function named for it. What it yields can never be less than the true count, and equals it when
minimised. So a cap on an objective is exact, but a solution's own value may be too high: ask the scorer for it.
In a model without rooms, what depends on rooms is counted at its least, which keeps that model a relaxation.
"""

from collections import Counter
from collections.abc import Iterator

from optimizer.criteria import LECTURER_WEIGHTS, STUDENT_WEIGHTS
from optimizer.mip.model.costs import courses, curricula, lecturers
from optimizer.mip.model.linear import Sum, total
from optimizer.mip.model.variables import Variables
from optimizer.run import Objective

CRITERIA_OF = {"lecturers": LECTURER_WEIGHTS, "students": STUDENT_WEIGHTS}


def cost(c: Variables, objective: Objective) -> Sum:
    """Adds the variables and rows that it needs to the model."""
    weights = {name: weight for name in CRITERIA_OF[objective] if (weight := c.problem.weight[name])}
    return total((*courses.periods_and_rooms(c, weights), *_shared(c, weights)))


def _shared(c: Variables, weights: dict[str, float]) -> Iterator[Sum]:
    """A criterion is the mean of the weeks, and what is the same in both is modelled once."""
    for area in (courses, lecturers, curricula):
        criteria = [criterion for criterion in area.CRITERIA if criterion.__name__ in weights]
        subjects = Counter(s for week in c.problem.weeks for s in area.subjects(c, week)) if criteria else {}
        for subject, weeks in subjects.items():
            for criterion in criteria:
                yield weights[criterion.__name__] * weeks / len(c.problem.weeks) * total(criterion(c, subject))
