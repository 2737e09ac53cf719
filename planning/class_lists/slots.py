"""The slots of a day, made from the times at which classes start and end.

Every start of a class is the start of a slot, and a class holds each slot that starts before it ends. So two classes
share a slot exactly if they overlap on the clock.
"""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from math import gcd
from statistics import median

from optimizer import limits
from optimizer.text import say
from planning.class_lists.meetings import Meeting, Report
from planning.sheets.tables.grammar import MIDNIGHT, clock_text

SHORTEST_BLOCK = 45
"""If starts are so many minutes apart, and about as far as classes are long, the institution teaches in blocks."""
FINEST_STEP = 10


@dataclass(frozen=True)
class Slots:
    starts: tuple[int, ...]
    ends: tuple[int, ...]
    usual: frozenset[int]
    """Classes may start at these times. The other slots only divide the time in between."""

    def length(self, meeting: Meeting) -> int:
        return bisect_left(self.starts, meeting.end) - bisect_left(self.starts, meeting.start)

    def spans(self, length: int) -> dict[int, int]:
        """Return the minutes that so many slots last, for each start from which they fit into the day."""
        return {start: end - start for start, end in zip(self.starts, self.ends[length - 1 :], strict=False)}


def with_few_enough_starts(meetings: list[Meeting], report: Report) -> list[Meeting]:
    """If there are more starting times than a day can have slots, move each of the rarest to the one before it."""
    counts = Counter(meeting.start for meeting in meetings)
    if len(counts) <= limits.SLOTS:
        return meetings
    first = min(counts)
    kept = sorted(sorted(counts, key=lambda start: (start != first, -counts[start], start % 30))[: limits.SLOTS])
    moved = []
    for meeting in meetings:
        start = kept[bisect_right(kept, meeting.start) - 1]
        if start != meeting.start:
            text = say(
                "It starts at %(start)s in the timetable, because a day can have only %(limit)s starting times.",
                start=clock_text(start),
                limit=limits.SLOTS,
            )
            report.remark(meeting.rows, text)
        moved.append(replace(meeting, start=start))
    return moved


def slots_for(meetings: Sequence[Meeting]) -> Slots:
    used = sorted({meeting.start for meeting in meetings})
    latest = max(meeting.end for meeting in meetings)
    distances = [later - earlier for earlier, later in pairwise(used)]
    usual_minutes = median(meeting.end - meeting.start for meeting in meetings)
    if gcd(*distances) >= SHORTEST_BLOCK or min(distances, default=MIDNIGHT) >= max(
        SHORTEST_BLOCK, 0.75 * usual_minutes
    ):
        starts = _blocks(used, latest, distances or [max(SHORTEST_BLOCK, min(m.end - m.start for m in meetings))])
        return Slots(tuple(starts), _block_ends(starts, meetings), frozenset(starts))
    step = gcd(*distances)
    starts = list(range(used[0], latest, step))
    if step < FINEST_STEP or len(starts) > limits.SLOTS:
        starts = _filled(used, latest)
    return Slots(tuple(starts), (*starts[1:], latest), frozenset(used))


def _blocks(used: Sequence[int], latest: int, distances: Sequence[int]) -> list[int]:
    """Return the starts, with more blocks wherever a whole one fits in between."""
    step = gcd(*distances) if gcd(*distances) >= SHORTEST_BLOCK else min(distances)
    between = [start for earlier, later in pairwise(used) for start in range(earlier, later - step + 1, step)]
    return [*between, used[-1], *range(used[-1] + step, latest - step // 2, step)]


def _block_ends(starts: Sequence[int], meetings: Sequence[Meeting]) -> tuple[int, ...]:
    """A block lasts as long as most do, or longer if a class needs it. What is left before the next is a pause."""
    needs = [(last := starts[bisect_left(starts, meeting.end) - 1], meeting.end - last) for meeting in meetings]
    usual = Counter(minutes for _, minutes in needs).most_common(1)[0][0]
    longest = dict(sorted(needs))
    return tuple(
        min(after, start + max(usual, longest.get(start, 0))) for start, after in pairwise([*starts, MIDNIGHT])
    )


def _filled(used: Sequence[int], latest: int) -> list[int]:
    """Return the starts, with more at each half hour that is far from all of them, as long as slots are left."""
    half_hours = (time for time in range(0, latest, 30) if time > used[0])
    more = [time for time in half_hours if min(abs(time - start) for start in used) >= 20]
    return sorted([*used, *more[: limits.SLOTS - len(used)]])
