"""What limits and relations have in common when they are handed to the units."""

from optimizer.criteria import RULE_CRITERIA, Side
from optimizer.problem import Problem
from optimizer.rules import Rule
from optimizer.search.kernel.limit_state import Presence
from optimizer.search.kernel.state import Member, Rules, Unit


def costs_of(problem: Problem, rule: Rule, side: Side, share: float) -> tuple[float, float]:
    """Return what an amount of 1 costs lecturers and students. `share` is the part of the whole that it counts for."""
    cost = share * (rule.weight or 0) * problem.weight[RULE_CRITERIA[side]]
    return (cost, 0) if side == "lecturers" else (0, cost)


def add_rule(unit: Unit, rule: Rule, part: Presence | Member) -> None:
    known = unit.hard if rule.hard else unit.weighted
    if isinstance(part, Presence):
        extended = Rules((*known.limits, part), known.relations, known.count + 1)
    else:
        extended = Rules(known.limits, (*known.relations, part), known.count + 1)
    if rule.hard:
        unit.hard = extended
    else:
        unit.weighted = extended
