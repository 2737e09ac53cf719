"""The decisions of a timetable as variables, and the amounts that rules and criteria derive from them."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import copy

from optimizer.clock import Clock
from optimizer.mip.model.linear import ZERO, Hint, Model, Sum, total
from optimizer.mip.model.options import Options, most_at_once
from optimizer.mip.model.room_pools import Pools
from optimizer.records import Course
from optimizer.rules import Rule
from optimizer.rules.relation import Meeting
from optimizer.timetable import Session, Sessions

Starts = Counter[tuple[str, int]]
"""This counts how many sessions of a course start in a period."""


class Variables:
    def __init__(self, options: Options, clock: Clock | None = None, given: Starts | None = None) -> None:
        """With `given`, the periods are constants and only rooms are left to choose."""
        self.options = options
        self.problem = options.problem
        self.grid = self.problem.grid
        self.model = Model(clock)
        self.start: dict[str, dict[int, Sum]] = {course.id: {} for course in self.problem.courses}
        """This is the number of a course's sessions that start in a period."""
        self.place: dict[str, dict[int, dict[str, Sum]]] = {}
        """This is the number of them in a room (the paper's x) or a pool of rooms. `add_rooms` fills it.

        A course that needs no room has an empty choice in each of its periods.
        """
        self.pools = Pools(options, merge=False)
        self._busy: dict[str, list[Sum]] = {}
        self._days: dict[tuple[str, ...], list[Sum]] = {}
        self._meetings: dict[tuple[int, int], Meeting] = {}
        if given is None:
            for course in self.problem.courses:
                starts, most = options.starts[course.id], most_at_once(course)
                forced = most * len(starts) == course.sessions
                self.start[course.id] = {
                    start: Sum({}, most) if forced else self.model.variable(most) for start in starts
                }
        else:
            for (code, period), count in given.items():
                self.start[code][period] = Sum({}, count)

    def add_rooms(
        self, courses: Iterable[Course], rooms_for: Callable[[Course, int], Iterable[str]], merge: bool
    ) -> None:
        self.pools = pools = Pools(self.options, merge)
        for course in courses:
            self.place[course.id] = {}
            for period, count in self.start[course.id].items():
                codes = sorted({pools.booked(course.id, room) for room in rooms_for(course, period)})
                most = most_at_once(course)
                if len(codes) == most == 1:
                    self.place[course.id][period] = {codes[0]: count}
                    continue
                rooms = {room: self.model.variable(min(most, pools.size(course.id, room))) for room in codes}
                if not course.no_room:
                    self.model.exactly(total(rooms.values()) - count, 0)
                self.place[course.id][period] = rooms

    def in_room(self, course: str, start: int, room: str | None) -> Sum:
        """Return the number of the course's sessions that start in this period and this room, or with no room."""
        if room is None:
            return self.start[course].get(start, ZERO) if self.problem.course[course].no_room else ZERO
        return self.place[course].get(start, {}).get(room, ZERO)

    def meeting(self, course: Course, start: int) -> Meeting:
        """Return a session as relations see it, without its room."""
        if (start, course.length) not in self._meetings:
            self._meetings[start, course.length] = self.problem.meeting(start, course.length)
        return self._meetings[start, course.length]

    def covering(self, course: str, period: int) -> list[int]:
        """Return the starts from which a session of the course would hold the period."""
        starts = self.start[course]
        return [
            start for start in range(period - self.problem.course[course].length + 1, period + 1) if start in starts
        ]

    def load(self, course: str, period: int) -> Sum:
        """Return the number of the course's sessions that hold the period."""
        if self.problem.course[course].length == 1:
            return self.start[course].get(period, ZERO)
        return total(self.start[course][start] for start in self.covering(course, period))

    def busy(self, course: str) -> list[Sum]:
        """Return, per period, whether the course meets."""
        if course not in self._busy:
            most = most_at_once(self.problem.course[course])
            loads = [self.load(course, period) for period in range(self.grid.size)]
            self._busy[course] = loads if most == 1 else [self.model.any_of([load], most) for load in loads]
        return self._busy[course]

    def diary(self, courses: Sequence[str]) -> list[Sum]:
        """Return, per period, whether one of these courses, which never overlap, meets (constraints 27 and 47)."""
        if not courses:
            return [ZERO] * self.grid.size
        return [total(parts) for parts in zip(*map(self.busy, courses), strict=True)]

    def days(self, *courses: str) -> list[Sum]:
        """Return, per day, whether one of these courses, which never overlap, meets (constraints 28 and 29)."""
        if courses not in self._days:
            self._days[courses] = [self._meets_on(courses, day) for day in range(self.grid.days)]
        return self._days[courses]

    def _meets_on(self, courses: tuple[str, ...], day: int) -> Sum:
        periods = self.grid.periods_on(day)
        if len(courses) > 1:
            return self.model.any_of(self.days(course)[day] for course in courses)
        if self.problem.course[courses[0]].sessions == 1:
            return total(self.start[courses[0]].get(period, ZERO) for period in periods)
        return self.model.any_of(self.busy(courses[0])[period] for period in periods)

    def rooms_held(self, courses: Iterable[str], period: int) -> dict[str, Sum]:
        """Return, per room, the number of these courses' sessions that are in it in the period."""
        parts = defaultdict(list)
        for course in courses:
            if course in self.place:
                for start in self.covering(course, period):
                    for room, chosen in self.place[course][start].items():
                        parts[room].append(chosen)
        return {room: total(chosen) for room, chosen in parts.items()}

    def in_week(self, courses: Iterable[str], week: str) -> tuple[str, ...]:
        return tuple(code for code in courses if self.problem.course[code].runs_in(week))

    def plenary(self, courses: Iterable[str]) -> tuple[str, ...]:
        return tuple(code for code in courses if self.problem.course[code].plenary)

    def selections(self, courses: Iterable[str]) -> Iterator[tuple[float, tuple[str, ...]]]:
        """Yield each different selection of these courses that runs in some week, after its share of the weeks."""
        for share, running in self.problem.weeks_of(self.problem.course[code] for code in courses):
            yield share, tuple(course.id for course in running)

    def fullest(self, courses: Iterable[str]) -> list[tuple[str, ...]]:
        """Return those selections that are no part of another. What forbids clashes needs only these."""
        selections = {selection: set(selection) for _, selection in self.selections(courses)}
        return [codes for codes, own in selections.items() if not any(own < other for other in selections.values())]

    def weeks_of_rule(self, rule: Rule, courses: Sequence[Course]) -> Iterable[tuple[float, tuple[Course, ...]]]:
        """Return the selections of its courses on which a rule must be stated, each with what its amount costs."""
        if rule.hard and rule.holds_for_part:
            fullest = self.fullest(course.id for course in courses)
            return [(0, tuple(self.problem.course[code] for code in codes)) for codes in fullest]
        return [(share * (rule.weight or 0), running) for share, running in self.problem.weeks_of(courses)]

    def measurable(self, rule: Rule, courses: tuple[Course, ...]) -> tuple[Course, ...]:
        """Return those of a rule's courses on which this model may state it, without cutting off a valid timetable.

        A rule that needs rooms is left out if some course has no room variables, unless it must hold for the rest too.
        """
        if not rule.needs_rooms:
            return courses
        housed = tuple(course for course in courses if course.no_room or course.id in self.place)
        return housed if len(housed) == len(courses) or (rule.hard and rule.holds_for_part) else ()

    def branch(self, clock: Clock) -> "Variables":
        """Return the same variables with an empty list of rows, for rows that only some models will have.

        The helper variables that the branch makes stay unknown to all other branches, which lack their rows.
        """
        other = copy(self)
        other.model = Model(clock)
        other.model.upper = self.model.upper
        other._busy, other._days = dict(self._busy), dict(self._days)
        return other

    def starts_in(self, values: Sequence[int]) -> Starts:
        starts: Starts = Counter()
        for code, own in self.start.items():
            for period, count in own.items():
                if sessions := int(count.value(values)):
                    starts[code, period] = sessions
        return starts

    def sessions_in(self, values: Sequence[int]) -> Sessions:
        bookings = [
            Session(code, self.grid.labels[period], room)
            for code, period in self.starts_in(values)
            for room in list[str | None](self.place[code][period]) or [None]
            for _ in range(int(self.in_room(code, period, room).value(values)))
        ]
        return self.pools.hand_out(bookings)

    def hint(self, starts: Starts, sessions: Sequence[Session] = ()) -> Hint:
        hint: Hint = {}
        for code, own in self.start.items():
            for period, count in own.items():
                hint |= dict.fromkeys(count.terms, starts[code, period])
        if sessions:
            number, booked = self.grid.number, self.pools.booked
            taken = Counter((code, number[label], booked(code, room)) for code, label, room in sessions if room)
            for code, places in self.place.items():
                for period, rooms in places.items():
                    for room, chosen in rooms.items():
                        hint |= dict.fromkeys(chosen.terms, taken[code, period, room])
        return hint


def starts_of(options: Options, sessions: Iterable[Session]) -> Starts:
    return Counter((session.course, options.problem.grid.number[session.period]) for session in sessions)
