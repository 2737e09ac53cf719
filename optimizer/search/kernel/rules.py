"""The built-in hard rules that the tables of starts, rooms and claims do not cover.

Few moves get this far, so each rule simply looks at the proposed timetable, and keeps no state.
"""

from optimizer.search.kernel.state import ANY, DAYS, Demand, FollowUp, Piece, Search, TutorialPlan, Unit
from optimizer.search.native.compiler import compiled, inlined

# Picking tutorials can take exponential time. A move that needs more steps than this is refused, which is safe.
MAX_PICKING_STEPS = 20_000


@inlined
def _start(piece: Piece) -> int:
    return piece.unit.new_start + piece.offset


@inlined
def _slots(s: Search, piece: Piece) -> int:
    return piece.slots << s.slot_of[_start(piece)]


@inlined
def _demand_met(demand: Demand) -> bool:
    count = 0
    for piece in demand.pieces:
        in_period = (demand.start == ANY) | (demand.start == _start(piece))
        count += in_period & ((demand.room == ANY) | (demand.room == piece.unit.new_room))
    return count >= demand.count


@compiled
def _followed(s: Search, follow_up: FollowUp) -> bool:
    for leader in follow_up.leaders:
        found = False
        for follower in follow_up.followers:
            found |= s.spaced[_start(follower)] == s.spaced[_start(leader)] + leader.length
        if not found:
            return False
    return True


@compiled
def _tutorials_reachable(s: Search, plan: TutorialPlan) -> bool:
    for day in range(s.days):
        plan.busy[day] = plan.away[day]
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
def rules_hold(s: Search, unit: Unit, new_start: bool) -> bool:
    """Check the rules that concern one unit of a move that has been priced."""
    for course in unit.courses:
        for other in course.apart:
            if course.summary[DAYS] & other.summary[DAYS]:
                return False
    for demand in unit.demands:
        if not _demand_met(demand):
            return False
    if new_start:
        for follow_up in unit.follow_ups:
            if not _followed(s, follow_up):
                return False
        for plan in unit.tutorial_plans:
            if not _tutorials_reachable(s, plan):
                return False
    return True
