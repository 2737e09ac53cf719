"""More teaching than some rooms have periods for."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence

from optimizer.diagnosis.closures import CLOSED, rooms_left
from optimizer.diagnosis.sentences import describe_entry
from optimizer.diagnosis.shrinking import shrink
from optimizer.diagnosis.wording import MOST_LISTED, because, course_entry, finding, quoted
from optimizer.errors import Entry, Finding
from optimizer.mip.model.options import Options, Rooms
from optimizer.problem import Problem
from optimizer.records import Course
from optimizer.text import say


def too_much_for_the_rooms(options: Options, courses: Sequence[Course]) -> Iterator[Finding]:
    problem = options.problem
    if not problem.rooms:
        if not all(course.no_room for course in problem.courses):
            yield finding(say("The term has courses but no rooms."), Entry(kind="term", field="rooms"))
        return
    supply = {room.id: problem.grid.size - len({*room.unavailable, *problem.closed}) for room in problem.rooms}
    blamed: list[Rooms] = []
    for week in problem.fullest_weeks:
        kinds: dict[Rooms, list[Course]] = defaultdict(list)
        for course in courses:
            if course.runs_in(week) and not course.no_room:
                kinds[options.suitable[course.id]].append(course)
        demand = {rooms: _periods_needed(own) for rooms, own in kinds.items()}
        overall = sum(demand.values())
        for rooms in sorted((*kinds, frozenset().union(*kinds)), key=len):
            free = sum(supply[room] for room in rooms)
            if free >= overall or any(smaller <= rooms for smaller in blamed):
                continue
            within = {kind: needed for kind, needed in demand.items() if kind <= rooms}
            if sum(within.values()) > free:
                short = _without_bystanders(within, supply)
                blamed.append(frozenset().union(*short))
                yield _describe(options, [course for kind in short for course in kinds[kind]], supply)


def _periods_needed(courses: Sequence[Course]) -> int:
    return sum(course.sessions * course.length for course in courses)


def _without_bystanders(demand: Mapping[Rooms, int], supply: Mapping[str, int]) -> list[Rooms]:
    """Leave out the courses that have enough time in rooms that suit no others."""
    kept = list(demand)
    for kind in demand:
        own = kind.difference(*(other for other in kept if other != kind))
        if sum(supply[room] for room in own) >= demand[kind]:
            kept.remove(kind)
    return kept


def _describe(options: Options, courses: Sequence[Course], supply: Mapping[str, int]) -> Finding:
    problem, needed = options.problem, _periods_needed(courses)
    rooms, reasons = rooms_left(options, courses, lambda rooms: sum(supply[room] for room in rooms) < needed)
    absences = [CLOSED, *(_booked(room) for room in sorted(rooms))]
    for entry in shrink(absences, lambda kept: _free(problem, rooms, set(kept)) < needed):
        reasons += describe_entry(problem, entry)
    codes = [course.id for course in courses]
    text = say(
        "The rooms that suit %(courses)s are free for %(free)s periods a week in all, "
        "but %(needed)s are needed. They are: %(rooms)s.",
        courses=quoted(codes),
        needed=needed,
        free=sum(supply[room] for room in rooms),
        rooms=quoted(sorted(rooms)),
    )
    entries = (Entry(kind="room", id=room) for room in sorted(rooms)[:MOST_LISTED])
    return because(finding(text, *entries, *map(course_entry, codes[:MOST_LISTED])), reasons)


def _booked(room: str) -> Entry:
    return Entry(kind="room", id=room, field="unavailable")


def _free(problem: Problem, rooms: Rooms, absences: Collection[Entry]) -> int:
    """Return the periods that the rooms have in all, if only these entries take any away."""
    closed = problem.closed if CLOSED in absences else ()
    booked = (problem.room[room].unavailable if _booked(room) in absences else () for room in rooms)
    return sum(problem.grid.size - len({*closed, *own}) for own in booked)
