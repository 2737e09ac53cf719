"""The hard rules that the tables of starts, rooms and claims do not cover.

Few moves get this far, so each rule simply looks at the proposed timetable, and keeps no state.
"""

from optimizer.search.kernel.state import ANY, DAYS, Attendee, Demand, Piece, Search, TutorialPlan, Unit
from optimizer.search.native.bits import count_bits
from optimizer.search.native.compiler import compiled, inlined

# Picking tutorials can take exponential time. A move that needs more steps than this is refused, which is safe.
MAX_PICKING_STEPS = 20_000


@inlined
def _start(piece: Piece) -> int:
    return piece.unit.new_start + piece.offset


@inlined
def _slots(s: Search, piece: Piece) -> int:
    return (1 << piece.length) - 1 << s.slot_of[_start(piece)]


@inlined
def _daily_limit_and_lunch(s: Search, attendee: Attendee, day: int) -> bool:
    busy = 0
    for piece in attendee.pieces:
        busy |= _slots(s, piece) * (s.day_of[_start(piece)] == day)
    return count_bits(busy) <= attendee.most_per_day and (not s.lunch or busy & s.lunch != s.lunch)


@inlined
def _period_groups(attendee: Attendee) -> bool:
    for group in attendee.groups:
        inside = 0
        for piece in attendee.pieces:
            for period in range(_start(piece), _start(piece) + piece.length):
                inside += group.members[period]
        if inside > group.most:
            return False
    return True


@inlined
def _travel(s: Search, attendee: Attendee, unit: Unit) -> bool:
    site = s.rooms[unit.new_room].site
    for own in attendee.pieces:
        if own.unit.index == unit.index and site != ANY:
            for other in attendee.pieces:
                touches = _start(other) + other.length == _start(own) or _start(own) + own.length == _start(other)
                if touches and s.day_of[_start(other)] == s.day_of[_start(own)]:
                    its_site = s.rooms[other.unit.new_room].site
                    if its_site != ANY and its_site != site:
                        return False
    return True


@inlined
def _demand_met(demand: Demand) -> bool:
    count = 0
    for piece in demand.pieces:
        in_period = (demand.start == ANY) | (demand.start == _start(piece))
        count += in_period & ((demand.room == ANY) | (demand.room == piece.unit.new_room))
    return count >= demand.count


@compiled
def _tutorials_reachable(s: Search, plan: TutorialPlan) -> bool:
    for day in range(s.days):
        plan.busy[day] = 0
    for piece in plan.plenary:
        plan.busy[s.day_of[_start(piece)]] |= _slots(s, piece)
    depth = plan.tutorials[0].pick = 0
    for _ in range(MAX_PICKING_STEPS):
        tutorial = plan.tutorials[depth]
        if tutorial.pick == len(tutorial.pieces):
            if depth == 0:
                return False
            depth -= 1
            piece = plan.tutorials[depth].pieces[plan.tutorials[depth].pick - 1]
            plan.busy[s.day_of[_start(piece)]] ^= _slots(s, piece)
            continue
        piece = tutorial.pieces[tutorial.pick]
        tutorial.pick += 1
        if not plan.busy[s.day_of[_start(piece)]] & _slots(s, piece):
            plan.busy[s.day_of[_start(piece)]] ^= _slots(s, piece)
            depth += 1
            if depth == len(plan.tutorials):
                return True
            plan.tutorials[depth].pick = 0
    return False


@inlined
def rules_hold(s: Search, unit: Unit) -> bool:
    """For one unit of a move that has been priced."""
    for course in unit.courses:
        for other in course.apart:
            if course.summary[DAYS] & other.summary[DAYS]:
                return False
    for demand in unit.demands:
        if not _demand_met(demand):
            return False
    for attendee in unit.attendees:
        if not (_daily_limit_and_lunch(s, attendee, s.day_of[unit.new_start]) and _period_groups(attendee)):
            return False
        if s.has_sites and not _travel(s, attendee, unit):
            return False
    if unit.new_start != unit.start:
        for plan in unit.tutorial_plans:
            if not _tutorials_reachable(s, plan):
                return False
    return True
