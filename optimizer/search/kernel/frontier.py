"""Keeps each timetable that the walk passes and that nothing known beats."""

from optimizer.fronts import TOLERANCE
from optimizer.search.kernel.state import FREE, Search
from optimizer.search.kernel.walk_state import Staircase
from optimizer.search.native.compiler import compiled, inlined


@inlined
def shelves_full(s: Search) -> bool:
    return (s.walk.shelves + 1) * (len(s.units) + 1) > len(s.shelves)


@inlined
def _copy(stairs: Staircase, source: int, target: int) -> None:
    stairs.lecturers[target] = stairs.lecturers[source]
    stairs.students[target] = stairs.students[source]
    stairs.shelf[target] = stairs.shelf[source]


@compiled
def _insert(s: Search, stairs: Staircase, at: int) -> None:
    while at and stairs.lecturers[at - 1] >= s.walk.lecturers - TOLERANCE:
        at -= 1
    end, shelf = at, FREE
    while end < stairs.count and stairs.students[end] >= s.walk.students - TOLERANCE:
        shelf = max(shelf, stairs.shelf[end])
        end += 1
    if end == at:
        for i in range(stairs.count, at, -1):
            _copy(stairs, i - 1, i)
    elif end > at + 1:
        for i in range(end, stairs.count):
            _copy(stairs, i, i - (end - at - 1))
    stairs.count += 1 - (end - at)
    if shelf == FREE:
        shelf = s.walk.shelves
        s.walk.shelves += 1
    stairs.lecturers[at], stairs.students[at], stairs.shelf[at] = s.walk.lecturers, s.walk.students, shelf
    first = shelf * (len(s.units) + 1)
    s.shelves[first] = s.walk.perturbations
    for unit in s.units:
        s.shelves[first + 1 + unit.index] = unit.start * len(s.rooms) + unit.room


@inlined
def record(s: Search) -> None:
    """Offer the current timetable to the front of the tightest bound that it meets."""
    for stairs in s.staircases:
        if s.walk.perturbations <= stairs.bound:
            low, high = 0, stairs.count
            while low < high:
                middle = (low + high) >> 1
                if stairs.lecturers[middle] <= s.walk.lecturers + TOLERANCE:
                    low = middle + 1
                else:
                    high = middle
            if not low or s.walk.students < stairs.students[low - 1] - TOLERANCE:
                _insert(s, stairs, low)
            return
