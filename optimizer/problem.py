"""One term, as the optimizer sees it. The fields are the keys of an instance file.

Build one with `optimizer.formats.parse_problem`, which also checks that its parts agree. Change one with `changed`:
`model_copy` would carry the cached look-ups over.
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from functools import cached_property
from itertools import pairwise
from typing import Annotated, Any, Final, Literal

from pydantic import Field

from optimizer import limits
from optimizer.attendees import Attendee, attendees_of
from optimizer.criteria import DEFAULT_WEIGHTS
from optimizer.descriptions import About, Refers, Restricts
from optimizer.fields import Amount, Code, Count, DistinctPairs, Name, Named, Pairs, Part, Period, Periods, SlotStarts
from optimizer.grid import Grid, minute_of
from optimizer.groups import Audience, Group, audiences, seat_demands, smallest_groups
from optimizer.records import Course, Curriculum, Lecturer, PeriodGroup, Room, Slot, WeekName
from optimizer.rules import AnyRule, Relation, Rule
from optimizer.rules.placement import Placement
from optimizer.rules.relation import Meeting
from optimizer.text import say
from optimizer.weeks import Weeks, week_classes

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
    travel: Annotated[
        bool,
        About(
            say("Leave time to change site"),
            say("Nobody changes site without a free period. Turn it off to say in rules who needs how long."),
            headers="Leave time to change site|Zeit für Standortwechsel lassen",
        ),
        Restricts(say("Nobody can change sites without a break.")),
    ] = True
    long_pause: Annotated[
        Count | None,
        About(
            say("Long pause, in minutes"),
            say("A pause between two slots of at least this length counts as a break, and no session runs across it."),
            headers="Long pause|Lange Pause",
        ),
        Restricts(
            say("A pause of %(values)s minutes or more counts as a break, and no session runs across it."),
            may_help=True,
        ),
    ] = None
    teaching_weeks: Annotated[
        tuple[WeekName, ...],
        Field(max_length=limits.TEACHING_WEEKS),
        About(say("Teaching weeks"), say("A or B for each week with teaching."), headers="Teaching weeks|Lehrwochen"),
    ] = ("A", "B")
    rules: Annotated[tuple[AnyRule, ...], Field(max_length=limits.RULES)] = ()

    def changed(self, **fields: Any) -> "Problem":
        """A copy with other values, unchecked."""
        return Problem.model_construct(**{name: getattr(self, name) for name in Problem.model_fields} | fields)

    @cached_property
    def grid(self) -> Grid:
        pauses = [minute_of(later.start) - minute_of(earlier.end) for earlier, later in pairwise(self.slots)]
        shortest = math.inf if self.long_pause is None else self.long_pause
        after_long_pause = [slot for slot, minutes in enumerate(pauses, start=1) if minutes >= shortest]
        return Grid(self.days, [slot.start for slot in self.slots], after_long_pause)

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
        """The relations as they are measured. A rule may appear in several parts, which share its id."""
        return tuple(part for rule in self.rules if isinstance(rule, Relation) for part in rule.parts(self))

    @cached_property
    def placements_of(self) -> dict[str, tuple[Placement, ...]]:
        """It has the placements that name each course, hard and weighted."""
        placements: dict[str, tuple[Placement, ...]] = dict.fromkeys(self.course, ())
        for rule in self.rules:
            if isinstance(rule, Placement):
                for code in rule.courses:
                    placements[code] += (rule,)
        return placements

    @cached_property
    def curriculum(self) -> dict[str, Curriculum]:
        return {curriculum.id: curriculum for curriculum in self.curricula}

    @cached_property
    def groups(self) -> tuple[Group, ...]:
        """The curricula that have no parts, each with all that it inherits. Rules and criteria apply to these."""
        return smallest_groups(self.curriculum)

    @cached_property
    def groups_in(self) -> dict[str, list[Group]]:
        """It has the smallest groups of each curriculum. One without parts is its own."""
        parts: dict[str, list[Group]] = {code: [] for code in self.curriculum}
        for group in self.groups:
            for code in group.line:
                parts[code].append(group)
        return parts

    @cached_property
    def audiences(self) -> tuple[Audience, ...]:
        """The tutorials on which `unattendable_tutorial` is counted."""
        return tuple(audiences(self.groups, self.course))

    @cached_property
    def seat_demands(self) -> tuple[Audience, ...]:
        """What the rule `tutorial_seats` asks for."""
        return tuple(seat_demands(self.curricula, self.groups_in, self.course))

    @cached_property
    def attendees(self) -> tuple[Attendee, ...]:
        """Each lecturer and each smallest group, with the limits on their days."""
        return tuple(attendees_of(self))

    @cached_property
    def weight(self) -> dict[str, float]:
        """Every criterion's weight, defaults included."""
        return DEFAULT_WEIGHTS | self.weights

    @cached_property
    def weeks(self) -> tuple[Weeks, ...]:
        """The classes of teaching weeks in which the same courses run. Each knows its share of the term."""
        return week_classes((course.weeks for course in self.courses), self.teaching_weeks)

    @cached_property
    def fullest_weeks(self) -> tuple[Weeks, ...]:
        """The classes whose courses do not all run in another as well. Without clashes in these, there are none."""
        samples = {course.weeks: course for course in self.courses}.values()
        running = {week: {course.weeks for course in samples if course.runs_in(week)} for week in self.weeks}
        return tuple(week for week, own in running.items() if not any(own < other for other in running.values()))

    def share(self, *courses: Course) -> float:
        """Return the share of the teaching weeks in which all of these courses run."""
        weeks = (week for week in self.weeks if all(course.runs_in(week) for course in courses))
        return sum(len(week.numbers) for week in weeks) / len(self.teaching_weeks)

    def weeks_of(self, courses: Iterable[Course]) -> Iterator[tuple[float, tuple[Course, ...]]]:
        """Each different selection of these courses that runs in some week, after its share of the weeks."""
        own = tuple(courses)
        shares: dict[tuple[int, ...], float] = defaultdict(float)
        for week in self.weeks:
            shares[tuple(i for i, course in enumerate(own) if course.runs_in(week))] += week.share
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
    def module_parts(self) -> tuple[tuple[Course, ...], ...]:
        """For each module and each `group` named in it, that group's courses with those that name none.

        The rule `module_clash` holds within each of these.
        """
        return tuple(
            tuple(course for course in module if course.group in (None, name))
            for module in self.modules
            for name in sorted({course.group for course in module if course.group}) or [""]
        )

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
        """Tell whether the room keeps the rule `room_suitable`. No room suits a course that needs none."""
        return (
            not course.no_room
            and (self.soft_capacity or room.seats >= course.seats)
            and (not course.features or all(feature in room.features for feature in course.features))
            and (not course.rooms or room.id in course.rooms)
            and (not room.reserved or bool(course.rooms or course.features))
        )

    def may_use(self, course: Course, room: Room) -> bool:
        """Tell whether the room suits the course and keeps its hard placements. The engines go by this."""
        for rule in self.placements_of[course.id]:
            if rule.hard and rule.room_amount(room.id):
                return False
        return self.suits(course, room)

    def room_key(self, course: Course) -> Hashable:
        """Return a key that is equal for courses that may use the same rooms, at the same cost."""
        return self.may_use_key(course), course.kind, course.sessions, course.length, course.weeks

    def may_use_key(self, course: Course) -> Hashable:
        """Return a key that is equal for courses that may use the same rooms."""
        return course.room_needs(), tuple(rule.id for rule in self.placements_of[course.id] if rule.needs_rooms)

    def open_starts(self, course: Course) -> list[int]:
        """Return the periods in which a session may start, going by everybody's availability and by hard placements."""
        grid = self.grid
        blocked = grid.numbers((*self.closed, *course.unavailable, *self._students_away.get(course.id, ())))
        for lecturer in course.lecturers:
            blocked |= grid.numbers(self.lecturer[lecturer].unavailable)
        overlapping = {period - offset for period in blocked for offset in range(course.length)}
        starts = [start for start in grid.starts_for(course.length) if start not in overlapping]
        for rule in self.placements_of[course.id]:
            if rule.hard:
                starts = [start for start in starts if not rule.period_amount(grid.held(start, course.length))]
        return starts

    @cached_property
    def _students_away(self) -> dict[str, set[str]]:
        """It has the periods in which some who must attend each session of a course are unavailable."""
        away: dict[str, set[str]] = defaultdict(set)
        for group in self.groups:
            for code in group.mandatory:
                if group.unavailable and self.course[code].attended_by_all:
                    away[code].update(group.unavailable)
        return away

    def meeting(self, start: int, length: int, room: str = "", role: int = 0) -> Meeting:
        """Return a session as relations see it."""
        grid = self.grid
        first = grid.position(start)
        later = range(start + length, grid.periods_on(grid.day(start)).stop)
        resumes = next((grid.position(p) for p in later if grid.labels[p] not in self.closed), first + length)
        return Meeting(grid.day(start), first, first + length, room, max(resumes, first + length), role)
