"""Turns a problem into the tables that the compiled search works on."""

from collections.abc import Sequence

import numpy as np

from optimizer.search.kernel import moves
from optimizer.search.kernel.state import FREE, MAX_MOVERS, Search, Unit, padded
from optimizer.search.kernel.walk_state import Aim, Staircase, Walk
from optimizer.search.tables import audiences, costs, curricula, limits, places, relations, rules, ties, times
from optimizer.search.tables.blocks import Blocks
from optimizer.settings import Bound
from optimizer.timetable import Pin

UNBOUNDED = 1 << 40
SHELVES = 200
"""How many new timetables a thread can hold before Python collects them."""
KNOWN_POINTS = 400
"""How many known points of each front a thread is told of."""
SAMPLED_RISES = 2000
NOISE = 1 << 13
DETOUR_CHANCE = 0.3
DETOUR_MOVES = 100
"""These two are the share of moves that may begin a detour, and the moves that a detour may take."""


def build(blocks: Blocks, bounds: Sequence[Bound], pins: Sequence[Pin] = (), with_costs: bool = True) -> Search:
    """Without costs, the tables have the hard rules only, and are much quicker to build."""
    problem, grid = blocks.problem, blocks.problem.grid
    places.add_places(blocks, pins, with_costs)
    rows = rules.add_claims(blocks)
    limits.add_limits(blocks, with_costs)
    relations.add_relations(blocks, with_costs)
    audiences.add_audiences(blocks, with_costs)
    rules.add_tutorial_plans(blocks)
    rules.add_follow_ups(blocks)
    costs.add_courses(blocks)
    if with_costs:
        costs.add_lecturers(blocks)
        curricula.add_curricula(blocks)
        ties.add_ties(blocks)
    units = tuple(block.unit for block in blocks.all)
    return Search(
        days=grid.days,
        slots=grid.slots,
        periods=grid.size,
        day_of=tuple(grid.day(period) for period in range(grid.size)),
        slot_of=tuple(grid.slot(period) for period in range(grid.size)),
        moment=times.moments(grid),
        spaced=times.spaced(grid),
        pauses=sum(1 << slot for slot in grid.pauses),
        joined=times.joined(grid),
        windows=times.windows(grid),
        units=units,
        homed=tuple(unit for unit in units if unit.homes),
        rooms=places.rooms_of(problem),
        holder=[FREE] * (rows * grid.size),
        occupant=places.empty_rooms(problem),
        aim=Aim(detour_chance=DETOUR_CHANCE if _needs_detours(units) else 0, detour_moves=DETOUR_MOVES),
        walk=Walk(),
        movers=[units[0]] * MAX_MOVERS,
        strays=[units[0]] * MAX_MOVERS,
        stretch=[units[0]] * MAX_MOVERS,
        room_change_cost=problem.weight["room_change"],
        journal=[0] * (2 * MAX_MOVERS * max(_writes(unit) for unit in units)),
        room_stamps=[0] * len(blocks.rooms),
        options=[0] * grid.size,
        ratings=[0.0] * grid.size,
        by_period=[0.0] * padded(grid.size),
        noise=tuple(np.random.default_rng(0).gumbel(size=NOISE).tolist()),
        staircases=tuple(_staircase(bound) for bound in bounds),
        shelves=[0] * (SHELVES * (len(units) + 1)) if with_costs else [],
        mix=_mix(units),
        rises=[0.0] * SAMPLED_RISES,
    )


def _needs_detours(units: Sequence[Unit]) -> bool:
    """Tell whether a session can break a hard limit just by leaving its place."""
    return any(not presence.limit.holds_for_part for unit in units for presence in unit.hard.limits)


def _mix(units: Sequence[Unit]) -> tuple[int, ...]:
    """Share out the kinds of move. Where courses want to keep their rooms, those that swap rooms too count most."""
    shares = {moves.SETTLE: 20, moves.SHIFT: 4, moves.CHANGE_ROOM: 4}
    with_siblings = sum(1 for unit in units if unit.siblings)
    if 2 * with_siblings > len(units):
        shares |= {moves.SWAP: 10, moves.KEMPE: 8, moves.EJECT: 2, moves.REGROUP: 3, moves.GATHER: 1}
    else:
        shares |= {
            moves.SWAP: 6,
            moves.KEMPE: 3,
            moves.EJECT: 6,
            moves.REGROUP: 10,
            moves.GATHER: min(1, with_siblings),
        }
    shares[moves.SCATTER] = min(40, 400 // len(units) ** 2)
    return tuple(kind for kind, share in shares.items() for _ in range(share))


def _writes(unit: Unit) -> int:
    """Return at least as many words as one move of the unit can change: two flips of three words for each entry."""
    entries = len(unit.teaching) + len(unit.mandatory) + len(unit.elective) + len(unit.courses) + len(unit.claims)
    return 6 * entries + 2 * (3 + unit.span) * (unit.weighted.count + unit.hard.count)


def _staircase(bound: Bound) -> Staircase:
    size = KNOWN_POINTS + SHELVES
    return Staircase(UNBOUNDED if bound is None else bound, [0.0] * size, [0.0] * size, [FREE] * size)
