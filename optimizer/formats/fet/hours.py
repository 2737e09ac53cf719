"""Finds clock times for FET's hours, whose names are free text such as “8:00 - 9:30”, “1.30” or “2nd”."""

import re
from collections.abc import Sequence
from itertools import pairwise

_TIME = re.compile(r"(?<!\d)(\d{1,2})(?:\s?[:.hH,]\s?|-(?=[03]0|[14]5))?([0-5]\d)(?!\d)")
_WHOLE_HOURS = re.compile(r"\s*(\d{1,2})\s*(?:h|[ap]\.?m\.?)?\s*(?:[-–]\s*(\d{1,2})\s*(?:h|[ap]\.?m\.?)?\s*)?", re.I)
_NOON, _MIDNIGHT = 12 * 60, 24 * 60
_EARLIEST, _LONGEST = 6 * 60, 6 * 60
"""Hours that seem to start earlier or to last longer are numbered, and not timed."""

Span = tuple[int, int]


def stated_times(names: Sequence[str]) -> list[Span] | None:
    """Return each hour's start and end in minutes, if the names state times that follow each other."""
    stated = [_times_in(name) for name in names]
    if not all(stated) or stated[0][0] < _EARLIEST:
        return None
    starts = [stated[0][0]]
    for times in stated[1:]:
        starts.append(_after(starts[-1], times[0]))
    lengths = [later - earlier for earlier, later in pairwise(starts)]
    if starts[-1] >= _MIDNIGHT or not all(0 < length <= _LONGEST for length in lengths):
        return None
    spans: list[Span] = []
    for start, times, latest in zip(starts, stated, [*starts[1:], _MIDNIGHT], strict=True):
        end = _after(start, times[1]) if len(times) > 1 else start
        if not start < end <= min(latest, start + _LONGEST):
            usual = spans[-1][1] - spans[-1][0] if spans else 60
            end = latest if latest < _MIDNIGHT else min(latest, start + usual)
        spans.append((start, end))
    return spans


def assumed_times(count: int) -> list[Span]:
    """Return hours from 08:00 on, which are shorter than 60 minutes only if they would not fit into the day."""
    first = 8 * 60
    length = min(60, (_MIDNIGHT - first) // count // 5 * 5)
    return [(first + i * length, first + (i + 1) * length) for i in range(count)]


def clock(minutes: int) -> str:
    return f"{minutes // 60:02}:{minutes % 60:02}"


def _times_in(name: str) -> list[int]:
    if whole := _WHOLE_HOURS.fullmatch(name):
        return [60 * int(hour) for hour in whole.groups() if hour]
    return [60 * int(hour) + int(minute) for hour, minute in _TIME.findall(name) if int(hour) <= 24]


def _after(earlier: int, time: int) -> int:
    """A time that is not later than the one before it is taken to be on a clock of twelve hours."""
    return time + _NOON if time <= earlier and time < _NOON else time
