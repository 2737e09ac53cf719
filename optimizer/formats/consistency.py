"""Whether the parts of a problem agree with each other."""

from collections.abc import Collection, Iterable, Iterator

from optimizer import limits
from optimizer.criteria import DEFAULT_WEIGHTS
from optimizer.formats.decoding import shown
from optimizer.formats.faults import Flaw, Path, with_hint
from optimizer.problem import Problem
from optimizer.text import say

_UNKNOWN = {
    "course": say("There is no course “%(code)s”."),
    "room": say("There is no room “%(code)s”."),
    "lecturer": say("There is no lecturer “%(code)s”."),
    "period": say("There is no period “%(code)s”."),
    "slot": say("No slot starts at “%(code)s”."),
    "criterion": say("There is no criterion “%(code)s”."),
}


def unknown(kind: str, path: Path, codes: Iterable[str], known: Collection[str]) -> Iterator[Flaw]:
    for code in codes:
        if code not in known:
            yield path, with_hint(say(_UNKNOWN[kind].template, code=shown(code)), code, known)


def inconsistencies(problem: Problem) -> Iterator[Flaw]:
    for check in (_repeated_ids, _slots, _periods, _courses, _modules, _curricula, _pairs):
        yield from check(problem)
    yield from unknown("criterion", ("weights",), problem.weights, DEFAULT_WEIGHTS)


def _repeated_ids(problem: Problem) -> Iterator[Flaw]:
    lists = {key: [item.id for item in getattr(problem, key)] for key in ("rooms", "lecturers", "courses", "curricula")}
    lists |= {"days": list(problem.days), "period_groups": [group.name for group in problem.period_groups]}
    for key, codes in lists.items():
        seen = set()
        for i, code in enumerate(codes):
            if code in seen:
                yield (key, i), say("“%(code)s” is listed twice.", code=code)
            seen.add(code)


def _slots(problem: Problem) -> Iterator[Flaw]:
    for i, slot in enumerate(problem.slots):
        if slot.end <= slot.start:
            yield ("slots", i, "end"), say("The slot from %(start)s must end after it starts.", start=slot.start)
        if i and slot.start < problem.slots[i - 1].end:
            cause = say("The slot from %(start)s starts before the one above it ends.", start=slot.start)
            yield ("slots", i, "start"), cause
    yield from unknown("slot", ("lunch",), problem.lunch, [slot.start for slot in problem.slots])


def _periods(problem: Problem) -> Iterator[Flaw]:
    known = problem.grid.number
    yield from unknown("period", ("closed",), problem.closed, known)
    yield from unknown("period", ("period_penalties",), problem.period_penalties, known)
    for key, fields in (
        ("rooms", ["unavailable"]),
        ("lecturers", ["unavailable"]),
        ("courses", ["preferred", "fixed", "previous", "unavailable"]),
        ("period_groups", ["periods"]),
    ):
        for i, item in enumerate(getattr(problem, key)):
            for field in fields:
                yield from unknown("period", (key, i, field), getattr(item, field), known)


def _courses(problem: Problem) -> Iterator[Flaw]:
    if sum(course.sessions for course in problem.courses) > limits.SESSIONS:
        yield ("courses",), say("A term may have at most %(limit)s sessions a week.", limit=limits.SESSIONS)
    for i, course in enumerate(problem.courses):
        yield from unknown("lecturer", ("courses", i, "lecturers"), course.lecturers, problem.lecturer)
        yield from unknown("room", ("courses", i, "rooms"), course.rooms, problem.room)
        if course.followed_by:
            path = ("courses", i, "followed_by")
            yield from unknown("course", path, [course.followed_by], problem.course)
            follower = problem.course.get(course.followed_by, course)
            if follower.weeks != course.weeks:
                yield path, say("Its follow-up “%(code)s” must run in the same weeks.", code=follower.id)


def _modules(problem: Problem) -> Iterator[Flaw]:
    tutorials: dict[str, str] = {}
    for i, course in enumerate(problem.courses):
        if course.module and not course.plenary and tutorials.setdefault(course.module, course.id) != course.id:
            cause = say(
                "Module “%(module)s” already has the tutorial “%(code)s”. Give that one more sessions instead.",
                module=course.module,
                code=tutorials[course.module],
            )
            yield ("courses", i, "kind"), cause


def _curricula(problem: Problem) -> Iterator[Flaw]:
    for i, curriculum in enumerate(problem.curricula):
        yield from unknown("course", ("curricula", i, "mandatory"), curriculum.mandatory, problem.course)
        yield from unknown("course", ("curricula", i, "elective"), curriculum.elective, problem.course)
        for code in curriculum.mandatory:
            if code in curriculum.elective:
                yield ("curricula", i, "elective"), say("“%(code)s” is both mandatory and elective.", code=code)


def _pairs(problem: Problem) -> Iterator[Flaw]:
    for key in ("room_conflicts", "order", "different_days", "prefer_different_days"):
        kind, known = ("room", problem.room) if key == "room_conflicts" else ("course", problem.course)
        seen = set()
        for i, (first, second) in enumerate(getattr(problem, key)):
            yield from unknown(kind, (key, i), (first, second), known)
            if first == second:
                yield (key, i), say("“%(code)s” is paired with itself.", code=first)
            pair = (first, second) if key == "order" else frozenset((first, second))
            # A wish would count twice. A hard rule said twice is harmless.
            if pair in seen and key in ("order", "prefer_different_days"):
                yield (key, i), say("The pair “%(first)s”, “%(second)s” is listed twice.", first=first, second=second)
            seen.add(pair)
