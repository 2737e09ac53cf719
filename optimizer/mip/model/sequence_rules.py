"""The relations that put their sessions in a row, and count each that does not start where the one before allows."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import pairwise

from optimizer.mip.model.linear import ZERO, Model, Sum, total
from optimizer.mip.model.options import most_at_once
from optimizer.mip.model.variables import Variables
from optimizer.records import Course
from optimizer.rules.relation import Meeting, Moment, SequenceRelation
from optimizer.rules.rows import Rows

LONGEST_SUM = 32
"""A variable stands in for a longer sum over the rest of the week, so that a fine grid does not make rows long."""

Choice = dict[Meeting, Sum]
"""This says whether one particular session is at each time. Exactly one of the sums is 1."""


class Timeline:
    """Counts the sessions that start between two moments."""

    def __init__(self, model: Model, counts: Iterable[tuple[Moment, Sum]], sessions: int) -> None:
        ordered = sorted(counts, key=lambda item: item[0])
        self._moments = [moment for moment, _ in ordered]
        self._counts = [count for _, count in ordered]
        self._model, self._sessions = model, sessions

    def between(self, earliest: Moment, latest: Moment | None = None) -> Sum:
        first = bisect_left(self._moments, earliest)
        if latest is None:
            return self._from_each[first]
        return total(self._counts[first : bisect_right(self._moments, latest)])

    @cached_property
    def _from_each(self) -> list[Sum]:
        sums = [ZERO]
        for count in reversed(self._counts):
            sums.append(sums[-1] + count)
            if len(sums[-1].terms) > LONGEST_SUM:
                variable = self._model.variable(self._sessions)
                self._model.exactly(sums[-1] - variable, 0)
                sums[-1] = variable
        return sums[::-1]


def sequence_amount(variables: Variables, rule: SequenceRelation, courses: Sequence[Course]) -> Sum:
    """Return the amount of one week. For a hard rule that is 0, and the rows that keep it so are added."""
    if sum(1 if rule.firsts_only else course.sessions for course in courses) < 2:
        return ZERO
    rows = Rows(variables.model, rule.hard)
    if rule.firsts_only:
        times = [_first_session(variables, course) for course in courses]
    else:
        times = [_times(variables, course) for course in courses]
    sessions = [1 if rule.firsts_only else course.sessions for course in courses]
    if not rule.in_listed_order or len(courses) == 1:
        return _amount_by_time(rows, rule, times, sessions)
    row = [choice for own in zip(times, sessions, strict=True) for choice in _one_by_one(rows.model, *own)]
    return total(_link(rows, rule, before, after) for before, after in pairwise(row))


def _times(variables: Variables, course: Course) -> dict[Meeting, Sum]:
    return {variables.meeting(course, start): count for start, count in sorted(variables.start[course.id].items())}


def _starts(times: dict[Meeting, Sum]) -> list[tuple[Moment, Sum]]:
    return [((meeting.day, meeting.start), count) for meeting, count in times.items()]


def _first_session(variables: Variables, course: Course) -> Choice:
    model, times = variables.model, _times(variables, course)
    if course.sessions == 1:
        return times
    first = {meeting: model.variable() for meeting in times}
    model.exactly(total(first.values()), 1)
    timeline, at_once = Timeline(model, _starts(first), 1), most_at_once(course)
    for meeting, count in times.items():
        model.at_most(first[meeting] - count, 0)
        model.at_most(count + at_once * timeline.between((meeting.day, meeting.start + 1)), at_once)
    return first


def _one_by_one(model: Model, times: dict[Meeting, Sum], sessions: int) -> list[Choice]:
    """Tell a course's sessions apart, in order of time."""
    if sessions == 1:
        return [times]
    choices = [{meeting: model.variable() for meeting in times} for _ in range(sessions)]
    for choice in choices:
        model.exactly(total(choice.values()), 1)
    for meeting, count in times.items():
        model.exactly(total(choice[meeting] for choice in choices) - count, 0)
    ranks = [total(rank * chosen for rank, chosen in enumerate(choice.values())) for choice in choices]
    for earlier, later in pairwise(ranks):
        model.at_most(earlier - later, 0)
    return choices


def _link(rows: Rows, rule: SequenceRelation, before: Choice, after: Choice) -> Sum:
    """Return whether the second session starts where the first does not allow it."""
    windows: dict[tuple[Moment, Moment | None], list[Sum]] = defaultdict(list)
    for meeting, chosen in before.items():
        windows[rule.next_start(meeting)].append(chosen)
    asks = {window: total(chosen) for window, chosen in windows.items()}
    # Whoever asks for a start from some moment on also asks for one from any earlier moment on. That tightens the rows.
    open_ended = Timeline(rows.model, ((earliest, own) for (earliest, latest), own in asks.items() if not latest), 1)
    starts = Timeline(rows.model, _starts(after), 1)
    unmet = [
        (own if latest else open_ended.between(earliest)) - starts.between(earliest, latest)
        for (earliest, latest), own in asks.items()
    ]
    return rows.miss(*unmet) if rows.hard else rows.model.excess(*unmet)


def _amount_by_time(
    rows: Rows, rule: SequenceRelation, times: Sequence[dict[Meeting, Sum]], sessions: Sequence[int]
) -> Sum:
    """Count the sessions that no other follows as allowed. One of them is the week's last, and is no miss."""
    model, parts = rows.model, defaultdict(list)
    for own in times:
        for meeting, count in own.items():
            parts[meeting].append(count)
    counts = {meeting: total(parts[meeting]) for meeting in sorted(parts)}
    if rows.hard:
        used = counts
        rows.miss(*(count - 1 for count in counts.values()))
    else:
        used = {at: model.any_of(parts[at], int(max(model.span(own)[1] for own in parts[at]))) for at in counts}
    meetings, timeline = list(counts), Timeline(model, _starts(counts), sum(sessions))
    ends = []
    for i, meeting in enumerate(meetings):
        earliest, latest = rule.next_start(meeting)
        too_early = meetings[i + 1 : bisect_left(meetings, earliest)]
        overlaps = [used[meeting] + used[other] - 1 for other in too_early]
        if rows.hard:
            overlaps = [rows.miss(*overlaps)]
        ends.append(model.excess(used[meeting] - timeline.between(earliest, latest), *overlaps))
    if rows.hard:
        return rows.miss(total(ends) - 1)
    repeats = sum(sessions) - total(used.values())
    return model.excess(total(ends) + repeats - 1, most=sum(sessions) - 1)
