"""The two functions that Python calls."""

import math

import numpy as np

from optimizer.search.kernel.costs import flip_for_good, price
from optimizer.search.kernel.detours import allows, is_returning, note_strays, propose_return
from optimizer.search.kernel.frontier import record, shelves_full
from optimizer.search.kernel.journal import take_back
from optimizer.search.kernel.moves import propose
from optimizer.search.kernel.occupancy import commit, mark
from optimizer.search.kernel.proposal import withdraw
from optimizer.search.kernel.rating import update_ratings
from optimizer.search.kernel.rng import uniform
from optimizer.search.kernel.rules import rules_hold
from optimizer.search.kernel.state import FREE, Search
from optimizer.search.kernel.stated_rules import added_breach, note_amounts
from optimizer.search.native.compiler import compiled, entry_point, inlined
from optimizer.search.native.pointers import attacher

attach = attacher(Search)

# A move that costs this many temperatures would be taken once in ten million times.
HOPELESS = 16
NOTHING = 1e-9
PRICE_STEP = 0.005
"""While each unit tries one move, the price changes by this many temperatures per perturbation too many or too few."""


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
        flip_for_good(s, unit, present)
        update_ratings(s, unit, unit.start)
    if present:
        for unit in s.units:
            note_amounts(s, unit.weighted)
            note_amounts(s, unit.hard)


@compiled
def _make(s: Search) -> bool:
    for i in range(s.walk.movers):
        unit = s.movers[i]
        if not rules_hold(s, unit, unit.new_start != unit.start) and not is_returning(s):
            return False
    added = added_breach(s)
    if not allows(s, added) or not commit(s):
        return False
    if s.walk.breach + added:
        note_strays(s)
    s.walk.breach += added
    for i in range(s.walk.movers):
        unit = s.movers[i]
        if unit.new_start != unit.start:
            update_ratings(s, unit, unit.start)
            update_ratings(s, unit, unit.new_start)
        unit.start, unit.room = unit.new_start, unit.new_room
    return True


@inlined
def _try_move(s: Search) -> None:
    now, aim = s.walk, s.aim
    on_detour, returning = now.breach > 0, is_returning(s)
    now.daring = aim.detour_chance > 0 and uniform(s) < aim.detour_chance
    if returning:
        propose_return(s)
    if returning or propose(s):
        lecturers, students = price(s)
        rise = aim.lecturer_weight * lecturers + aim.student_weight * students
        if now.samples < len(s.rises) and rise > NOTHING and not now.weighed and not on_detour:
            s.rises[now.samples] = rise
            now.samples += 1
        rise += aim.perturbation_price * now.move_perturbations
        # A detour is judged as a whole, so what its first moves have gained may pay for the later ones.
        rise = rise + now.detour_rise if on_detour else rise
        excess = (rise if on_detour else rise - now.weighed) / aim.temperature
        cheap = returning or excess * aim.temperature <= NOTHING
        if (cheap or (excess < HOPELESS and uniform(s) < math.exp(-excess))) and _make(s):
            now.journal = 0
            now.lecturers += lecturers
            now.students += students
            now.perturbations += now.move_perturbations
            now.detour_rise = rise
            if not now.breach and not returning and (lecturers or students or now.move_perturbations or on_detour):
                record(s)
        take_back(s)
    withdraw(s)
    now.detour_moves -= on_detour


@inlined
def _cool(s: Search) -> None:
    aim = s.aim
    aim.temperature *= aim.cooling
    aim.least_price *= aim.cooling
    step = PRICE_STEP / len(s.units) * aim.temperature * (s.walk.perturbations - aim.wanted_perturbations)
    aim.perturbation_price = max(aim.least_price, aim.perturbation_price + step)


@entry_point
def walk(address: int, moves: int) -> int:
    """Try moves while cooling, and return how many: fewer than asked if the shelves are full. No detour stays open."""
    s: Search = attach(address)
    tried = 0
    while tried < moves or s.walk.breach:
        if shelves_full(s):
            break
        _try_move(s)
        _cool(s)
        s.walk.lecturers_sum += s.walk.lecturers
        s.walk.students_sum += s.walk.students
        tried += 1
    return min(tried, moves)
