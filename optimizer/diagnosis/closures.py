"""Which entry closes which starts or rooms to a course, and which of those entries a fault depends on."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterator, Mapping, Sequence
from typing import Generic, NamedTuple, TypeVar

from optimizer.diagnosis.cohorts import attendance
from optimizer.diagnosis.demands import emptied, restricting_fields
from optimizer.diagnosis.sentences import describe_entry, describe_fields, describe_rule
from optimizer.diagnosis.shrinking import shrink
from optimizer.diagnosis.wording import course_entry
from optimizer.errors import Entry, Finding
from optimizer.mip.model.options import Options, Rooms
from optimizer.problem import Problem
from optimizer.records import Course

T = TypeVar("T")
"""It is a start or a room."""

CLOSED = Entry(kind="term", field="closed")
LONG_PAUSE = Entry(kind="term", field="long_pause")


class Cause(NamedTuple):
    entry: Entry
    course: str


class Closures(Generic[T]):
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.possible: dict[str, frozenset[T]] = {}
        """Per course, this is what would be open to it without any of the causes."""
        self.closed: dict[Cause, frozenset[T]] = {}

    def add(self, course: str, left: Collection[T], closed: Mapping[Entry, frozenset[T]]) -> None:
        """Note what is left to a course, and what each entry closes to it."""
        self.possible[course] = frozenset(left).union(*closed.values())
        self.closed |= {Cause(entry, course): own for entry, own in closed.items() if own}

    def left_by(self, causes: Sequence[Cause]) -> dict[str, frozenset[T]]:
        left = dict(self.possible)
        for cause in causes:
            left[cause.course] -= self.closed[cause]
        return left

    def needed(self, fails: Callable[[Mapping[str, frozenset[T]]], bool]) -> list[Cause]:
        """Return causes that are enough for the fault, and of which none can be spared."""
        by_entry = defaultdict(list)
        for cause in self.closed:
            by_entry[cause.entry].append(cause)

        def fewest(bundles: list[list[Cause]]) -> list[list[Cause]]:
            return shrink(bundles, lambda kept: fails(self.left_by([cause for own in kept for cause in own])))

        bundles = fewest(list(by_entry.values()))
        # The sentences about rules and curricula name courses, so these are cut down one by one.
        singly = [own for own in bundles if own[0].entry.kind in ("rule", "curriculum")]
        if any(len(own) > 1 for own in singly):
            bundles = fewest([own for own in bundles if own not in singly] + [[one] for own in singly for one in own])
        return [cause for own in bundles for cause in own]

    def describe(self, causes: Sequence[Cause]) -> Iterator[Finding]:
        courses = defaultdict(list)
        for entry, course in causes:
            courses[entry].append(course)
        for entry, codes in courses.items():
            if entry.kind == "rule":
                yield describe_rule(self.problem.rule[entry.id], "course", codes)
            else:
                yield from describe_entry(self.problem, entry)
                yield from why_it_concerns(self.problem, entry, codes)

    def reasons(self, fails: Callable[[Mapping[str, frozenset[T]]], bool]) -> Iterator[Finding]:
        return self.describe(self.needed(fails))


def why_it_concerns(problem: Problem, entry: Entry, courses: Sequence[str]) -> Iterator[Finding]:
    """Say how a curriculum's absence comes to concern courses that the curriculum does not list itself."""
    if entry.kind != "curriculum":
        return
    demands = []
    for code in courses:
        if code not in problem.curriculum[entry.id].mandatory:
            group = next(group for group in problem.groups_in[entry.id] if code in group.mandatory)
            _, mandatory, links = attendance(problem, group.id, [code], [entry.id])
            demands += [*mandatory, *links]
    yield from describe_fields(problem, list(dict.fromkeys(demands)))


def absences(problem: Problem, course: Course) -> dict[Entry, tuple[str, ...]]:
    """Return the periods in which the course cannot be taught, by the entry that says so."""
    found = {CLOSED: problem.closed, course_entry(course.id, "unavailable"): course.unavailable}
    for code in course.lecturers:
        found[Entry(kind="lecturer", id=code, field="unavailable")] = problem.lecturer[code].unavailable
    for curriculum in problem.curricula if course.attended_by_all else ():
        if curriculum.unavailable and any(course.id in group.mandatory for group in problem.groups_in[curriculum.id]):
            found[Entry(kind="curriculum", id=curriculum.id, field="unavailable")] = curriculum.unavailable
    return {entry: labels for entry, labels in found.items() if labels}


def starts_within_a_day(problem: Problem, length: int) -> list[int]:
    grid = problem.grid
    return [start for start in range(grid.size) if grid.slot(start) + length <= grid.slots]


def closed_starts(problem: Problem, course: Course) -> dict[Entry, frozenset[int]]:
    """Return the starts that `Problem.open_starts` leaves out, by the entry that closes them."""
    grid, starts = problem.grid, starts_within_a_day(problem, course.length)
    closed = {LONG_PAUSE: frozenset(start for start in starts if not grid.fits(start, course.length))}
    for entry, labels in absences(problem, course).items():
        away = grid.numbers(labels)
        closed[entry] = frozenset(start for start in starts if not away.isdisjoint(range(start, start + course.length)))
    for rule in problem.placements_of[course.id]:
        if rule.hard:
            missed = frozenset(start for start in starts if rule.period_amount(grid.held(start, course.length)))
            closed[Entry(kind="rule", id=rule.id)] = missed
    return closed


def start_closures(options: Options, courses: Sequence[Course]) -> Closures[int]:
    closures: Closures[int] = Closures(options.problem)
    for course in courses:
        closures.add(course.id, options.open[course.id], closed_starts(options.problem, course))
    return closures


def room_closures(options: Options, courses: Sequence[Course]) -> Closures[str]:
    """Return the hard placements and the reservations that keep these courses from rooms that meet their own needs."""
    problem = options.problem
    closures: Closures[str] = Closures(problem)
    known: dict[Hashable, dict[Entry, Rooms]] = {}
    for course in courses:
        if (key := problem.may_use_key(course)) not in known:
            meeting_needs = _meeting_needs(problem, course)
            known[key] = {entry: rooms & meeting_needs for entry, rooms in _closed_by_others(problem, course).items()}
        closures.add(course.id, options.suitable[course.id], known[key])
    return closures


def all_room_closures(options: Options, course: Course) -> Closures[str]:
    """Return all that keeps the course from a room, its own needs included."""
    problem, fields = options.problem, restricting_fields(course)
    plain = emptied(course, fields)
    closed = {}
    for name in plain:
        alone = course.model_copy(update={other: value for other, value in plain.items() if other != name})
        closed[course_entry(course.id, name)] = frozenset(problem.room) - _meeting_needs(problem, alone)
    closures: Closures[str] = Closures(problem)
    closures.add(course.id, options.suitable[course.id], closed | _closed_by_others(problem, course))
    return closures


def _meeting_needs(problem: Problem, course: Course) -> Rooms:
    rooms = (room.model_copy(update={"reserved": False}) if room.reserved else room for room in problem.rooms)
    return frozenset(room.id for room in rooms if problem.suits(course, room))


def _closed_by_others(problem: Problem, course: Course) -> dict[Entry, Rooms]:
    closed = {
        Entry(kind="rule", id=rule.id): frozenset(filter(rule.room_amount, problem.room))
        for rule in problem.placements_of[course.id]
        if rule.hard
    }
    if not (course.rooms or course.features):
        reserved = (room.id for room in problem.rooms if room.reserved)
        closed |= {Entry(kind="room", id=code, field="reserved"): frozenset([code]) for code in reserved}
    return closed


def rooms_left(
    options: Options, courses: Sequence[Course], too_few: Callable[[Rooms], bool]
) -> tuple[Rooms, list[Finding]]:
    """Return rooms that include all that suit these courses and are too few, with why no others count."""
    closures = room_closures(options, courses)
    causes = closures.needed(lambda left: too_few(frozenset().union(*left.values())))
    return frozenset().union(*closures.left_by(causes).values()), list(closures.describe(causes))
