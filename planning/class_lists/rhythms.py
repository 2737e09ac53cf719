"""What a column of weeks says: “weekly”, “14-täglich A”, “odd”, “1-7, 9” or “1110111”."""

import re
from collections.abc import Collection
from typing import Literal

from optimizer import limits
from optimizer.text import say
from planning.class_lists.meetings import Report, StatedWeeks
from planning.class_lists.names import is_placeholder
from timetable_site.searching import plain

Rhythm = StatedWeeks | Literal["fortnightly", "once", "unknown"]
"""A class that is "fortnightly" does not say in which weeks, and one held "once" does not say when."""

LATEST_FIRST_WEEK = 12
"""If no class begins by this week, the numbers count the weeks of the year and not those of the term."""
_FORTNIGHTLY = re.compile(
    r"(14|vierzehn)[- ]?t[a-z.]*|(2|zwei)[- ]?wo[a-z.]*|alle (2|zwei) wochen|(every )?(2|two|other|second) weeks?"
    r"|fortnight\w*|bi-?weekly|alternat\w*|quin[cz]\w*|co (2|dwa) tyg\w*|tweewek\w*"
)
_ODD = re.compile(r"\b(a|odd|ungerade\w*|u|uw|ukw|ug|impa\w*|dispari|oneven|nieparz\w*|tn|lich\w*|udda|ulige)\b")
_EVEN = re.compile(r"\b(b|even|gerade\w*|g|gw|gkw|pair\w*|par|pares|pari|parz\w*|tp|sud[aey]|jamn\w*|lige)\b")
_WEEKLY = re.compile(r"\b(w|wo|woe?ch\w*|weekly|every|all|alle|jede|each|semanal\w*|hebdo\w*|settim\w*|wekel\w*|co)\b")
_ONCE = re.compile(r"\b(einzel\w*|einmal\w*|block\w*|once|single|one[- ]off)\b")
_RANGE = re.compile(r"(\d+)(?:\.? ?(?:[-‐‑‒–—−]|to|bis|a|\.\.) ?[a-z]{0,2} ?(\d+))?")


def rhythms_in(texts: Collection[str], report: Report) -> dict[str, Rhythm]:
    """Return what each text of a column says, with weeks counted from the start of the term."""
    rhythms = {text: _rhythm(text) for text in texts}
    used = sorted({week for rhythm in rhythms.values() if isinstance(rhythm, tuple) for week in rhythm})
    if not used:
        return rhythms
    # A winter term in calendar weeks runs across the new year, and so begins after the longest gap.
    gap, first = max((later - earlier, later) for earlier, later in zip([0, *used], used, strict=False))
    if gap <= LATEST_FIRST_WEEK or (first != used[0] and used[-1] < 49):
        return rhythms
    year = max(used[-1], 52)
    report.guesses.append(say("Week %(week)s of the list is taken as the term’s first teaching week.", week=first))
    return {
        text: tuple(sorted((week - first) % year + 1 for week in rhythm)) if isinstance(rhythm, tuple) else rhythm
        for text, rhythm in rhythms.items()
    }


def _rhythm(written: str) -> Rhythm:
    if is_placeholder(written):
        return None
    if re.fullmatch(r"[01]{6,53}|[YN]{6,53}", written):
        return tuple(week for week, mark in enumerate(written, start=1) if mark in "1Y") or "unknown"
    text, is_fortnightly = _FORTNIGHTLY.subn(" ", plain(written))
    words = _RANGE.sub(" ", text)
    odd, even = bool(_ODD.search(words)), bool(_EVEN.search(words))
    if re.search(r"\d", text):
        weeks = _numbers(text)
        if odd != even:
            return tuple(week for week in weeks if week % 2 == odd) or "unknown"
        if is_fortnightly and weeks in ((1,), (2,)):
            return "A" if weeks == (1,) else "B"
        return tuple(week for week in weeks if not is_fortnightly or (week - weeks[0]) % 2 == 0) or "unknown"
    if odd != even:
        return "A" if odd else "B"
    if is_fortnightly:
        return "fortnightly"
    if _ONCE.search(text):
        return "once"
    return None if odd or _WEEKLY.search(text) else "unknown"


def _numbers(text: str) -> tuple[int, ...]:
    """There are none if the text has anything like a date, or a number that is no week."""
    weeks: set[int] = set()
    if re.search(r"\d[./]\d|\d{3}|\d-[a-z]{3}|\d\. [a-z]{3}$", text):
        return ()
    for match in _RANGE.finditer(text):
        first, last = int(match[1]), int(match[2] or match[1])
        if not (1 <= min(first, last) <= max(first, last) <= limits.TEACHING_WEEKS) or last < first < 27:
            return ()
        weeks.update(
            range(first, last + 1) if first <= last else [*range(first, max(first, 52) + 1), *range(1, last + 1)]
        )
    return tuple(sorted(weeks))
