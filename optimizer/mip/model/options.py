"""The periods and rooms that are open to each course, before anything is decided."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cached_property

from optimizer.problem import Course, Problem
from optimizer.timetable import Pin

Rooms = frozenset[str]


class Options:
    def __init__(self, problem: Problem, pins: Sequence[Pin] = ()) -> None:
        self.problem = problem
        self.pins = tuple(pins)
        self._free: dict[tuple[Rooms, range], Rooms] = {}

    @cached_property
    def suitable(self) -> dict[str, Rooms]:
        """The rule room_suitable."""
        problem = self.problem
        kinds = {(course.seats, course.features, course.rooms): course for course in problem.courses}
        rooms = {key: frozenset(r.id for r in problem.rooms if problem.suits(c, r)) for key, c in kinds.items()}
        shared = {own: own for own in rooms.values()}
        return {course.id: shared[rooms[course.seats, course.features, course.rooms]] for course in problem.courses}

    @cached_property
    def rooms(self) -> dict[str, Rooms]:
        """The suitable rooms that also suit the courses with which it must share them."""
        rooms = dict(self.suitable)
        links = [(c, self.problem.course[c.followed_by]) for c in self.problem.courses if c.followed_by]
        links += [(follower, course) for course, follower in links if course.sessions == follower.sessions]
        while loose := [(a.id, b.id) for a, b in links if not rooms[a.id] <= rooms[b.id]]:
            for a, b in loose:
                rooms[a] &= rooms[b]
        return rooms

    @cached_property
    def blocked(self) -> dict[int, set[str]]:
        """The rooms that are unavailable in each period."""
        rooms = defaultdict(set)
        for room in self.problem.rooms:
            for period in self.problem.grid.numbers(room.unavailable):
                rooms[period].add(room.id)
        return rooms

    @cached_property
    def pins_of(self) -> dict[str, list[Pin]]:
        pins = defaultdict(list)
        for pin in self.pins:
            pins[pin.course].append(pin)
        return pins

    @cached_property
    def open(self) -> dict[str, list[int]]:
        """The starts that the rules lecturer_unavailable and course_unavailable leave, with the end on the same day."""
        return {course.id: self.problem.open_starts(course) for course in self.problem.courses}

    @cached_property
    def starts(self) -> dict[str, list[int]]:
        """The open starts at which some room is available. A course with all its sessions fixed has no others."""
        labels = self.problem.grid.labels
        return {
            course.id: [
                start
                for start in self.open[course.id]
                if self.rooms_at(course, start)
                and (len(course.fixed) < course.sessions or labels[start] in course.fixed)
            ]
            for course in self.problem.courses
        }

    @cached_property
    def start_count(self) -> int:
        """The size of a model without rooms."""
        return sum(map(len, self.starts.values()))

    @cached_property
    def place_count(self) -> int:
        """The size of a model with rooms."""
        return sum(len(self.rooms_at(course, p)) for course in self.problem.courses for p in self.starts[course.id])

    def narrowed(self, keep: Callable[[str, int], bool]) -> "Options":
        """With only some of each course's starts."""
        starts = {code: [start for start in own if keep(code, start)] for code, own in self.starts.items()}
        other = Options(self.problem, self.pins)
        other.rooms, other.starts, other._free = self.rooms, starts, self._free
        return other

    def rooms_at(self, course: Course, start: int) -> Rooms:
        return self.free(self.rooms[course.id], range(start, start + course.length))

    def free(self, rooms: Rooms, periods: range) -> Rooms:
        """The rule room_unavailable."""
        if (rooms, periods) not in self._free:
            self._free[rooms, periods] = rooms.difference(*(self.blocked.get(period, ()) for period in periods))
        return self._free[rooms, periods]


def most_at_once(course: Course) -> int:
    """Only a tutorial with no named lecturer can run sessions side by side."""
    return 1 if course.plenary or course.lecturers else course.sessions
