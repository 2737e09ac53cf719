"""The simple reasons why a session of a course cannot start in a period."""

from collections.abc import Iterator

from optimizer.diagnosis.wording import course_entry, finding, quoted
from optimizer.errors import Entry, Finding
from optimizer.mip.model.options import Options
from optimizer.records import Course
from optimizer.text import say


def obstacles(options: Options, course: Course, start: int) -> Iterator[Finding]:
    problem, grid = options.problem, options.problem.grid
    if not grid.fits(start, course.length):
        text = say("A session of %(length)s periods would run past the end of the day.", length=course.length)
        yield finding(text, course_entry(course.id, "length"))
        return
    held = range(start, start + course.length)
    for label in (grid.labels[period] for period in held):
        if label in problem.closed:
            yield finding(say("%(period)s is closed to teaching.", period=label), Entry(kind="term", field="closed"))
        if label in course.unavailable:
            text = say("The course is unavailable on %(period)s.", period=label)
            yield finding(text, course_entry(course.id, "unavailable"))
        for code in course.lecturers:
            if label in problem.lecturer[code].unavailable:
                text = say("Lecturer “%(lecturer)s” is unavailable on %(period)s.", lecturer=code, period=label)
                yield finding(text, Entry(kind="lecturer", id=code, field="unavailable"))
    rooms = options.suitable[course.id]
    if rooms and not options.free(rooms, held):
        text = say("Every room that suits it is unavailable then: %(rooms)s.", rooms=quoted(sorted(rooms)))
        yield finding(text, *(Entry(kind="room", id=room, field="unavailable") for room in sorted(rooms)))
