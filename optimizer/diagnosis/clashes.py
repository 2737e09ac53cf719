"""Fixed and pinned periods that cannot hold together."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from optimizer.diagnosis.courses import set_periods
from optimizer.diagnosis.groups import exclusive_groups
from optimizer.diagnosis.wording import finding, quoted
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
    said = set()
    for group in exclusive_groups(options.problem, [course for course in courses if set_periods(options, course)]):
        for period, entries in _held(options, group.courses).items():
            if len(entries) > 1 and frozenset(entries) not in said:
                said.add(frozenset(entries))
                text = say(
                    "%(who)s cannot have two sessions at once, but %(courses)s are fixed to %(period)s.",
                    who=group.name,
                    courses=quoted(entries),
                    period=options.problem.grid.labels[period],
                )
                yield finding(text, *entries.values(), group.entry)


def fixed_without_rooms(options: Options, courses: Sequence[Course]) -> Iterator[Finding]:
    for week in options.problem.weeks:
        for period, entries in _held(options, [course for course in courses if course.runs_in(week)]).items():
            free = {code: options.free(options.suitable[code], range(period, period + 1)) for code in entries}
            for rooms in sorted(dict.fromkeys(free.values()), key=len):
                if rooms and len(rivals := [code for code in entries if free[code] <= rooms]) > len(rooms):
                    text = say(
                        "%(courses)s are fixed to %(period)s, but only these rooms suit them then: %(rooms)s.",
                        courses=quoted(rivals),
                        period=options.problem.grid.labels[period],
                        rooms=quoted(sorted(rooms)),
                    )
                    yield finding(text, *(entries[code] for code in rivals))
                    break


CHECKS = (fixed_together, fixed_without_rooms)
