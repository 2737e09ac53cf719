"""A few rooms per session in place of all that suit it. That makes a model small, and usually leaves it solvable."""

from collections import defaultdict
from itertools import islice

import numpy as np

from optimizer.follow_ups import chain_from
from optimizer.mip.model.options import Options, Rooms, most_at_once
from optimizer.mip.model.variables import Starts
from optimizer.records import Course


class Shortlists:
    """Each session lists the rooms least listed at its time, and of those the ones that fewest courses can use."""

    def __init__(self, options: Options, size: int, likely: Starts) -> None:
        """The `likely` sessions choose first, and the most particular of them before the rest."""
        self.options = options
        self.size = size
        problem = options.problem
        self._ids = [room.id for room in problem.rooms]
        self._number = {room: i for i, room in enumerate(self._ids)}
        self._numbers: dict[Rooms, np.ndarray] = {}
        self._listed = np.zeros((problem.grid.size, len(self._ids)))
        wanted = np.zeros(len(self._ids))
        for rooms in options.rooms.values():
            wanted[self._numbered(rooms)] += 1 / max(1, len(rooms))
        shared = {room for pair in problem.room_conflicts for room in pair}
        self._listed += wanted / (2 * wanted.max(initial=1))
        self._listed[:, [self._number[room] for room in shared]] += 0.5
        self._lists: dict[tuple[str, int], set[str]] = {}
        self._leaders: dict[str, list[tuple[Course, int]]] = defaultdict(list)
        """Per course, these come before it in a chain, each with the number of periods by which it starts earlier."""
        for course in problem.courses:
            lead = course.length
            for link in islice(chain_from(course, problem.course), 1, problem.grid.slots):
                self._leaders[link.id].append((course, lead))
                lead += link.length
        for code, start in sorted(likely, key=lambda session: len(options.rooms[session[0]])):
            self(problem.course[code], start)

    def __call__(self, course: Course, start: int) -> set[str]:
        """Return the session's own list, with those of the sessions that it would follow in their room."""
        listed = set(self._own_list(course, start))
        if self.options.sharing_rooms.get(course.id):
            return set(self.options.rooms_at(course, start))  # Two short lists would seldom have a room in common.
        for leader, lead in self._leaders[course.id]:
            if self.options.problem.grid.slot(start) >= lead:
                listed |= self._own_list(leader, start - lead) & self.options.rooms_at(course, start)
        return listed

    def _own_list(self, course: Course, start: int) -> set[str]:
        if (course.id, start) not in self._lists:
            rooms = self.options.rooms_at(course, start)
            pinned = rooms & {pin.room for pin in self.options.pins_of[course.id]}
            self._lists[course.id, start] = self._least_listed(rooms, start, course) | pinned
        return self._lists[course.id, start]

    def _least_listed(self, rooms: Rooms, start: int, course: Course) -> set[str]:
        numbers, held = self._numbered(rooms), slice(start, start + course.length)
        order = np.argsort(self._listed[held, numbers].sum(axis=0), kind="stable")
        best = numbers[order[: self.size * most_at_once(course)]]
        self._listed[held, best] += 1
        return {self._ids[i] for i in best}

    def _numbered(self, rooms: Rooms) -> np.ndarray:
        if rooms not in self._numbers:
            self._numbers[rooms] = np.array(sorted(self._number[room] for room in rooms), dtype=np.intp)
        return self._numbers[rooms]
