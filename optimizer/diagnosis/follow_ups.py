"""Follow-up chains that no timetable can hold."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from itertools import islice

from optimizer.diagnosis.closures import LONG_PAUSE, Cause, room_closures, start_closures, starts_within_a_day
from optimizer.diagnosis.wording import because, course_entry, finding, quoted
from optimizer.errors import Entry, Finding
from optimizer.follow_ups import chain_from
from optimizer.mip.model.options import Options, Rooms
from optimizer.problem import Problem
from optimizer.records import Course
from optimizer.text import say

Chain = Sequence[Course]


def broken_follow_up(options: Options, course: Course) -> Iterator[Finding]:
    if not course.followed_by:
        return
    problem = options.problem
    # Each link takes a period, so a chain that outlasts the day need not be followed to its end.
    chain = list(islice(chain_from(course, problem.course), problem.grid.slots + 1))
    codes, follower = _codes(chain), problem.course[course.followed_by]
    if chain[-1].followed_by in codes:
        if chain[-1].followed_by == course.id:
            text = say("The follow-ups of %(courses)s run in a circle.", courses=quoted(sorted(codes)))
            yield finding(text, *(course_entry(code, "followed_by") for code in codes))
    elif follower.sessions < course.sessions:
        text = say(
            "Each of the %(sessions)s sessions of “%(course)s” must be followed by one of “%(follower)s”, "
            "which has only %(fewer)s.",
            course=course.id,
            sessions=course.sessions,
            follower=follower.id,
            fewer=follower.sessions,
        )
        yield finding(text, course_entry(course.id, "followed_by"), course_entry(follower.id, "sessions"))
    elif follower.no_room != course.no_room:
        text = say(
            "%(courses)s must follow each other in one room, but “%(other)s” is set to need no room.",
            courses=quoted(codes[:2]),
            other=course.id if course.no_room else follower.id,
        )
        yield finding(text, *_links(chain[:2]), *(course_entry(code, "no_room") for code in codes[:2]))
    else:
        yield from islice(_broken_part(options, chain), 1)


def _broken_part(options: Options, chain: Chain) -> Iterator[Finding]:
    problem = options.problem
    if part := _shortest(chain, lambda part: _length(part) > problem.grid.slots):
        text = say(
            "%(courses)s must follow each other at once. That takes %(length)s periods, but a day has only %(slots)s.",
            courses=quoted(_codes(part)),
            length=_length(part),
            slots=problem.grid.slots,
        )
        yield finding(text, *_links(part))
    if part := _shortest(chain, lambda part: _lacks_a_room(part, options.suitable)):
        text = say(
            "%(courses)s must follow each other in one room, but no room suits them all.", courses=quoted(_codes(part))
        )
        reasons = room_closures(options, part).reasons(lambda left: _lacks_a_room(part or (), left))
        yield because(finding(text, *_links(part)), reasons)
    part = _shortest(chain, lambda part: _lacks_time(problem, part, options.open, pauses=True))
    if part and _length(part) <= problem.grid.slots:
        yield _no_time(options, part)


def _shortest(chain: Chain, fails: Callable[[Chain], bool]) -> Chain | None:
    """Return the shortest beginning of the chain that fails, unless it also fails without its first course."""
    part = next((chain[:end] for end in range(1, len(chain) + 1) if fails(chain[:end])), ())
    return part if len(part) > 1 and not fails(part[1:]) else None


def _codes(chain: Chain) -> list[str]:
    return [link.id for link in chain]


def _length(chain: Chain) -> int:
    return sum(link.length for link in chain)


def _links(chain: Chain) -> list[Entry]:
    return [*(course_entry(link.id, "followed_by") for link in chain[:-1]), course_entry(chain[-1].id)]


def _lacks_a_room(chain: Chain, rooms: Mapping[str, Rooms]) -> bool:
    if any(link.no_room for link in chain):
        return False
    return not frozenset.intersection(*(rooms[link.id] for link in chain))


def _lacks_time(problem: Problem, chain: Chain, open_starts: Mapping[str, Collection[int]], pauses: bool) -> bool:
    length = _length(chain)
    starts = {start for start in starts_within_a_day(problem, length) if not pauses or problem.grid.fits(start, length)}
    for link in chain:
        starts = {start + link.length for start in starts.intersection(open_starts[link.id])}
    return not starts


def _no_time(options: Options, chain: Chain) -> Finding:
    problem, length = options.problem, _length(chain)
    closures = start_closures(options, chain)
    across = (start for start in starts_within_a_day(problem, length) if not problem.grid.fits(start, length))
    closures.closed[Cause(LONG_PAUSE, chain[0].id)] = frozenset(across)
    text = say(
        "%(courses)s must follow each other at once, but there is no time for that.", courses=quoted(_codes(chain))
    )
    reasons = closures.reasons(lambda left: _lacks_time(problem, chain, left, pauses=False))
    return because(finding(text, *_links(chain)), reasons)
