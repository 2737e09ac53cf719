"""Whether the parts of a problem agree with each other."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import NamedTuple

from optimizer import limits
from optimizer.criteria import DEFAULT_WEIGHTS
from optimizer.descriptions import described
from optimizer.fields import Flaw, Named, Part, Path
from optimizer.formats.decoding import shown
from optimizer.formats.faults import with_hint
from optimizer.groups import line_of
from optimizer.problem import Problem
from optimizer.text import say
from optimizer.weeks import WeekName, WeekNumbers

_UNKNOWN = {
    "course": say("There is no course “%(code)s”."),
    "room": say("There is no room “%(code)s”."),
    "lecturer": say("There is no lecturer “%(code)s”."),
    "curriculum": say("There is no curriculum “%(code)s”."),
    "period": say("There is no period “%(code)s”."),
    "slot": say("No slot starts at “%(code)s”."),
    "criterion": say("There is no criterion “%(code)s”."),
}


def unknown(kind: str, path: Path, codes: Iterable[str], known: Collection[str]) -> Iterator[Flaw]:
    for code in codes:
        if code not in known:
            yield path, with_hint(say(_UNKNOWN[kind].template, code=shown(code)), code, known)


class Rest(NamedTuple):
    """What the checks need to know about the rest of a term, if a problem holds only a part of it."""

    codes: Mapping[str, Collection[str]] = {}
    """For some kinds of thing, the codes that exist, in place of the problem's own."""
    sessions: int = 0


def inconsistencies(problem: Problem, rest: Rest | None = None) -> Iterator[Flaw]:
    rest = rest or Rest()
    yield from _repeated_ids(problem)
    yield from _slots(problem)
    yield from _records(problem, rest.codes)
    yield from _courses(problem, rest.sessions)
    yield from _curricula(problem)
    yield from _pairs(problem)


def record_flaws(record: Part, path: Path, known: Mapping[str, Collection[str]]) -> Iterator[Flaw]:
    """Where a record contradicts itself or names something unknown. `known` has what exists, by kind of thing."""
    for field in described(type(record)).values():
        if field.refers and field.refers in known and (value := getattr(record, field.name)):
            if field.shape == "pairs":
                for i, pair in enumerate(value):
                    yield from unknown(field.refers, (*path, field.name, i), pair, known[field.refers])
            else:
                yield from unknown(field.refers, (*path, field.name), field.names_in(value), known[field.refers])
    for place, cause in record.flaws():
        yield (*path, *place), cause


def _record_lists(problem: Problem) -> Iterator[tuple[str, tuple[Part, ...]]]:
    for field in described(Problem).values():
        if issubclass(field.value_type, Part):
            yield field.name, getattr(problem, field.name)


def _records(problem: Problem, codes: Mapping[str, Collection[str]]) -> Iterator[Flaw]:
    known: dict[str, Collection[str]] = {
        "course": problem.course,
        "room": problem.room,
        "lecturer": problem.lecturer,
        "curriculum": problem.curriculum,
        "period": problem.grid.number,
        "slot": [slot.start for slot in problem.slots],
        "criterion": DEFAULT_WEIGHTS,
        **codes,
    }
    yield from record_flaws(problem, (), known)
    for key, records in _record_lists(problem):
        for i, record in enumerate(records):
            yield from record_flaws(record, (key, i), known)


def _repeated_ids(problem: Problem) -> Iterator[Flaw]:
    lists = {key: [r.id for r in records if isinstance(r, Named)] for key, records in _record_lists(problem)}
    lists |= {"days": list(problem.days), "period_groups": [group.name for group in problem.period_groups]}
    for key, codes in lists.items():
        seen = set()
        for i, code in enumerate(codes):
            if code in seen:
                yield (key, i), say("“%(code)s” is listed twice.", code=code)
            seen.add(code)


def _slots(problem: Problem) -> Iterator[Flaw]:
    for i, slot in enumerate(problem.slots):
        if i and slot.start < problem.slots[i - 1].end:
            cause = say("The slot from %(start)s starts before the one above it ends.", start=slot.start)
            yield ("slots", i, "start"), cause


def _courses(problem: Problem, other_sessions: int) -> Iterator[Flaw]:
    if other_sessions + sum(course.sessions for course in problem.courses) > limits.SESSIONS:
        yield ("courses",), say("A term may have at most %(limit)s sessions a week.", limit=limits.SESSIONS)
    for i, course in enumerate(problem.courses):
        follower = problem.course.get(course.followed_by or course.id, course)
        if follower.weeks != course.weeks:
            cause = say("Its follow-up “%(code)s” must run in the same weeks.", code=follower.id)
            yield ("courses", i, "followed_by"), cause
        yield from _weeks(problem, ("courses", i, "weeks"), course.weeks)


def _weeks(problem: Problem, path: Path, weeks: WeekName | WeekNumbers | None) -> Iterator[Flaw]:
    count = len(problem.teaching_weeks)
    if isinstance(weeks, tuple) and weeks[-1] > count:
        yield (
            path,
            say("There is no week %(week)s among the %(count)s teaching weeks.", week=weeks[-1], count=count),
        )
    elif isinstance(weeks, str) and weeks not in problem.teaching_weeks:
        yield path, say("None of the term’s teaching weeks is a week %(week)s.", week=weeks)


def _curricula(problem: Problem) -> Iterator[Flaw]:
    """Only the first curriculum that is part of too many is named, so that such a file is refused quickly."""
    for i, curriculum in enumerate(problem.curricula):
        line = line_of(curriculum, problem.curriculum)
        if len(line) > limits.WHOLES + 1:
            cause = say("A curriculum may be part of at most %(limit)s others.", limit=limits.WHOLES)
            yield ("curricula", i, "part_of"), cause
            return
        if any(curriculum.id in member.part_of for member in line):
            yield ("curricula", i, "part_of"), say("“%(code)s” would be a part of itself.", code=curriculum.id)


def _pairs(problem: Problem) -> Iterator[Flaw]:
    for key in ("room_conflicts", "order", "different_days", "prefer_different_days"):
        seen = set()
        for i, (first, second) in enumerate(getattr(problem, key)):
            if first == second:
                yield (key, i), say("“%(code)s” is paired with itself.", code=first)
            pair = (first, second) if key == "order" else frozenset((first, second))
            # A wish would count twice. A hard rule said twice is harmless.
            if pair in seen and key in ("order", "prefer_different_days"):
                yield (key, i), say("The pair “%(first)s”, “%(second)s” is listed twice.", first=first, second=second)
            seen.add(pair)
