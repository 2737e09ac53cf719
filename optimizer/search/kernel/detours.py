"""Detours lead from one valid timetable to another through some that break a hard limit.

Where a limit forbids gaps, a session can hardly leave the middle of a day unless another then fills its place. So now
and then a move may break such a limit. The next moves go to the units which that limit counts, and must not break
more. If they have not mended it soon, one move takes all units back to where they were.
"""

from optimizer.search.kernel.limit_state import BUSY_DAY
from optimizer.search.kernel.limits import week_amount
from optimizer.search.kernel.proposal import send
from optimizer.search.kernel.rng import random_below
from optimizer.search.kernel.state import MAX_MOVERS, Search, Unit
from optimizer.search.native.compiler import compiled, inlined

DRAWS = 3
"""So many units are drawn, at most, to find one on a day that adds to the limit's amount."""


@inlined
def is_returning(s: Search) -> bool:
    return s.walk.breach > 0 and s.walk.detour_moves <= 0


@inlined
def allows(s: Search, added_breach: int) -> bool:
    """Tell whether the proposed move may be made, given what it adds to the amounts of the hard rules."""
    if not s.walk.breach:
        return not added_breach or s.walk.daring
    return is_returning(s) or (added_breach <= 0 and s.walk.strays + s.walk.movers <= MAX_MOVERS)


@compiled
def note_strays(s: Search) -> None:
    """Remember the places that the movers are leaving, unless they have moved before on this detour."""
    now = s.walk
    if not now.breach:
        now.strays, now.detour_moves = 0, s.aim.detour_moves
    for i in range(now.movers):
        unit, known = s.movers[i], False
        for j in range(now.strays):
            known |= s.strays[j].index == unit.index
        if not known:
            s.strays[now.strays], unit.valid_start, unit.valid_room = unit, unit.start, unit.room
            now.strays += 1


@compiled
def propose_return(s: Search) -> None:
    for i in range(s.walk.strays):
        unit = s.strays[i]
        send(s, unit, unit.valid_start)
        unit.new_room = unit.valid_room


@compiled
def culprit(s: Search) -> Unit:
    """Draw a unit that one of the broken limits counts. If none is broken, but some other rule is, the detour ends."""
    unit, broken = s.strays[0], 0
    for i in range(s.walk.strays):
        for presence in s.strays[i].hard.limits:
            limit = presence.limit
            if week_amount(limit, limit.totals[s.days]):
                broken += 1
                if random_below(s, broken) == 0:
                    for _ in range(DRAWS):
                        unit = s.units[limit.units[random_below(s, len(limit.units))]]
                        if limit.totals[s.day_of[unit.start]] > BUSY_DAY:
                            break
    if not broken:
        s.walk.detour_moves = 1
    return unit
