"""Rates all of a unit's free periods at once, which is several times quicker than pricing a move to each.

A rating is an estimate: it ignores most of what rooms cost, and how the periods of a long unit act on each other.
"""

from optimizer.search.kernel.costs import elective_terms, flip_mandatory, flip_teaching, lift, spread_cost
from optimizer.search.kernel.journal import take_back
from optimizer.search.kernel.rng import random_below
from optimizer.search.kernel.state import ABSENT, DAYS, FREE, Course, Search, Unit
from optimizer.search.kernel.stated_rules import breaks_a_rule, rate_rules
from optimizer.search.native.compiler import compiled, inlined

FORBIDDEN = 1e12


@inlined
def list_options(s: Search, unit: Unit, spare: int, skipped: int, leaving: int) -> int:
    """List the unit's starts, but for the skipped one, at which it clashes with nothing but the leaving unit."""
    count, most = 0, unit.perturbations[unit.start] + spare
    for start in unit.starts:
        s.options[count] = start
        count += (unit.perturbations[start] <= most) & (start != skipped)
    for claim in unit.claims:
        kept = 0
        for i in range(count):
            start = s.options[kept] = s.options[i]
            holder = s.holder[claim + start]
            kept += (holder == FREE) | (holder == unit.index) | (holder == leaving)
        count = kept
    return count


@inlined
def _rate_course(s: Search, unit: Unit, course: Course, count: int) -> None:
    days, first, offset = 0, s.periods, 0
    for piece in course.pieces:
        if piece.unit.index == unit.index:
            offset = piece.offset
        else:
            days |= 1 << s.day_of[piece.unit.new_start]
            first = min(first, piece.unit.new_start + piece.offset)
    for i in range(count):
        start = s.options[i]
        cost = spread_cost(course, days | 1 << s.day_of[start], min(first, start + offset))
        for other in course.apart:
            s.ratings[i] += FORBIDDEN * (other.summary[DAYS] >> s.day_of[start] & 1)
        occupant = s.occupant[unit.footprint[0] + start * len(s.rooms) + unit.room]
        loses_room = (occupant != FREE) & (occupant != unit.index) & (days != 0)
        s.ratings[i] += s.aim.student_weight * cost + s.aim.lecturer_weight * course.extra_room_cost * loses_room


@inlined
def _rate_electives(s: Search, unit: Unit, count: int) -> None:
    """All periods are rated, free or not, since a plain loop over them becomes a few vector instructions."""
    for period in range(len(s.by_period)):
        s.by_period[period] = 0
    for elective in unit.elective:
        curriculum, cost, offset = elective.curriculum, elective.overlap_cost, elective.offset
        for period in range(len(s.by_period)):
            above = cost - curriculum.threshold[period + offset]
            s.by_period[period] += curriculum.entry_cost[period + offset] - (above if above > 0 else 0.0)
    for i in range(count):
        s.ratings[i] += s.aim.student_weight * s.by_period[s.options[i]]


@inlined
def _seen_by_itself(s: Search, unit: Unit) -> float:
    """Return by how much the unit's own start is rated too high, because it seems to overlap with itself there."""
    if not len(unit.elective):
        return 0.0
    excess = s.by_period[unit.start]
    for elective in unit.elective:
        curriculum, period = elective.curriculum, unit.start + elective.offset
        at = period * curriculum.words + elective.word
        curriculum.present[at] ^= elective.bit
        threshold, entry_cost = elective_terms(s, curriculum, period)
        curriculum.present[at] ^= elective.bit
        excess -= entry_cost - max(0.0, elective.overlap_cost - threshold)
    return s.aim.student_weight * excess


@compiled
def update_ratings(s: Search, unit: Unit, start: int) -> None:
    """Renew the ratings of electives after the unit has come to this start, or left it."""
    for elective in unit.elective:
        curriculum, period = elective.curriculum, start + elective.offset
        curriculum.threshold[period], curriculum.entry_cost[period] = elective_terms(s, curriculum, period)
    morning = start - s.slot_of[start]
    for mandatory in unit.mandatory:
        curriculum = mandatory.curriculum
        if not curriculum.words:
            continue
        for period in range(morning, morning + s.slots):
            curriculum.threshold[period], curriculum.entry_cost[period] = elective_terms(s, curriculum, period)


@compiled
def rate(s: Search, unit: Unit, count: int) -> None:
    """Rate the first `count` options of a unit that has been lifted."""
    lecturers, students, price = s.aim.lecturer_weight, s.aim.student_weight, s.aim.perturbation_price
    for i in range(count):
        start = s.options[i]
        own = lecturers * unit.lecturer_cost[start] + students * unit.student_cost[start]
        s.ratings[i] = own + price * unit.perturbations[start]
    for teaching in unit.teaching:
        for i in range(count):
            period = s.options[i] + teaching.offset
            s.ratings[i] += lecturers * flip_teaching(s, teaching.lecturer, period, False)
    for mandatory in unit.mandatory:
        for i in range(count):
            s.ratings[i] += students * flip_mandatory(s, mandatory.curriculum, s.options[i] + mandatory.offset, False)
    if len(unit.elective):
        _rate_electives(s, unit, count)
    for course in unit.courses:
        _rate_course(s, unit, course, count)
    if unit.weighted.count:
        rate_rules(s, unit, count)


@inlined
def _draw_any(s: Search, count: int, temperature: float) -> int:
    best, lowest, noise = 0, 1e300, random_below(s, len(s.noise) - count)
    for i in range(count):
        noisy = s.ratings[i] - temperature * s.noise[noise + i]
        best = i if noisy < lowest else best
        lowest = min(lowest, noisy)
    return best


@inlined
def draw(s: Search, unit: Unit, count: int, temperature: float, last: bool) -> int:
    """Draw one of the lifted unit's first `count` options with Boltzmann's weights, or ABSENT if all break a rule.

    Most options keep the hard rules, so the others are only looked for once one of them has been drawn.
    """
    best = _draw_any(s, count, temperature)
    if not unit.hard.count or not breaks_a_rule(s, unit, s.options[best], last):
        return best
    for i in range(count):
        if breaks_a_rule(s, unit, s.options[i], last):
            s.ratings[i] += FORBIDDEN
    best = _draw_any(s, count, temperature)
    return best if s.ratings[best] < FORBIDDEN / 2 else ABSENT


@compiled
def pick_start(s: Search, unit: Unit, spare: int) -> tuple[int, float]:
    """Return a good start that adds at most `spare` perturbations, and how much worse it is rated than the unit's own.

    Its own start can be drawn too, unless another unit of the move is pushing it out.
    """
    count = list_options(s, unit, spare, unit.start, s.movers[0].index if s.walk.movers else FREE)
    if not count:
        return unit.start, 0.0
    s.options[count] = unit.start
    lift(s, unit, unit.start)
    rate(s, unit, count + 1)
    s.ratings[count] -= _seen_by_itself(s, unit)
    best = draw(s, unit, count + (s.walk.movers == 0), s.aim.temperature, s.walk.movers == 0 and not s.walk.daring)
    take_back(s)
    if best == ABSENT:
        return unit.start, 0.0
    return s.options[best], s.ratings[best] - s.ratings[count]
