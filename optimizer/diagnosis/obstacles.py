"""The simple reasons why a session of a course cannot start in a period."""

from collections.abc import Iterator

from optimizer.diagnosis.closures import LONG_PAUSE, absences, rooms_left, why_it_concerns
from optimizer.diagnosis.sentences import describe_entry, describe_periods, describe_rule
from optimizer.diagnosis.wording import because, course_entry, finding, quoted
from optimizer.errors import Entry, Finding
from optimizer.mip.model.options import Options
from optimizer.records import Course
from optimizer.text import say


def obstacles(options: Options, course: Course, start: int) -> Iterator[Finding]:
    """Each of these is enough by itself."""
    problem, grid = options.problem, options.problem.grid
    if grid.slot(start) + course.length > grid.slots:
        text = say("A session of %(length)s periods would run past the end of the day.", length=course.length)
        yield finding(text, course_entry(course.id, "length"))
        return
    if not grid.fits(start, course.length):
        yield from describe_entry(problem, LONG_PAUSE)
    labels = grid.held(start, course.length)
    for entry, away in absences(problem, course).items():
        if missed := [label for label in labels if label in away]:
            yield because(describe_periods(problem, entry, missed), why_it_concerns(problem, entry, [course.id]))
    for rule in problem.placements_of[course.id]:
        if rule.hard and rule.period_amount(labels):
            yield describe_rule(rule, "course", [course.id])
    held = range(start, start + course.length)
    if not course.no_room and options.suitable[course.id] and not options.free(options.suitable[course.id], held):
        rooms, reasons = rooms_left(options, [course], lambda rooms: not options.free(rooms, held))
        text = say("Every room that suits it is unavailable then: %(rooms)s.", rooms=quoted(sorted(rooms)))
        booked = (Entry(kind="room", id=room, field="unavailable") for room in sorted(rooms))
        yield because(finding(text, *booked), reasons)
