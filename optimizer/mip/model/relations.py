"""The relations between sessions, as rows if they are hard and as costs if they are weighted.

Each shape of relation has a module that models one week. Placements need no rows: see `options` and `costs.courses`.
"""

from collections.abc import Callable, Iterator

from optimizer.criteria import Side
from optimizer.mip.model.distinct_rules import distinct_amount
from optimizer.mip.model.linear import Sum
from optimizer.mip.model.pair_rules import Pairs
from optimizer.mip.model.sequence_rules import sequence_amount
from optimizer.mip.model.variables import Variables
from optimizer.records import Course
from optimizer.rules import Relation
from optimizer.rules.placement import Placement
from optimizer.rules.relation import DistinctRelation, PairRelation, SequenceRelation


def relations_on_periods(variables: Variables) -> None:
    _model(variables, lambda rule: rule.hard, periods=True, rooms=False)


def relations_on_rooms(variables: Variables) -> None:
    _model(variables, lambda rule: rule.hard and rule.needs_rooms, periods=False, rooms=True)


def relation_costs(variables: Variables, side: Side) -> list[Sum]:
    return _model(variables, lambda rule: bool(rule.weight) and rule.paying_side == side, periods=True, rooms=True)


def _model(variables: Variables, wanted: Callable[[Relation], bool], periods: bool, rooms: bool) -> list[Sum]:
    """Add the wanted rules' rows, for the part that depends on periods alone, on rooms, or both. Return their costs."""

    def amounts(rule: Relation, courses: tuple[Course, ...]) -> Iterator[Sum]:
        if isinstance(rule, PairRelation):
            if sum(course.sessions for course in courses) > 1:
                pairs = Pairs(variables, rule, courses)
                if periods:
                    yield pairs.amount_of_periods()
                if rooms and rule.needs_rooms:
                    yield pairs.amount_of_rooms()
        elif isinstance(rule, DistinctRelation):
            if (rooms if rule.needs_rooms else periods) and (measured := variables.measurable(rule, courses)):
                yield distinct_amount(variables, rule, measured)
        elif isinstance(rule, SequenceRelation) and not rule.needs_rooms:
            yield sequence_amount(variables, rule, courses)
        else:
            raise TypeError(f"The MIP has no rows for the shape of the relation {rule.type}.")

    problem = variables.problem
    return [
        weight * amount
        for rule in problem.relations
        if wanted(rule) and not isinstance(rule, Placement)
        for weight, courses in variables.weeks_of_rule(rule, [problem.course[code] for code in rule.courses])
        for amount in amounts(rule, courses)
    ]
