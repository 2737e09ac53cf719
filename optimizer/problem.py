"""One term, as the optimizer sees it. The fields are the keys of an instance file.

Build one with `optimizer.formats.parse_problem`, which also checks that its parts agree. Change one with `changed`:
`model_copy` would carry the cached look-ups over.
"""

from collections import defaultdict
from functools import cached_property
from typing import Annotated, Any, Final, Literal

from pydantic import Field

from optimizer import limits
from optimizer.criteria import DEFAULT_WEIGHTS
from optimizer.fields import (
    Amount,
    Code,
    Codes,
    Count,
    DistinctPairs,
    Name,
    Pairs,
    Part,
    Period,
    Periods,
    Positive,
    TimeOfDay,
    TimesOfDay,
)
from optimizer.grid import Grid

INSTANCE_FORMAT: Final = "timetable-instance/1"
WeekName = Literal["A", "B"]


class Slot(Part):
    start: TimeOfDay
    end: TimeOfDay


class Named(Part):
    id: Code
    name: Name = ""


class Room(Named):
    seats: Count
    features: Codes = ()
    unavailable: Periods = ()
    penalty: Amount = 0
    daily_setup: bool = False
    site: Code | None = None


class Lecturer(Named):
    unavailable: Periods = ()
    within_day: Literal["consecutive", "breaks"] | None = None
    across_week: Literal["consecutive", "spread"] | None = None
    teaching_days: Annotated[Positive, Field(le=limits.DAYS)] | None = None
    max_per_day: Count | None = None


class Course(Named):
    module: Code | None = None
    kind: Literal["lecture", "exercise", "tutorial"] = "lecture"
    seats: Count
    sessions: Annotated[Positive, Field(le=limits.SESSIONS_PER_COURSE)] = 1
    lecturers: Codes = ()
    features: Codes = ()
    rooms: Codes = ()
    preferred: Periods = ()
    fixed: Periods = ()
    previous: Periods = ()
    followed_by: Code | None = None
    unavailable: Periods = ()
    min_days: Count = 0
    length: Annotated[Positive, Field(le=limits.SLOTS)] = 1
    weeks: WeekName | None = None

    @property
    def plenary(self) -> bool:
        return self.kind != "tutorial"

    def runs_in(self, week: WeekName) -> bool:
        return self.weeks in (None, week)


class Curriculum(Named):
    mandatory: Codes = ()
    elective: dict[Code, Positive] = {}
    max_per_day: Count | None = None


class PeriodGroup(Part):
    name: Code
    periods: Periods
    max: Count


class Problem(Part):
    format: Literal["timetable-instance/1"]
    name: Name = ""
    days: Annotated[tuple[Code, ...], Field(min_length=1, max_length=limits.DAYS)]
    slots: Annotated[tuple[Slot, ...], Field(min_length=1, max_length=limits.SLOTS)]
    rooms: Annotated[tuple[Room, ...], Field(max_length=limits.ROOMS)]
    room_conflicts: DistinctPairs = ()
    lecturers: Annotated[tuple[Lecturer, ...], Field(max_length=limits.LECTURERS)] = ()
    courses: Annotated[tuple[Course, ...], Field(max_length=limits.COURSES)]
    curricula: Annotated[tuple[Curriculum, ...], Field(max_length=limits.CURRICULA)] = ()
    order: Pairs = ()
    different_days: DistinctPairs = ()
    prefer_different_days: Pairs = ()
    period_groups: Annotated[tuple[PeriodGroup, ...], Field(max_length=limits.PERIOD_GROUPS)] = ()
    period_penalties: dict[Period, Amount] = {}
    weights: dict[str, Amount] = {}
    closed: Periods = ()
    lunch: TimesOfDay = ()
    soft_capacity: bool = False

    def changed(self, **fields: Any) -> "Problem":
        """A copy with other values, unchecked."""
        return Problem.model_construct(**{name: getattr(self, name) for name in Problem.model_fields} | fields)

    @cached_property
    def grid(self) -> Grid:
        return Grid(self.days, [slot.start for slot in self.slots])

    @cached_property
    def course(self) -> dict[str, Course]:
        return {course.id: course for course in self.courses}

    @cached_property
    def room(self) -> dict[str, Room]:
        return {room.id: room for room in self.rooms}

    @cached_property
    def lecturer(self) -> dict[str, Lecturer]:
        return {lecturer.id: lecturer for lecturer in self.lecturers}

    @cached_property
    def weight(self) -> dict[str, float]:
        """Every criterion's weight, defaults included."""
        return DEFAULT_WEIGHTS | self.weights

    @cached_property
    def weeks(self) -> tuple[WeekName, ...]:
        """The weeks that can differ: A alone unless some course is fortnightly."""
        return ("A", "B") if any(course.weeks for course in self.courses) else ("A",)

    @cached_property
    def modules(self) -> tuple[tuple[Course, ...], ...]:
        """The courses, grouped by module. A course that names none is a group of one."""
        groups = defaultdict(list)
        for course in self.courses:
            groups[course.module or (course.id,)].append(course)
        return tuple(tuple(group) for group in groups.values())

    @cached_property
    def taught_by(self) -> dict[str, list[Course]]:
        courses: dict[str, list[Course]] = {lecturer.id: [] for lecturer in self.lecturers}
        for course in self.courses:
            for lecturer in course.lecturers:
                courses[lecturer].append(course)
        return courses

    @cached_property
    def lunch_slots(self) -> frozenset[int]:
        return frozenset(i for i, slot in enumerate(self.slots) if slot.start in self.lunch)

    @cached_property
    def largest_course(self) -> int:
        return max([1, *(course.seats for course in self.courses)])

    @property
    def has_previous(self) -> bool:
        return any(course.previous for course in self.courses)

    def suits(self, course: Course, room: Room) -> bool:
        return (
            (self.soft_capacity or room.seats >= course.seats)
            and all(feature in room.features for feature in course.features)
            and (not course.rooms or room.id in course.rooms)
        )

    def open_starts(self, course: Course) -> list[int]:
        """The periods in which a session may start, going by its own, its lecturers' and the term's availability."""
        grid = self.grid
        blocked = grid.numbers((*self.closed, *course.unavailable))
        for lecturer in course.lecturers:
            blocked |= grid.numbers(self.lecturer[lecturer].unavailable)
        return [
            start
            for start in range(grid.size)
            if grid.fits(start, course.length) and blocked.isdisjoint(range(start, start + course.length))
        ]
