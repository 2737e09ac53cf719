"""Finding the rows that describe one and the same meeting."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace

from optimizer import limits
from optimizer.text import say
from planning.class_lists.meetings import Meeting, Report, StatedWeeks, grouped


def joined(meetings: list[Meeting], report: Report) -> list[Meeting]:
    """Make one meeting of the copies that a list has for each group, for each lecturer or for each week."""
    sizes = defaultdict(set)
    for meeting in meetings:
        sizes[meeting.groups].add(meeting.students)
    meetings = _merged(meetings, lambda m: (m.what, m.when, m.where, m.dates, m.lecturers, m.groups))
    # Without a room or a group in common, two lecturers may as well teach side by side.
    meetings = _merged(meetings, lambda m: (*_occasion(m), m.groups, None if m.room or m.groups else m.lecturers))
    copies = list(grouped(meetings, lambda m: (*_occasion(m), m.lecturers)).values())
    unsure = [own for own in copies if len(own) > 1 and not (own[0].room or own[0].lecturers)]
    are_joint = not unsure or _ask_about_groups(unsure[0], report)
    meetings = []
    for own in copies:
        if len(own) > 1 and (are_joint or own[0].room or own[0].lecturers):
            meetings.append(replace(as_one(own), students=_students(own, sizes)))
        else:
            meetings += own
    return meetings


def with_cross_listings(meetings: list[Meeting], report: Report) -> list[Meeting]:
    """Make one meeting of courses that share their lecturers, room and time, if the planner says so."""
    shared = grouped(meetings, lambda m: (m.when, m.room, m.lecturers, m.weeks) if m.room and m.lecturers else id(m))
    example = next((own for own in shared.values() if len({meeting.code for meeting in own}) > 1), None)
    if not example:
        return meetings
    first, second, *_ = dict.fromkeys(meeting.code for meeting in example)
    text = say(
        "Some courses have the same lecturers, room and time, such as “%(a)s” and “%(b)s”. Is that one class?",
        a=first,
        b=second,
    )
    options = {
        "titled": say("Only if their titles are the same"),
        "yes": say("Yes, it is listed under several codes"),
        "no": say("No, that is a clash"),
    }
    answer = report.ask("cross-listed", text, options, "titled")
    if answer == "no":
        return meetings
    classes = (
        same
        for own in shared.values()
        for same in grouped(own, lambda m: answer == "yes" or m.name.casefold()).values()
    )
    return [meeting for same in classes for meeting in _under_all_codes(same)]


def as_one(meetings: Sequence[Meeting]) -> Meeting:
    """Return the first meeting with the rows, people, weeks and dates of all."""
    if len(meetings) == 1:
        return meetings[0]
    return replace(
        meetings[0],
        rows=tuple(sorted({row for meeting in meetings for row in meeting.rows})),
        lecturers=tuple(sorted({name for meeting in meetings for name in meeting.lecturers})),
        groups=tuple(sorted({name for meeting in meetings for name in meeting.groups})),
        students=max(meeting.students for meeting in meetings),
        weeks=_all_weeks({meeting.weeks for meeting in meetings}),
        dates=frozenset().union(*(meeting.dates for meeting in meetings)),
    )


def _occasion(meeting: Meeting) -> tuple[Hashable, ...]:
    return meeting.what, meeting.when, meeting.where, meeting.weeks, meeting.dates


def _merged(meetings: Iterable[Meeting], key: Callable[[Meeting], Hashable]) -> list[Meeting]:
    return [as_one(own) for own in grouped(meetings, key).values()]


def _all_weeks(stated: set[StatedWeeks]) -> StatedWeeks:
    if len(stated) == 1:
        return next(iter(stated))
    numbers = [weeks for weeks in stated if isinstance(weeks, tuple)]
    return tuple(sorted(set().union(*numbers))) if len(numbers) == len(stated) else None


def _students(copies: Sequence[Meeting], sizes: Mapping[tuple[str, ...], set[int]]) -> int:
    """The copies may each count their own group, or all repeat the total. A group's own size is the same everywhere."""
    counts = [copy.students for copy in copies]
    is_total = len(set(counts)) == 1 and (
        any(len(sizes.get(copy.groups, ())) > 1 for copy in copies) or 0 < copies[0].seats < sum(counts)
    )
    return counts[0] if is_total else min(sum(counts), limits.NUMBER)


def _ask_about_groups(example: Sequence[Meeting], report: Report) -> bool:
    text = say(
        "Some rows differ only in their group, such as those of “%(course)s” for %(groups)s. What are they?",
        course=example[0].name,
        groups=", ".join(as_one(example).groups[:4]),
    )
    options = {"joint": say("One joint session"), "parallel": say("Parallel sessions, one for each group")}
    return report.ask("equal-rows", text, options, "joint") == "joint"


def _under_all_codes(meetings: list[Meeting]) -> list[Meeting]:
    if len({meeting.code for meeting in meetings}) == 1:
        return meetings
    meetings = sorted(meetings, key=lambda meeting: meeting.code)
    one = replace(
        as_one(meetings),
        code=" / ".join(dict.fromkeys(meeting.code for meeting in meetings)),
        name=" / ".join(dict.fromkeys(meeting.name for meeting in meetings)),
        students=min(sum(meeting.students for meeting in meetings), limits.NUMBER),
    )
    return [one]
