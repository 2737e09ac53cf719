"""The heat maps of the periods that lecturers block and request."""

from collections import Counter
from typing import Any

from optimizer import Problem
from planning.terms.forms.periods import WeekGrid
from planning.terms.heat_map import heat_map


def demand_maps(problem: Problem, grid: WeekGrid) -> dict[str, dict[str, Any]]:
    blocked = Counter(period for lecturer in problem.lecturers for period in lecturer.unavailable)
    requested = Counter(period for course in problem.courses for period in {*course.preferred, *course.fixed})
    return {"blocked": heat_map(grid, blocked), "requested": heat_map(grid, requested)}
