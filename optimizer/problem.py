"""One term, as the optimizer sees it. The fields are the keys of an instance file.

Build one with `optimizer.formats.parse_problem`, which also checks that its parts agree. Change one with `changed`:
`model_copy` would carry the cached look-ups over.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Annotated, Any, Final, Literal

from pydantic import Field

from optimizer import limits
from optimizer.attendees import Attendee, attendees_of
from optimizer.criteria import DEFAULT_WEIGHTS
from optimizer.descriptions import About, Refers, Restricts
from optimizer.fields import Amount, Code, DistinctPairs, Name, Named, Pairs, Part, Period, Periods, SlotStarts
from optimizer.grid import Grid
from optimizer.records import Course, Curriculum, Lecturer, PeriodGroup, Room, Slot, WeekName
from optimizer.rules import AnyRule, Relation, Rule
from optimizer.text import say

__all__ = [
    "INSTANCE_FORMAT",
    "Course",
    "Curriculum",
    "Lecturer",
    "Named",
    "PeriodGroup",
    "Problem",
    "Room",
    "Slot",
    "WeekName",
]

INSTANCE_FORMAT: Final = "timetable-instance/1"


class Problem(Part):
    format: Literal["timetable-instance/1"]
    name: Annotated[Name, About(say("Name"), say("Such as “Winter 2026/27”."))] = ""
    days: Annotated[
        tuple[Code, ...],
        Field(min_length=1, max_length=limits.DAYS),
        About(say("Days"), headers="Days|Tage|Wochentage"),
    ]
    slots: Annotated[tuple[Slot, ...], Field(min_length=1, max_length=limits.SLOTS), About(say("Time slots"))]
    rooms: Annotated[tuple[Room, ...], Field(max_length=limits.ROOMS)]
    room_conflicts: Annotated[DistinctPairs, Refers("room"), Restricts()] = ()
    lecturers: Annotated[tuple[Lecturer, ...], Field(max_length=limits.LECTURERS)] = ()
    courses: Annotated[tuple[Course, ...], Field(max_length=limits.COURSES)]
    curricula: Annotated[tuple[Curriculum, ...], Field(max_length=limits.CURRICULA)] = ()
    order: Annotated[Pairs, Refers("course")] = ()
    different_days: Annotated[DistinctPairs, Refers("course"), Restricts()] = ()
    prefer_different_days: Annotated[Pairs, Refers("course")] = ()
    period_groups: Annotated[tuple[PeriodGroup, ...], Field(max_length=limits.PERIOD_GROUPS), Restricts()] = ()
    period_penalties: Annotated[
        dict[Period, Amount],
        About(
            say("Unpopular periods"),
            say("The higher a period’s penalty, the harder it is avoided. A student survey can fill these in."),
        ),
    ] = {}
    weights: Annotated[dict[str, Amount], About(say("Weights")), Refers("criterion")] = {}
    closed: Annotated[
        Periods,
        About(
            say("Closed periods"),
            say("Nothing at all is taught in these."),
            headers="Closed periods|Gesperrte Zeiten|Gesperrt",
        ),
        Restricts(say("There is no teaching on %(values)s.")),
    ] = ()
    lunch: Annotated[
        SlotStarts,
        About(
            say("Lunch slots"),
            say("Each lecturer and each curriculum keeps at least one of these free, every day."),
            headers="Lunch slots|Mittagspause",
        ),
        Restricts(
            say("Every lecturer and curriculum keeps one of these slots free for lunch: %(values)s."), whole=True
        ),
    ] = ()
    soft_capacity: Annotated[
        bool,
        About(
            say("Allow overfull rooms"),
            say("A course may then get a room that is too small, at a cost for each student."),
            headers="Allow overfull rooms|Überfüllte Räume erlauben",
        ),
    ] = False
    rules: Annotated[tuple[AnyRule, ...], Field(max_length=limits.RULES)] = ()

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
    def rule(self) -> dict[str, Rule]:
        return {rule.id: rule for rule in self.rules}

    @cached_property
    def relations(self) -> tuple[Relation, ...]:
        return tuple(rule for rule in self.rules if isinstance(rule, Relation))

    @cached_property
    def attendees(self) -> tuple[Attendee, ...]:
        """Each lecturer and each curriculum, with the limits on their days."""
        return tuple(attendees_of(self))

    @cached_property
    def weight(self) -> dict[str, float]:
        """Every criterion's weight, defaults included."""
        return DEFAULT_WEIGHTS | self.weights

    @cached_property
    def weeks(self) -> tuple[WeekName, ...]:
        """The weeks that can differ: A alone unless some course is fortnightly."""
        return ("A", "B") if any(course.weeks for course in self.courses) else ("A",)

    def weeks_of(self, courses: Iterable[Course]) -> Iterator[tuple[float, tuple[Course, ...]]]:
        """Each different selection of these courses that runs in some week, after its share of the weeks."""
        own = tuple(courses)
        shares: dict[tuple[int, ...], float] = defaultdict(float)
        for week in self.weeks:
            shares[tuple(i for i, course in enumerate(own) if course.runs_in(week))] += 1 / len(self.weeks)
        for running, share in shares.items():
            if running:
                yield share, tuple(own[i] for i in running)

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
