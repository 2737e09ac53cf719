"""The move that takes a few closely tied units out together, and puts them back one by one.

A lecturer's day, or a lecture and its exercise, costs much to break up. One unit at a time, such a group would stop
moving long before the lighter costs around it have settled.
"""

from optimizer.search.kernel.costs import flip_unit
from optimizer.search.kernel.journal import take_back
from optimizer.search.kernel.occupancy import stays
from optimizer.search.kernel.proposal import NO_ROOM, send, spare
from optimizer.search.kernel.rating import draw, list_options, rate, update_ratings
from optimizer.search.kernel.rng import random_below
from optimizer.search.kernel.state import ABSENT, FREE, Search, Unit
from optimizer.search.native.compiler import compiled, inlined

MOST_DRAWS = 4
DARING = 2.5
"""The first unit is drawn at this many times the temperature, since its own best is seldom the group's."""


@compiled
def _enlist(s: Search, unit: Unit) -> None:
    if not unit.moving and len(unit.starts) > 1 and send(s, unit, unit.start):
        unit.new_room = unit.room
        for other in unit.companions:
            if not other.moving and send(s, other, other.start):
                other.new_room = other.room


@compiled
def _choose_group(s: Search, unit: Unit) -> None:
    """Enlist the unit's partners on the same day, or a few by chance, and now and then what is in their way."""
    _enlist(s, unit)
    if random_below(s, 3) == 0:
        for other in unit.partners:
            if s.day_of[other.start] == s.day_of[unit.start]:
                _enlist(s, other)
    draws = 1 + random_below(s, MOST_DRAWS) if s.walk.movers == 1 else 0
    for _ in range(draws):
        partners = s.movers[random_below(s, s.walk.movers)].partners
        if len(partners):
            _enlist(s, partners[random_below(s, len(partners))])
    if random_below(s, 3):
        return
    for i in range(s.walk.movers):
        member = s.movers[i]
        start = member.starts[random_below(s, len(member.starts))]
        for claim in member.claims:
            if stays(s, s.holder[claim + start]):
                _enlist(s, s.units[s.holder[claim + start]])


@inlined
def _put_back(s: Search) -> bool:
    """Draw a start for each mover in turn. Return whether all found one, and the first a new one."""
    for i in range(s.walk.movers):
        unit = s.movers[i]
        count = list_options(s, unit, spare(s), ABSENT, FREE)
        if not count:
            return False
        rate(s, unit, count)
        drawn = draw(s, unit, count, s.aim.temperature * (1 if i else DARING), i + 1 == s.walk.movers)
        if drawn == ABSENT:
            return False
        start = s.options[drawn]
        if start != unit.start:
            s.walk.move_perturbations += unit.perturbations[start] - unit.perturbations[unit.start]
            unit.new_start, unit.new_room = start, NO_ROOM
        elif not i:
            return False
        if i + 1 < s.walk.movers:
            flip_unit(s, unit, True)
            update_ratings(s, unit, start)
    return True


@compiled
def regroup(s: Search, unit: Unit) -> bool:
    if len(unit.starts) < 2:
        return False
    _choose_group(s, unit)
    if s.walk.movers < 2:
        return False
    for i in range(s.walk.movers):
        flip_unit(s, s.movers[i], False)
        update_ratings(s, s.movers[i], s.movers[i].start)
    placed, changed = _put_back(s), 0
    take_back(s)
    for i in range(s.walk.movers):
        member = s.movers[i]
        member.absent = False
        update_ratings(s, member, member.start)
        if member.new_start != member.start:
            update_ratings(s, member, member.new_start)
            changed += 1
    return placed and changed > 1
