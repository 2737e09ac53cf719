"""The two functions that Python calls."""

import math

import numpy as np

from optimizer.search.kernel.chance import uniform
from optimizer.search.kernel.costs import flip_unit, price, take_back
from optimizer.search.kernel.frontier import record, shelves_full
from optimizer.search.kernel.moves import propose
from optimizer.search.kernel.occupancy import commit, mark
from optimizer.search.kernel.proposal import withdraw
from optimizer.search.kernel.rules import rules_hold
from optimizer.search.kernel.state import FREE, Search
from optimizer.search.native.compiler import compiled, entry_point
from optimizer.search.native.pointers import attacher

attach = attacher(Search)

# A move that costs this many temperatures would be taken once in ten million times.
HOPELESS = 16


@entry_point
def toggle(address: int, placement: np.ndarray, present: bool) -> None:
    """Put a valid timetable into an empty search, or take the current one out and write it to `placement`."""
    s: Search = attach(address)
    for unit in s.units:
        if present:
            unit.start = unit.new_start = placement[unit.index] // len(s.rooms)
            unit.room = unit.new_room = placement[unit.index] % len(s.rooms)
        else:
            placement[unit.index] = unit.start * len(s.rooms) + unit.room
    for unit in s.units:
        mark(s, unit, unit.start, unit.room, unit.index if present else FREE)
        flip_unit(s, unit)


@compiled
def _make(s: Search) -> bool:
    for i in range(s.walk.movers):
        if not rules_hold(s, s.movers[i]):
            return False
    return commit(s)


@entry_point
def walk(
    address: int,
    moves: int,
    temperature: float,
    lecturer_weight: float,
    student_weight: float,
    perturbation_price: float,
    rises: np.ndarray,
) -> int:
    """Try moves at one temperature, and return how many: fewer than asked if the shelves are full.

    `rises` is filled with the costs of the first moves that would make things worse.
    """
    s: Search = attach(address)
    now, sampled = s.walk, 0
    for tried in range(moves):
        if propose(s):
            lecturers, students = price(s)
            rise = lecturer_weight * lecturers + student_weight * students
            if sampled < len(rises) and rise > 1e-9:
                rises[sampled] = rise
                sampled += 1
            rise += perturbation_price * now.move_perturbations
            wanted = rise <= 1e-9 or (rise < HOPELESS * temperature and uniform(s) < math.exp(-rise / temperature))
            if wanted and _make(s):
                now.journal = 0
                now.lecturers += lecturers
                now.students += students
                now.perturbations += now.move_perturbations
                now.accepted += abs(rise) > 1e-9
                if lecturers or students or now.move_perturbations:
                    record(s)
                    if shelves_full(s):
                        withdraw(s)
                        return tried + 1
            take_back(s)
        withdraw(s)
    return moves
