"""The function that Python calls, and the steps that it takes."""

from optimizer.search.kernel.limit_state import BUSY_DAY
from optimizer.search.kernel.rng import random_below, uniform
from optimizer.search.kernel.state import ABSENT
from optimizer.search.native.compiler import compiled, entry_point
from optimizer.search.native.pointers import attacher
from optimizer.search.placing.blockers import IMPOSSIBLE, forget_blockers, room_blockers, start_blockers
from optimizer.search.placing.booking import enqueue, put_in, take_out
from optimizer.search.placing.choosing import choose_place
from optimizer.search.placing.late_checks import eject_offenders
from optimizer.search.placing.state import Guard, Job, Placing

attach = attacher(Placing)

PATIENCE = 20
"""So many steps go into what a new unit has ejected, before the next new one has its turn."""
BAN = 5
"""An ejected unit may not return to its start for up to so many steps."""
MENDING_SHARE = 1 / 8
"""While units are waiting, this share of the steps goes into broken limits."""
REDRAWS = 2
ONE_MORE = 0.1
"""With this chance, one more of a broken limit's units is taken out. Some breaches only go if several move at once."""
FADE_STEPS = 2000
FADE = 0.97
"""Every FADE_STEPS steps, the weights keep this share of what they have gained."""


@compiled
def _place(p: Placing, job: Job) -> float:
    """Put an unplaced unit in its best place, and return what that has cost."""
    s, counts = p.search, p.counts
    start, room, cost = choose_place(p, job)
    if start == ABSENT:
        # If only the ban on returning was in the way, it will find a place later.
        if counts.step < job.back_at:
            enqueue(p, job)
        return IMPOSSIBLE
    start_blockers(p, job.unit, start, IMPOSSIBLE)
    room_blockers(p, job.unit, start, room)
    for i in range(counts.blockers):
        other = p.jobs[p.blockers[i]]
        take_out(p, other)
        enqueue(p, other)
        other.left, other.back_at = other.unit.start, counts.step + random_below(s, BAN)
    if counts.blockers:
        job.weight += 1
    forget_blockers(p, 0)
    put_in(p, job, start, room)
    return cost


@compiled
def _culprit(p: Placing, guard: Guard) -> Job:
    """Draw one of the guard's units, most often from a day that adds to its amount."""
    s = p.search
    job = guard.jobs[random_below(s, len(guard.jobs))]
    for _ in range(REDRAWS):
        if not job.unit.absent and guard.limit.totals[s.day_of[job.unit.start]] > BUSY_DAY:
            break
        job = guard.jobs[random_below(s, len(guard.jobs))]
    return job


@compiled
def _mend(p: Placing, guard: Guard) -> None:
    job, amount = _culprit(p, guard), guard.amount
    if not job.unit.absent:
        take_out(p, job)
        job.back_at = 0
        while uniform(p.search) < ONE_MORE:
            other = _culprit(p, guard)
            if not other.unit.absent:
                take_out(p, other)
                enqueue(p, other)
                other.back_at = 0
        _place(p, job)
    if guard.amount >= amount:
        guard.weight += 1


@compiled
def _next_waiting(p: Placing) -> Job:
    counts = p.counts
    position = random_below(p.search, counts.waiting)
    job = p.jobs[p.waiting[position]]
    counts.waiting -= 1
    p.waiting[position] = p.waiting[counts.waiting]
    return job


@compiled
def _fade(p: Placing) -> None:
    """Old trouble counts less than new, or the weights would come to differ by far more than a step can change."""
    for job in p.jobs:
        job.weight = 1 + (job.weight - 1) * FADE
    for guard in p.guards:
        guard.weight = 1 + (guard.weight - 1) * FADE


@compiled
def _keep_if_best(p: Placing) -> None:
    defects = p.counts.unplaced_sessions + p.counts.breach
    if defects < p.counts.fewest_defects:
        p.counts.fewest_defects = defects
        for unit in p.search.units:
            p.best[unit.index] = ABSENT if unit.absent else unit.start * len(p.search.rooms) + unit.room


@compiled
def _step(p: Placing) -> bool:
    """Work on one defect, and return False if there is none that it could mend."""
    counts = p.counts
    counts.step += 1
    if counts.begun < len(p.jobs):
        if counts.waiting and counts.patience:
            counts.patience -= 1
            _place(p, _next_waiting(p))
        else:
            counts.begun, counts.patience = counts.begun + 1, PATIENCE
            _place(p, p.hardest_first[counts.begun - 1])
    elif counts.waiting and (not counts.broken or uniform(p.search) > MENDING_SHARE):
        _place(p, _next_waiting(p))
    elif counts.broken:
        _mend(p, p.guards[p.broken[random_below(p.search, counts.broken)]])
    else:
        return False
    if counts.begun == len(p.jobs):
        if not counts.waiting and not counts.broken:
            eject_offenders(p)
        _keep_if_best(p)
        if counts.step % FADE_STEPS == 0:
            _fade(p)
    return True


@entry_point
def place(address: int, steps: int) -> bool:
    """Take up to so many steps. Return whether there is more to do."""
    p: Placing = attach(address)
    going = True
    while steps and going:
        going, steps = _step(p), steps - 1
    if p.counts.begun < len(p.jobs):
        _keep_if_best(p)
    for job in p.jobs:
        p.job_weights[job.unit.index] = job.weight
    for guard in p.guards:
        p.guard_weights[guard.index] = guard.weight
    return going
