"""Puts units into the timetable and takes them out, and keeps the lists of defects."""

from optimizer.search.kernel.limits import flip_limit
from optimizer.search.kernel.occupancy import mark
from optimizer.search.kernel.state import ABSENT, FREE
from optimizer.search.native.compiler import compiled, inlined
from optimizer.search.placing.state import Job, Placing, Watch


@compiled
def _flip(p: Placing, job: Job, watches: tuple[Watch, ...]) -> None:
    s, counts, unit = p.search, p.counts, job.unit
    for watch in watches:
        guard = watch.guard
        change = flip_limit(s, unit, watch.presence, unit.start, unit.room)
        s.walk.journal = 0
        guard.amount += change
        counts.breach += change
        if guard.amount and guard.position == ABSENT:
            guard.position, p.broken[counts.broken] = counts.broken, guard.index
            counts.broken += 1
        elif not guard.amount and guard.position != ABSENT:
            counts.broken -= 1
            last = p.guards[p.broken[counts.broken]]
            p.broken[guard.position], last.position = last.index, guard.position
            guard.position = ABSENT


@compiled
def put_in(p: Placing, job: Job, start: int, room: int) -> None:
    unit = job.unit
    unit.start, unit.new_start, unit.room, unit.new_room, unit.absent = start, start, room, room, False
    mark(p.search, unit, start, room, unit.index)
    _flip(p, job, job.watches)
    _flip(p, job, job.site_watches)
    p.counts.unplaced_sessions -= job.sessions


@compiled
def take_out(p: Placing, job: Job) -> None:
    unit = job.unit
    unit.absent = True
    mark(p.search, unit, unit.start, unit.room, FREE)
    _flip(p, job, job.watches)
    _flip(p, job, job.site_watches)
    p.counts.unplaced_sessions += job.sessions


@inlined
def enqueue(p: Placing, job: Job) -> None:
    p.waiting[p.counts.waiting] = job.unit.index
    p.counts.waiting += 1
