"""What the choice of rooms depends on in a term, whichever timetable it is made for.

Times are bit masks, with a bit for each period of each class of weeks.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence

from optimizer.attendees import Attendee
from optimizer.criteria import LECTURER_WEIGHTS
from optimizer.problem import Problem
from optimizer.records import Course, Room
from optimizer.rules import Relation
from optimizer.rules.placement import Placement
from optimizer.scoring.local import room_counts, room_placement_counts
from optimizer.timetable import Pin

Costs = tuple[float, float]
"""The costs for lecturers and for students."""
Ranks = dict[str, tuple[float, int, Costs]]
"""For each room that a course may use, the best first: what a session costs in all, its misfit, and its costs."""

TOO_SMALL = 10**12
"""It is added to the misfit of a room that lacks seats."""


class RoomTables:
    def __init__(self, problem: Problem, pins: Sequence[Pin]) -> None:
        self.problem = problem
        self.site = {room.id: room.site for room in problem.rooms}
        self.site_count = len(set(self.site.values()))
        self.unavailable = {room.id: self._mask(problem.grid.numbers(room.unavailable)) for room in problem.rooms}
        self.conflicts: dict[str, list[tuple[str, bool]]] = {room.id: [] for room in problem.rooms}
        """The rooms that share a room's floor space, and whether using one rules the other out for the whole day."""
        for a, b in problem.room_conflicts:
            whole_day = problem.room[a].daily_setup or problem.room[b].daily_setup
            self.conflicts[a].append((b, whole_day))
            self.conflicts[b].append((a, whole_day))
        self.pins: dict[str, list[Pin]] = defaultdict(list)
        for pin in pins:
            if pin.room:
                self.pins[pin.course].append(pin)
        self.relations: list[Relation] = [
            rule for rule in problem.relations if rule.needs_rooms and not isinstance(rule, Placement)
        ]
        self.travellers: list[Attendee] = [
            one._replace(limits=limits)
            for one in problem.attendees
            if (limits := tuple(stated for stated in one.limits if stated.limit.needs_rooms))
        ]
        """The lecturers and groups that have limits about sites, with only those limits."""
        self._ranks_by_key: dict[Hashable, Ranks] = {}
        self._ranks: dict[str, Ranks] = {}
        self._times: dict[tuple[str, int], tuple[int, int]] = {}

    def ranks(self, course: Course) -> Ranks:
        if course.id not in self._ranks:
            if (key := self.problem.room_key(course)) not in self._ranks_by_key:
                share = self.problem.share(course)
                rooms = (room for room in self.problem.rooms if self.problem.may_use(course, room))
                ranks = [(room.id, self._rank(course, room, share)) for room in rooms]
                self._ranks_by_key[key] = dict(sorted(ranks, key=lambda item: item[1]))
            self._ranks[course.id] = self._ranks_by_key[key]
        return self._ranks[course.id]

    def times(self, course: Course, start: int) -> tuple[int, int]:
        """Return the mask of a session's periods, and that of its whole day."""
        if (course.id, start) not in self._times:
            grid = self.problem.grid
            own, day = range(start, start + course.length), grid.periods_on(grid.day(start))
            self._times[course.id, start] = self._mask(own, course), self._mask(day, course)
        return self._times[course.id, start]

    def _mask(self, periods: Iterable[int], course: Course | None = None) -> int:
        week = sum(1 << period for period in periods)
        running = (at for at, name in enumerate(self.problem.weeks) if not course or course.runs_in(name))
        return sum(week << at * self.problem.grid.size for at in running)

    def _rank(self, course: Course, room: Room, share: float) -> tuple[float, int, Costs]:
        counts = [(name, amount * course.length) for name, amount in room_counts(course, room)]
        costs = [0.0, 0.0]
        for name, amount in (*counts, *room_placement_counts(self.problem, course, room)):
            costs[0 if name in LECTURER_WEIGHTS else 1] += share * self.problem.weight[name] * amount
        misfit = room.seats - course.seats if room.seats >= course.seats else TOO_SMALL + course.seats - room.seats
        return round(sum(costs), 9), misfit, (costs[0], costs[1])
