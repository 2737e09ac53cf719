"""Finding today's entries and periods for the codes and labels in something made earlier, such as a timetable."""

from collections.abc import Mapping, Sequence
from typing import Any

from optimizer.grid import minute_of, period_label
from optimizer.problem import Problem
from planning.terms.day_names import weekday_of
from planning.terms.models import Change, Term
from planning.terms.storage.layout import KINDS

FURTHEST_SHIFT = 60  # minutes

DaysAndStarts = tuple[Sequence[str], Sequence[str]]


def renamed_since(term: Term, revision: int) -> dict[str, dict[str, str]]:
    """For every kind, the latest code of each entry that had another at that revision, by that other code."""
    newer = term.changes.filter(revision__gt=revision)
    renamed: dict[str, dict[str, str]] = {}
    for kind in KINDS.values():
        added = newer.filter(kind=kind.name, action=Change.Action.ADD).values("entry_id")
        renamings = newer.filter(kind=kind.name, values__has_key=kind.code_key).exclude(entry_id__in=added)
        first: dict[int | None, str] = {}
        latest = {}
        for change in renamings.order_by("revision"):
            old, new = change.values[kind.code_key]
            latest[first.setdefault(change.entry_id, old)] = new
        renamed[kind.name] = {old: new for old, new in latest.items() if old != new}
    return renamed


def periods_since(term: Term, revision: int, problem: Problem) -> dict[str, str]:
    """The latest label of each period that the term had at that revision and still has. `problem` is today's."""
    now = {"days": list(problem.days), "slots": [slot.model_dump() for slot in problem.slots]}
    then = dict(now)
    for change in term.changes.filter(kind="term", revision__gt=revision).order_by("-revision"):
        then |= {field: change.values[field][0] for field in now if field in change.values}
    return followed_periods(_days_and_starts(then), _days_and_starts(now))


def _days_and_starts(grid: Mapping[str, Any]) -> DaysAndStarts:
    return grid["days"], [slot["start"] for slot in grid["slots"]]


def followed_periods(old: DaysAndStarts, new: DaysAndStarts) -> dict[str, str]:
    """The new label of each period that the new grid still has, by its old label."""
    days, starts = _followed_days(old[0], new[0]), followed_starts(old[1], new[1])
    return {period_label(day, start): period_label(days[day], starts[start]) for day in days for start in starts}


def followed_starts(old: Sequence[str], new: Sequence[str]) -> dict[str, str]:
    """If the slots have only been shifted, each keeps its place in the day.

    Otherwise each becomes the nearest one that is still free, if that is near enough. One that remains is the nearest.
    """
    if len(old) == len(new) and _are_shifted(old, new):
        return dict(zip(old, new, strict=True))
    followed: dict[str, str] = {}
    for distance, was, now in sorted((abs(minute_of(a) - minute_of(b)), a, b) for a in old for b in new):
        if distance <= FURTHEST_SHIFT and was not in followed and now not in followed.values():
            followed[was] = now
    return followed


def _are_shifted(old: Sequence[str], new: Sequence[str]) -> bool:
    """If most of the changed starts are still there in other places, one slot was removed and another added."""
    moves = [(was, now) for was, now in zip(old, new, strict=True) if was != now]
    near = all(abs(minute_of(was) - minute_of(now)) <= FURTHEST_SHIFT for was, now in moves)
    is_even = len({minute_of(now) - minute_of(was) for was, now in zip(old, new, strict=True)}) == 1
    return (near or is_even) and 2 * sum(was in new for was, _ in moves) < len(moves)


def _followed_days(old: Sequence[str], new: Sequence[str]) -> dict[str, str]:
    """By name or else by weekday, so that “Mon” becomes “Mo”."""
    free = {weekday_of(day): day for day in new if day not in old}
    free.pop(None, None)
    return {
        day: day if day in new else free.pop(weekday_of(day)) for day in old if day in new or weekday_of(day) in free
    }
