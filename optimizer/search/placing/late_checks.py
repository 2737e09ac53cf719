"""The hard rules that are checked only once everything has a place, because they need all their sessions."""

from optimizer.search.kernel.audiences import flip_takings, is_closed
from optimizer.search.kernel.relations import whole_amount
from optimizer.search.kernel.rng import random_below
from optimizer.search.kernel.rules import rules_hold
from optimizer.search.kernel.state import PAIRS, Search, Unit
from optimizer.search.native.compiler import compiled
from optimizer.search.placing.booking import enqueue, take_out
from optimizer.search.placing.state import Placing

BAN = 10
"""An offender may not return to its start for so many steps."""


@compiled
def _offends(s: Search, unit: Unit) -> bool:
    for audience in unit.hard.audiences:
        closed = 0
        for piece in audience.pieces:
            closed += is_closed(s, audience, piece, piece.unit.start)
        if closed > audience.spare:
            return True
    for member in unit.hard.relations:
        if member.relation.shape != PAIRS and whole_amount(s, member.relation):
            return True
    return not rules_hold(s, unit, True)


@compiled
def _flip_all_takings(s: Search) -> None:
    for unit in s.units:
        flip_takings(s, unit.hard, unit.start)
        s.walk.journal = 0


@compiled
def eject_offenders(p: Placing) -> None:
    """Eject some of the units that take part in a broken rule, and at least one of them."""
    s, offenders = p.search, 0
    if p.counts.unplaced_sessions:
        return
    _flip_all_takings(s)
    for unit in s.units:
        if _offends(s, unit):
            p.blockers[offenders] = unit.index
            offenders += 1
    _flip_all_takings(s)
    certain = random_below(s, offenders)
    for i in range(offenders):
        if i == certain or random_below(s, 8) == 0:
            job = p.jobs[p.blockers[i]]
            take_out(p, job)
            enqueue(p, job)
            job.left, job.back_at = job.unit.start, p.counts.step + BAN + p.counts.waiting
