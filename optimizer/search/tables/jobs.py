"""The tables with which a first timetable is placed."""

from collections.abc import Sequence
from itertools import combinations

from optimizer.search import tables
from optimizer.search.kernel.limit_state import Limit
from optimizer.search.kernel.state import ABSENT, ANY, PAIRS, Member, Search, Unit
from optimizer.search.placing.state import Counts, Guard, Job, Placing, Watch
from optimizer.search.tables.blocks import Blocks
from optimizer.timetable import Pin


def build_placing(blocks: Blocks, pins: Sequence[Pin]) -> Placing:
    search = tables.build(blocks, [], pins, with_costs=False)
    for block in blocks.all:
        if len(block.parts) > 1:
            block.unit.starts = _starts_without_inner_breach(search, block.unit)
    _settle_demands(search)
    jobs = tuple(Job(block.unit, len(block.parts)) for block in blocks.all)
    guards: dict[Limit, Guard] = {}
    for job in jobs:
        job.unit.absent = True
        job.unit.homes = tuple(home for home in job.unit.homes if home in job.unit.starts)
        for presence in job.unit.hard.limits:
            if presence.limit not in guards:
                guards[presence.limit] = Guard(len(guards), presence.limit)
            guard = guards[presence.limit]
            guard.jobs += (job,)
            if presence.limit.sites:
                job.site_watches += (Watch(guard, presence),)
            else:
                job.watches += (Watch(guard, presence),)
    sessions, sites = sum(job.sessions for job in jobs), 1 + max(room.site for room in search.rooms)
    return Placing(
        search=search,
        jobs=jobs,
        hardest_first=tuple(sorted(jobs, key=lambda job: _ease(job.unit))),
        guards=tuple(guards.values()),
        counts=Counts(unplaced_sessions=sessions, fewest_defects=sessions),
        waiting=[0] * len(jobs),
        broken=[0] * len(guards),
        blockers=[0] * len(jobs),
        site_costs=[0.0] * sites,
        site_stamps=[ABSENT] * sites,
        best=[ABSENT] * len(jobs),
        job_weights=[1.0] * len(jobs),
        guard_weights=[1.0] * len(guards),
    )


def _settle_demands(search: Search) -> None:
    """Give each fixed period and each pin a session of its own to meet it, since those of a course are alike.

    Where that is not possible, the demand is left to the checks at the end.
    """
    demands = dict.fromkeys(demand for unit in search.units for demand in unit.demands)
    for demand in sorted(demands, key=lambda demand: (demand.start == ANY, demand.room == ANY)):
        choices = []
        for piece in demand.pieces:
            unit = piece.unit
            starts = tuple(start for start in unit.starts if demand.start in (ANY, start + piece.offset))
            rooms = tuple(room for room in unit.rooms if demand.room in (ANY, room))
            if starts and rooms:
                choices.append(((starts, rooms) != (unit.starts, unit.rooms), unit.index, starts, rooms))
        for _, index, starts, rooms in sorted(choices)[: demand.count]:
            search.units[index].starts, search.units[index].rooms = starts, rooms


def _starts_without_inner_breach(search: Search, unit: Unit) -> tuple[int, ...]:
    """Placing compares only different units, so this checks the rules between a session and its own follow-ups."""
    if any(other in unit.courses for course in unit.courses for other in course.apart):
        return ()
    pairs = [
        (one, other)
        for one, other in combinations(unit.hard.relations, 2)
        if one.relation is other.relation and one.relation.shape == PAIRS
    ]

    def amount(one: Member, other: Member, start: int) -> int:
        distance = search.moment[start + other.offset] - search.moment[start + one.offset]
        return one.relation.table[one.row + other.column + distance]

    return tuple(start for start in unit.starts if not any(amount(*pair, start) for pair in pairs))


def _ease(unit: Unit) -> float:
    """A unit is the harder to place the fewer places it has, and the more that it needs or is tied to."""
    needs = unit.span + len(unit.claims) + len(unit.hard.relations)
    return len(unit.starts) * min(len(unit.rooms), 3) / needs
