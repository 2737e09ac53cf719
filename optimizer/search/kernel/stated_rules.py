"""What limits, relations and audiences say about a move: the cost of the weighted ones and the amount of the hard."""

from optimizer.search.kernel.audiences import flip_takings, is_closed, update_audience
from optimizer.search.kernel.limits import amount_with, flip_limit, move_in_limit
from optimizer.search.kernel.relations import amount_at, move_in_relation
from optimizer.search.kernel.state import Rules, Search, Unit
from optimizer.search.native.compiler import compiled, inlined


@compiled
def _move_in_rules(s: Search, hard: bool) -> tuple[float, float, int]:
    """Make the proposed move in the hard or in the weighted rules. Return the change in both costs and the amounts."""
    lecturers = students = 0.0
    amounts = 0
    for i in range(s.walk.movers):
        unit = s.movers[i]
        rules = unit.hard if hard else unit.weighted
        if len(rules.takes) and unit.new_start != unit.start:
            flip_takings(s, rules, unit.start)
            flip_takings(s, rules, unit.new_start)
        for presence in rules.limits:
            change = move_in_limit(s, unit, presence)
            lecturers += presence.limit.lecturer_cost * change
            students += presence.limit.student_cost * change
            amounts += change
        for member in rules.relations:
            change = move_in_relation(s, member)
            lecturers += member.relation.lecturer_cost * change
            students += member.relation.student_cost * change
            amounts += change
    for i in range(s.walk.movers):
        unit = s.movers[i]
        if unit.new_start != unit.start:
            for audience in (unit.hard if hard else unit.weighted).audiences:
                change = update_audience(s, audience)
                students += audience.student_cost * change
                amounts += change
    return lecturers, students, amounts


@inlined
def price_rules(s: Search) -> tuple[float, float]:
    """Return the change in what lecturers and students pay for weighted rules."""
    lecturers, students, _ = _move_in_rules(s, False)
    return lecturers, students


@inlined
def added_breach(s: Search) -> int:
    """Return the change that the proposed move makes in the amounts of all hard rules together."""
    return _move_in_rules(s, True)[2]


@compiled
def note_amounts(s: Search, rules: Rules) -> None:
    """Work out the amounts that are kept from move to move, after a whole timetable has been put in."""
    for member in rules.relations:
        move_in_relation(s, member)
        s.walk.journal = 0
    for audience in rules.audiences:
        update_audience(s, audience)
        s.walk.journal = 0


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
    for audience in unit.weighted.audiences:
        for piece in audience.pieces:
            if piece.unit.index == unit.index:
                for i in range(count):
                    s.ratings[i] += students * audience.student_cost * is_closed(s, audience, piece, s.options[i])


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
