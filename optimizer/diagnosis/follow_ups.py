"""Follow-up chains that no timetable can hold."""

from collections.abc import Iterator
from itertools import islice

from optimizer.diagnosis.courses import availability_entries
from optimizer.diagnosis.wording import course_entry, finding, quoted
from optimizer.errors import Finding
from optimizer.follow_ups import chain_from
from optimizer.mip.model.options import Options
from optimizer.records import Course
from optimizer.text import say


def broken_follow_up(options: Options, course: Course) -> Iterator[Finding]:
    if not course.followed_by:
        return
    problem = options.problem
    # Each link takes a period, so a chain that outlasts the day need not be followed to its end.
    chain = {link.id: link for link in islice(chain_from(course, problem.course), problem.grid.slots + 1)}
    *_, last = chain.values()
    links = [course_entry(link.id, "followed_by") for link in chain.values() if link.followed_by]
    follower = problem.course[course.followed_by]
    length = sum(link.length for link in chain.values())
    if last.followed_by in chain:
        if last.followed_by == course.id:
            yield finding(say("The follow-ups of %(courses)s run in a circle.", courses=quoted(sorted(chain))), *links)
    elif follower.sessions < course.sessions:
        text = say(
            "Each of the %(sessions)s sessions of “%(course)s” must be followed by one of “%(follower)s”, "
            "which has only %(fewer)s.",
            course=course.id,
            sessions=course.sessions,
            follower=follower.id,
            fewer=follower.sessions,
        )
        yield finding(text, links[0], course_entry(follower.id, "sessions"))
    elif length > problem.grid.slots:
        text = say(
            "%(courses)s must follow each other at once. That takes %(length)s periods, but a day has only %(slots)s.",
            courses=quoted(chain),
            length=length,
            slots=problem.grid.slots,
        )
        yield finding(text, *links)
    elif all(rooms := [options.suitable[code] for code in chain]) and not frozenset.intersection(*rooms):
        text = say("%(courses)s must follow each other in one room, but no room suits them all.", courses=quoted(chain))
        yield finding(text, *links, *(course_entry(code) for code in chain))
    elif all(options.open[code] for code in chain) and not _has_time(options, list(chain.values()), length):
        text = say(
            "%(courses)s must follow each other at once, but they and their lecturers are never available in a row.",
            courses=quoted(chain),
        )
        away = (entry for link in chain.values() for entry in availability_entries(problem, link))
        yield finding(text, *links, *away)


def _has_time(options: Options, chain: list[Course], length: int) -> bool:
    starts = {start for start in options.open[chain[0].id] if options.problem.grid.fits(start, length)}
    for link in chain:
        starts = {start + link.length for start in starts.intersection(options.open[link.id])}
    return bool(starts)
