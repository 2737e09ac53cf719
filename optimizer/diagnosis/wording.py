"""Small parts of findings."""

from collections.abc import Iterable
from functools import reduce

from optimizer.errors import Entry, Finding
from optimizer.problem import Problem
from optimizer.text import Text, say

MOST_LISTED = 12


def finding(text: Text, *entries: Entry) -> Finding:
    return Finding(text=text, entries=tuple(dict.fromkeys(entries)))


def with_reason(statement: Text, reason: Text) -> Text:
    return say("%(statement)s %(reason)s", statement=statement, reason=reason)


def joined(reasons: Iterable[Finding]) -> Finding:
    """Return one finding with the sentences of at least one, each said once. Only the first few are spelt out."""
    distinct = list({str(reason.text): reason for reason in reasons}.values())
    text = reduce(with_reason, (reason.text for reason in distinct[:MOST_LISTED]))
    if len(distinct) > MOST_LISTED:
        text = with_reason(text, say("Further entries that play a part: %(count)s.", count=len(distinct) - MOST_LISTED))
    return finding(text, *(entry for reason in distinct for entry in reason.entries))


def because(statement: Finding, reasons: Iterable[Finding]) -> Finding:
    return joined([statement, *reasons])


def course_entry(code: str, field: str = "") -> Entry:
    return Entry(kind="course", id=code, field=field)


def listed(words: Iterable[str]) -> str | Text:
    words = list(words)
    shown = ", ".join(words[:MOST_LISTED])
    if len(words) <= MOST_LISTED:
        return shown
    return say("%(list)s and %(count)s more", list=shown, count=len(words) - MOST_LISTED)


def quoted(codes: Iterable[str]) -> str | Text:
    return listed(f"“{code}”" for code in codes)


def times(problem: Problem, labels: Iterable[str]) -> str | Text:
    """List periods in the order of the week, with a whole day as its name alone."""
    grid = problem.grid
    periods = grid.numbers(labels)
    words = []
    for day, name in enumerate(problem.days):
        own = [grid.labels[period] for period in grid.periods_on(day) if period in periods]
        words += [name] if len(own) == grid.slots > 1 else own
    return listed(words)
