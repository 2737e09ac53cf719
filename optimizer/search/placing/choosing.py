"""Chooses the place for an unplaced unit at which the weighted defects are least."""

from optimizer.search.kernel.journal import take_back, write
from optimizer.search.kernel.limits import day_total, week_amount
from optimizer.search.kernel.rng import random_below, uniform
from optimizer.search.kernel.state import ABSENT, NOWHERE
from optimizer.search.native.compiler import compiled, inlined
from optimizer.search.placing.blockers import IMPOSSIBLE, forget_blockers, room_blockers, start_blockers
from optimizer.search.placing.state import Job, Placing, Watch

ANY_ROOM_FIRST = 0.2
"""With this chance, the rooms are tried from a random one on, and not from the best."""


@compiled
def _limit_cost(p: Placing, watch: Watch, start: int) -> float:
    """Return the weighted change in a limit's amount, if the unit takes the slots of whatever it would eject."""
    s, guard, limit = p.search, watch.guard, watch.guard.limit
    day = s.day_of[start]
    busy = limit.busy[day]
    for i in range(p.counts.blockers):
        other = p.jobs[p.blockers[i]]
        if s.day_of[other.unit.start] == day:
            for its in other.site_watches if len(limit.sites) else other.watches:
                if its.guard.index == guard.index:
                    busy &= ~(its.presence.slots << s.slot_of[other.unit.start])
    busy |= watch.presence.slots << s.slot_of[start] & limit.days[day].counted
    total = limit.totals[s.days] - limit.totals[day] + day_total(s, limit, day, busy)
    return guard.weight * (week_amount(limit, total) - guard.amount)


@compiled
def _site_cost(p: Placing, job: Job, start: int, site: int) -> float:
    s, cost = p.search, 0.0
    if p.site_stamps[site] != s.walk.turn:
        for watch in job.site_watches:
            for cell in range(job.unit.span):
                if watch.presence.slots >> cell & 1:
                    write(s, watch.guard.limit.sites, start + cell, site)
            cost += _limit_cost(p, watch, start)
            take_back(s)
        p.site_stamps[site], p.site_costs[site] = s.walk.turn, cost
    return p.site_costs[site]


@compiled
def _best_room(p: Placing, job: Job, start: int, gain: float, limit: float) -> tuple[int, float]:
    """Return the room that costs least, if that is below the limit. No room can cost less than minus the gain."""
    s, unit, kept = p.search, job.unit, p.counts.blockers
    s.walk.turn += 1
    best, lowest, rooms = ABSENT, limit, len(unit.rooms)
    position = random_below(s, rooms) if uniform(s) < ANY_ROOM_FIRST else 0
    for _ in range(rooms):
        room = unit.rooms[position]
        position = position + 1 if position + 1 < rooms else 0
        cost = room_blockers(p, unit, start, room)
        forget_blockers(p, kept)
        if cost - gain < lowest:
            if len(job.site_watches):
                cost += _site_cost(p, job, start, s.rooms[room].site)
            if cost < lowest:
                best, lowest = room, cost
                if cost <= -gain:
                    break
    return best, lowest


@inlined
def _most_gain(watches: tuple[Watch, ...]) -> float:
    gain = 0.0
    for watch in watches:
        gain += watch.guard.weight * watch.guard.amount
    return gain


@compiled
def choose_place(p: Placing, job: Job) -> tuple[int, int, float]:
    """Return a start, a room and their cost. The start is ABSENT if the unit can go nowhere."""
    s, unit = p.search, job.unit
    gain, site_gain = _most_gain(job.watches), _most_gain(job.site_watches)
    best_start, best_room, lowest, count = ABSENT, NOWHERE, IMPOSSIBLE / 2, len(unit.starts)
    for i in range(count):
        j = random_below(s, i + 1)
        s.options[i] = s.options[j]
        s.options[j] = unit.starts[i]
    # Of equally good starts the first is taken, so last year's come first.
    for i in range(-len(unit.homes), count):
        start = s.options[i] if i >= 0 else unit.homes[-i - 1]
        if start == job.left and p.counts.step < job.back_at and count > 1:
            continue
        cost = start_blockers(p, unit, start, lowest + gain + site_gain)
        left_to_gain = gain + site_gain
        for watch in job.watches:
            if cost - left_to_gain >= lowest:
                break
            cost += _limit_cost(p, watch, start)
            left_to_gain -= watch.guard.weight * watch.guard.amount
        if cost - left_to_gain < lowest:
            room, room_cost = _best_room(p, job, start, site_gain, lowest - cost)
            if room != ABSENT:
                best_start, best_room, lowest = start, room, cost + room_cost
        forget_blockers(p, 0)
        if lowest <= -gain - site_gain:
            break
    return best_start, best_room, lowest
