"""The periods and rooms that are open to each course, before anything is decided."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from functools import cached_property
from itertools import islice

from optimizer.follow_ups import chain_from
from optimizer.mip.model.pair_table import PairTable
from optimizer.problem import Problem
from optimizer.records import Course
from optimizer.rules.placement import Placement
from optimizer.rules.relation import PairRelation
from optimizer.timetable import Pin

SMALL_TERM = 1500
"""A term with more possible starts than this is large: CP-SAT then does little for the students' bound in time."""

Rooms = frozenset[str]


class Options:
    def __init__(self, problem: Problem, pins: Sequence[Pin] = ()) -> None:
        self.problem = problem
        self.pins = tuple(pins)
        self._free: dict[tuple[Rooms, range], Rooms] = {}
        self._tables: dict[Hashable, PairTable] = {}

    @cached_property
    def suitable(self) -> dict[str, Rooms]:
        """Per course, these are the rooms that it may use. There are none for a course that needs no room."""
        problem = self.problem
        needs = {course.id: problem.may_use_key(course) for course in problem.courses}
        samples = {needs[course.id]: course for course in problem.courses}
        rooms = {
            key: frozenset(room.id for room in problem.rooms if problem.may_use(course, room))
            for key, course in samples.items()
        }
        # Equal sets become one object, which makes them quick to compare.
        shared = {own: own for own in rooms.values()}
        return {code: shared[rooms[key]] for code, key in needs.items()}

    @cached_property
    def rooms(self) -> dict[str, Rooms]:
        """Per course, these are the suitable rooms that also suit the rest of its chain (constraint 59)."""
        problem, rooms = self.problem, dict(self.suitable)
        for course in problem.courses:
            if course.followed_by:
                chain = list(islice(chain_from(course, problem.course), problem.grid.slots))
                common = frozenset.intersection(*(self.suitable[link.id] for link in chain))
                for link in chain:
                    # A follow-up with further sessions may hold those in any room that suits it.
                    if link.sessions == course.sessions:
                        rooms[link.id] &= common
        return rooms

    @cached_property
    def blocked(self) -> dict[int, set[str]]:
        """Per period, these are the rooms that are unavailable."""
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
    def sharing_rooms(self) -> dict[str, bool]:
        """It has the courses whose rooms a relation compares, and says for each whether a hard one does."""
        courses: dict[str, bool] = {}
        for rule in self.problem.relations:
            if rule.needs_rooms and not isinstance(rule, Placement):
                courses |= {code: rule.hard or courses.get(code, False) for code in rule.courses}
        return courses

    @cached_property
    def open(self) -> dict[str, list[int]]:
        """Per course, these are the starts that availability and hard placements leave (constraint 26)."""
        return {course.id: self.problem.open_starts(course) for course in self.problem.courses}

    @cached_property
    def starts(self) -> dict[str, list[int]]:
        """These are the open starts at which it can be housed. A course that is wholly fixed has no others."""
        labels = self.problem.grid.labels
        return {
            course.id: [
                start
                for start in self.open[course.id]
                if (course.no_room or self.rooms_at(course, start))
                and (len(course.fixed) < course.sessions or labels[start] in course.fixed)
            ]
            for course in self.problem.courses
        }

    @cached_property
    def start_count(self) -> int:
        """This is the size of a model without rooms."""
        return sum(map(len, self.starts.values()))

    @cached_property
    def place_count(self) -> int:
        """This is the size of a model with rooms."""
        return sum(
            len(self.rooms_at(course, start)) or 1
            for course in self.problem.courses
            for start in self.starts[course.id]
        )

    def narrowed(self, keep: Callable[[str, int], bool]) -> "Options":
        """Return the same options with only some of each course's starts."""
        starts = {code: [start for start in own if keep(code, start)] for code, own in self.starts.items()}
        other = Options(self.problem, self.pins)
        other.rooms, other.starts, other._free, other._tables = self.rooms, starts, self._free, self._tables
        return other

    def pair_table(self, rule: PairRelation, kinds: frozenset[tuple[int, int]]) -> PairTable:
        """On a fine grid a table takes a while to make, so all models and all rules that measure alike share it."""
        key = rule.parameters(), kinds
        if key not in self._tables:
            self._tables[key] = PairTable(rule, self.problem.grid, kinds)
        return self._tables[key]

    def rooms_at(self, course: Course, start: int) -> Rooms:
        return self.free(self.rooms[course.id], range(start, start + course.length))

    def free(self, rooms: Rooms, periods: range) -> Rooms:
        """Return those of the rooms that are available in all these periods (constraint 25)."""
        if (rooms, periods) not in self._free:
            self._free[rooms, periods] = rooms.difference(*(self.blocked.get(period, ()) for period in periods))
        return self._free[rooms, periods]


def most_at_once(course: Course) -> int:
    """Only a tutorial with no named lecturer can run sessions side by side."""
    return 1 if course.plenary or course.lecturers else course.sessions
