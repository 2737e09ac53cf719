"""Fixed and pinned periods that cannot hold together."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from optimizer.diagnosis.closures import rooms_left
from optimizer.diagnosis.courses import set_periods
from optimizer.diagnosis.groups import exclusive_groups
from optimizer.diagnosis.sentences import describe_periods
from optimizer.diagnosis.shrinking import shrink
from optimizer.diagnosis.wording import because, finding, quoted
from optimizer.errors import Entry, Finding
from optimizer.mip.model.options import Options
from optimizer.records import Course
from optimizer.text import say


def _held(options: Options, courses: Sequence[Course]) -> dict[int, dict[str, Entry]]:
    """Return, per period, the courses that must meet in it, each with the entry that says so."""
    held: dict[int, dict[str, Entry]] = defaultdict(dict)
    for course in courses:
        for label, entry in set_periods(options, course).items():
            for offset in range(course.length):
                held[options.problem.grid.number[label] + offset][course.id] = entry
    return held


def fixed_together(options: Options, courses: Sequence[Course]) -> Iterator[Finding]:
    problem = options.problem
    said = set()
    for group in exclusive_groups(problem, [course for course in courses if set_periods(options, course)]):
        for period, entries in _held(options, group.courses).items():
            # Any two are enough, and each pair may concern another cohort.
            for pair in pairwise(entries):
                if frozenset(pair) not in said:
                    said.add(frozenset(pair))
                    owner = group.owner(problem, [problem.course[code] for code in pair])
                    text = say(
                        "%(who)s cannot have two sessions at once, but %(courses)s are fixed to %(period)s.",
                        who=owner.name,
                        courses=quoted(pair),
                        period=problem.grid.labels[period],
                    )
                    yield because(finding(text, *(entries[code] for code in pair), *owner.entries), owner.remarks)


def fixed_without_rooms(options: Options, courses: Sequence[Course]) -> Iterator[Finding]:
    fixed = [course for course in courses if not course.no_room and set_periods(options, course)]
    for week in options.problem.fullest_weeks:
        for period, entries in _held(options, [course for course in fixed if course.runs_in(week)]).items():
            free = {code: options.free(options.suitable[code], range(period, period + 1)) for code in entries}
            for rooms in sorted(dict.fromkeys(free.values()), key=len):
                if rooms and len(rivals := [code for code in entries if free[code] <= rooms]) > len(rooms):
                    yield _too_few_rooms(options, period, {code: entries[code] for code in rivals})
                    break


def _too_few_rooms(options: Options, period: int, rivals: Mapping[str, Entry]) -> Finding:
    problem, then = options.problem, range(period, period + 1)
    courses = [problem.course[code] for code in rivals]
    rooms, reasons = rooms_left(options, courses, lambda rooms: len(options.free(rooms, then)) < len(rivals))
    free, label = options.free(rooms, then), problem.grid.labels[period]
    for room in shrink(sorted(rooms - free), lambda booked: len(rooms) - len(booked) < len(rivals)):
        reasons.append(describe_periods(problem, Entry(kind="room", id=room, field="unavailable"), [label]))
    text = say(
        "%(courses)s are fixed to %(period)s, but only these rooms suit them then: %(rooms)s.",
        courses=quoted(rivals),
        period=label,
        rooms=quoted(sorted(free)),
    )
    return because(finding(text, *rivals.values()), reasons)


CHECKS = (fixed_together, fixed_without_rooms)
