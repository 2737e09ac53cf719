"""The relations that put their sessions in a row, and count each that does not start where the one before allows."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import groupby, pairwise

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
        by_time = _keep_by_time if rule.hard else _amount_by_time
        return by_time(rows.model, rule, _together(times), sum(sessions))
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


def _together(times: Iterable[dict[Meeting, Sum]]) -> dict[Meeting, list[Sum]]:
    """Return each course's number of sessions per time, in order of time."""
    counts = defaultdict(list)
    for own in times:
        for meeting, count in own.items():
            counts[meeting].append(count)
    return dict(sorted(counts.items()))


def _unfollowed(model: Model, rule: SequenceRelation, used: dict[Meeting, Sum], sessions: int) -> list[Sum]:
    """Return, per time, what is 1 if it is used while no session starts where it allows, and else at most 0."""
    timeline = Timeline(model, _starts(used), sessions)
    return [flag - timeline.between(*rule.next_start(meeting)) for meeting, flag in used.items()]


def _keep_by_time(model: Model, rule: SequenceRelation, counts: dict[Meeting, list[Sum]], sessions: int) -> Sum:
    """No session starts too early after another, and only the week's last is followed by none."""
    used = {meeting: total(own) for meeting, own in counts.items()}
    waiting: list[Meeting] = []
    for moment, starting in groupby(used, key=lambda meeting: (meeting.day, meeting.start)):
        waiting = [*(meeting for meeting in waiting if rule.next_start(meeting)[0] > moment), *starting]
        model.at_most(total(used[meeting] for meeting in waiting), 1)
    model.at_most(total(map(model.excess, _unfollowed(model, rule, used, sessions))), 1)
    return ZERO


def _amount_by_time(model: Model, rule: SequenceRelation, counts: dict[Meeting, list[Sum]], sessions: int) -> Sum:
    """Count the sessions that the next does not follow as allowed. One of them is the week's last, and is no miss."""
    used = {at: model.any_of(own, int(max(model.span(count)[1] for count in own))) for at, own in counts.items()}
    meetings, ends = list(used), []
    for i, (meeting, unfollowed) in enumerate(zip(meetings, _unfollowed(model, rule, used, sessions), strict=True)):
        too_early = meetings[i + 1 : bisect_left(meetings, rule.next_start(meeting)[0])]
        ends.append(model.excess(unfollowed, *(used[meeting] + used[other] - 1 for other in too_early)))
    repeats = sessions - total(used.values())
    return model.excess(total(ends) + repeats - 1, most=sessions - 1)
