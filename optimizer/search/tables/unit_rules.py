"""What limits and relations have in common when they are handed to the units."""

from dataclasses import replace
from typing import Any

from optimizer.criteria import RULE_CRITERIA, Side
from optimizer.problem import Problem
from optimizer.rules import Rule
from optimizer.search.kernel.limit_state import Presence
from optimizer.search.kernel.state import Audience, Member, Taking, Unit


def costs_of(problem: Problem, rule: Rule, side: Side, share: float) -> tuple[float, float]:
    """Return what an amount of 1 costs lecturers and students. `share` is the part of the whole that it counts for."""
    cost = share * (rule.weight or 0) * problem.weight[RULE_CRITERIA[side]]
    return (cost, 0) if side == "lecturers" else (0, cost)


def add_rule(unit: Unit, hard: bool, **parts: Presence | Member | Audience | Taking) -> None:
    """Append each part to the list of that name, among the unit's hard or weighted rules."""
    known = unit.hard if hard else unit.weighted
    lists: dict[str, Any] = {name: (*getattr(known, name), part) for name, part in parts.items()}
    extended = replace(known, count=known.count + len(parts), **lists)
    if hard:
        unit.hard = extended
    else:
        unit.weighted = extended
