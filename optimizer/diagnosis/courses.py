"""What makes one course impossible by itself."""

from collections.abc import Iterator

from optimizer.diagnosis.demands import demands_in, emptied, restricting_fields
from optimizer.diagnosis.obstacles import obstacles
from optimizer.diagnosis.sentences import describe_fields
from optimizer.diagnosis.wording import course_entry, finding, quoted, times, with_reason
from optimizer.errors import Entry, Finding
from optimizer.mip.model.options import Options, most_at_once
from optimizer.problem import Problem
from optimizer.records import Course
from optimizer.text import say


def no_suitable_room(options: Options, course: Course) -> Iterator[Finding]:
    problem = options.problem
    if options.suitable[course.id] or not problem.rooms:
        return
    allowed = [problem.room[code] for code in course.rooms] or list(problem.rooms)
    equipped = [room for room in allowed if set(course.features) <= set(room.features)]
    if not equipped:
        text = say(
            "“%(course)s” needs a room with %(features)s, and no room that it may use has all of that.",
            course=course.id,
            features=quoted(course.features),
        )
        yield finding(text, course_entry(course.id, "features"))
    elif not problem.soft_capacity and (largest := max(equipped, key=lambda room: room.seats)).seats < course.seats:
        text = say(
            "“%(course)s” needs %(seats)s seats, but the largest room that it can use, “%(room)s”, has %(room_seats)s.",
            course=course.id,
            seats=course.seats,
            room=largest.id,
            room_seats=largest.seats,
        )
        yield finding(text, course_entry(course.id, "seats"), Entry(kind="room", id=largest.id, field="seats"))
    else:
        yield _other_needs(problem, course)


def _other_needs(problem: Problem, course: Course) -> Finding:
    """Name the fewest of the course's fields that leave it no room, for a restriction with no sentence above."""
    for field in restricting_fields(course):
        without = course.model_copy(update=emptied(course, [field]))
        if not any(problem.suits(without, room) for room in problem.rooms):
            course = without
    text = say("No room suits “%(course)s”.", course=course.id)
    entries: list[Entry] = []
    for need in describe_fields(problem, list(demands_in("course", course.id, course))):
        text = with_reason(text, need.text)
        entries += need.entries
    return finding(text, *(entries or [course_entry(course.id)]))


def too_few_periods(options: Options, course: Course) -> Iterator[Finding]:
    problem = options.problem
    if course.length > problem.grid.slots:
        text = say(
            "A session of “%(course)s” lasts %(length)s periods, but a day has only %(slots)s.",
            course=course.id,
            length=course.length,
            slots=problem.grid.slots,
        )
        yield finding(text, course_entry(course.id, "length"))
    elif (room_for := _sessions_that_fit(options, course)) < course.sessions:
        if course.lecturers:
            text = say(
                "The week has time for %(free)s of the %(sessions)s sessions of “%(course)s”, "
                "given when the course and its lecturers (%(lecturers)s) are available.",
                course=course.id,
                sessions=course.sessions,
                free=room_for,
                lecturers=quoted(course.lecturers),
            )
        else:
            text = say(
                "The week has time for %(free)s of the %(sessions)s sessions of “%(course)s”, "
                "given when the course is available.",
                course=course.id,
                sessions=course.sessions,
                free=room_for,
            )
        yield finding(text, course_entry(course.id, "sessions"), *availability_entries(problem, course))


def _sessions_that_fit(options: Options, course: Course) -> int:
    count, free_from = 0, 0
    for start in options.open[course.id]:
        if start >= free_from:
            count, free_from = count + most_at_once(course), start + course.length
    return count


def availability_entries(problem: Problem, course: Course) -> Iterator[Entry]:
    if course.unavailable:
        yield course_entry(course.id, "unavailable")
    for code in course.lecturers:
        if problem.lecturer[code].unavailable:
            yield Entry(kind="lecturer", id=code, field="unavailable")
    if problem.closed:
        yield Entry(kind="term", field="closed")


def set_periods(options: Options, course: Course) -> dict[str, Entry]:
    """Return the periods in which a session must start, each with the entry that says so."""
    pinned = {pin.period: course_entry(course.id, "pin") for pin in options.pins_of[course.id] if pin.period}
    return pinned | {label: course_entry(course.id, "fixed") for label in course.fixed}


def impossible_fixed_periods(options: Options, course: Course) -> Iterator[Finding]:
    periods = set_periods(options, course)
    if len(periods) > course.sessions:
        text = say(
            "“%(course)s” is fixed to more periods (%(periods)s) than it has sessions (%(sessions)s).",
            course=course.id,
            periods=times(options.problem, periods),
            sessions=course.sessions,
        )
        yield finding(text, *periods.values())
    for label, entry in periods.items():
        if why := next(obstacles(options, course, options.problem.grid.number[label]), None):
            text = say(
                "“%(course)s” is fixed to %(period)s, but cannot start then. %(reason)s",
                course=course.id,
                period=label,
                reason=why.text,
            )
            yield finding(text, entry, *why.entries)


def impossible_pinned_rooms(options: Options, course: Course) -> Iterator[Finding]:
    for room in dict.fromkeys(pin.room for pin in options.pins_of[course.id] if pin.room):
        if room not in options.suitable[course.id]:
            text = say(
                "“%(course)s” is pinned to room “%(room)s”, which does not suit it.", course=course.id, room=room
            )
            yield finding(text, course_entry(course.id, "pin"), Entry(kind="room", id=room))


CHECKS = (no_suitable_room, too_few_periods, impossible_fixed_periods, impossible_pinned_rooms)
