"""What a unit's limits and relations say about a move: the cost of the weighted ones and the amount of the hard."""

from optimizer.search.kernel.limits import amount_with, flip_limit, move_in_limit
from optimizer.search.kernel.relations import amount_at, move_in_relation
from optimizer.search.kernel.state import Rules, Search, Unit
from optimizer.search.native.compiler import compiled


@compiled
def price_rules(s: Search, unit: Unit) -> tuple[float, float]:
    """Return the change in what lecturers and students pay for the mover's weighted rules."""
    lecturers = students = 0.0
    for presence in unit.weighted.limits:
        change = move_in_limit(s, unit, presence)
        lecturers += presence.limit.lecturer_cost * change
        students += presence.limit.student_cost * change
    for member in unit.weighted.relations:
        change = move_in_relation(s, member)
        lecturers += member.relation.lecturer_cost * change
        students += member.relation.student_cost * change
    return lecturers, students


@compiled
def added_breach(s: Search) -> int:
    """Return the change that the proposed move makes in the amounts of all hard rules together."""
    change = 0
    for i in range(s.walk.movers):
        unit = s.movers[i]
        for presence in unit.hard.limits:
            change += move_in_limit(s, unit, presence)
        for member in unit.hard.relations:
            change += move_in_relation(s, member)
    return change


@compiled
def flip_limits(s: Search, unit: Unit, rules: Rules, start: int, with_sites: bool) -> None:
    """Flip the unit in those of the limits that depend on sites, or in those that do not."""
    for presence in rules.limits:
        if (len(presence.limit.sites) > 0) == with_sites:
            flip_limit(s, unit, presence, start, unit.room)


@compiled
def rate_rules(s: Search, unit: Unit, count: int) -> None:
    """Add the weighted rules to the ratings of a lifted unit. What depends on rooms is left out."""
    lecturers, students = s.aim.lecturer_weight, s.aim.student_weight
    for presence in unit.weighted.limits:
        if not len(presence.limit.sites):
            cost = lecturers * presence.limit.lecturer_cost + students * presence.limit.student_cost
            for i in range(count):
                s.ratings[i] += cost * amount_with(s, presence, s.options[i])
    for member in unit.weighted.relations:
        cost = lecturers * member.relation.lecturer_cost + students * member.relation.student_cost
        for i in range(count):
            s.ratings[i] += cost * amount_at(s, member, s.options[i])


@compiled
def breaks_a_rule(s: Search, unit: Unit, start: int, last: bool) -> bool:
    """Tell whether a lifted unit would break a hard rule at this start, whatever its room.

    Unless it is the last to be put back, a rule that the other units may still mend does not count.
    """
    for presence in unit.hard.limits:
        limit = presence.limit
        if (last or limit.holds_for_part) and not len(limit.sites) and amount_with(s, presence, start):
            return True
    for member in unit.hard.relations:  # noqa: SIM110 (numba has no generators here)
        if amount_at(s, member, start):
            return True
    return False
