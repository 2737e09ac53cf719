"""What makes one course impossible by itself."""

from collections.abc import Iterable, Iterator

from optimizer.diagnosis.closures import all_room_closures, start_closures
from optimizer.diagnosis.obstacles import obstacles
from optimizer.diagnosis.sentences import describe_taught_in_turn
from optimizer.diagnosis.wording import because, course_entry, finding, quoted, times
from optimizer.errors import Entry, Finding
from optimizer.mip.model.options import Options, most_at_once
from optimizer.records import Course
from optimizer.text import say


def no_suitable_room(options: Options, course: Course) -> Iterator[Finding]:
    problem = options.problem
    if course.no_room or options.suitable[course.id] or not problem.rooms:
        return
    closures = all_room_closures(options, course)
    causes = closures.needed(lambda left: not left[course.id])
    seats, features = course_entry(course.id, "seats"), course_entry(course.id, "features")
    entries = [cause.entry for cause in causes]
    if entries == [features]:
        text = say(
            "“%(course)s” needs a room with %(features)s, and no room has all of that.",
            course=course.id,
            features=quoted(course.features),
        )
        yield finding(text, features)
    elif seats in entries:
        others = [cause for cause in causes if cause.entry != seats]
        left = closures.left_by(others)[course.id]
        largest = max((room for room in problem.rooms if room.id in left), key=lambda room: room.seats)
        text = say(
            "“%(course)s” needs %(seats)s seats, but the largest possible room, “%(room)s”, has %(room_seats)s.",
            course=course.id,
            seats=course.seats,
            room=largest.id,
            room_seats=largest.seats,
        )
        yield because(finding(text, seats, Entry(kind="room", id=largest.id, field="seats")), closures.describe(others))
    else:
        found = because(finding(say("No room suits “%(course)s”.", course=course.id)), closures.describe(causes))
        named = any(entry.kind == "course" for entry in found.entries)
        yield found if named else finding(found.text, course_entry(course.id), *found.entries)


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
    elif (room_for := _sessions_that_fit(course, options.open[course.id])) < course.sessions:
        if room_for:
            text = say(
                "The week has time for %(free)s of the %(sessions)s sessions of “%(course)s”.",
                course=course.id,
                sessions=course.sessions,
                free=room_for,
            )
        elif course.length > 1:
            text = say(
                "There is no time for a session of “%(course)s”, which lasts %(length)s periods.",
                course=course.id,
                length=course.length,
            )
        else:
            text = say("There is no time for a session of “%(course)s”.", course=course.id)
        yield because(finding(text, course_entry(course.id, "sessions")), _why_so_few(options, course))


def _why_so_few(options: Options, course: Course) -> list[Finding]:
    closures = start_closures(options, [course])
    causes = closures.needed(lambda left: _sessions_that_fit(course, sorted(left[course.id])) < course.sessions)
    reasons = list(closures.describe(causes))
    if not course.plenary and closures.left_by(causes)[course.id]:
        reasons.append(describe_taught_in_turn(course, reasons))
    return reasons


def _sessions_that_fit(course: Course, starts: Iterable[int]) -> int:
    """Count the sessions that these rising starts have time for, until there are enough."""
    count, free_from = 0, 0
    for start in starts:
        if start >= free_from:
            count, free_from = count + most_at_once(course), start + course.length
            if count >= course.sessions:
                break
    return count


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
            pinned = finding(text, course_entry(course.id, "pin"), Entry(kind="room", id=room))
            yield because(pinned, _why_unsuitable(options, course, room))


def _why_unsuitable(options: Options, course: Course, room: str) -> Iterable[Finding]:
    if course.no_room:
        return [finding(say("It is set to need no room."), course_entry(course.id, "no_room"))]
    return all_room_closures(options, course).reasons(lambda left: room not in left[course.id])


CHECKS = (no_suitable_room, too_few_periods, impossible_fixed_periods, impossible_pinned_rooms)
