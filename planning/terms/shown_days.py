"""A term's days and periods in the reader's language: what a planner called “Mon” reads “Mo” in German.

This is for showing only. Addresses, the values of forms, files that are read back and the API keep the stored names.
"""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from babel.dates import get_day_names
from django.conf import settings
from django.utils.translation import get_language

from optimizer import Problem
from planning.terms.models import Term

Week = Term | Problem | Sequence[str]
"""Whatever tells the names of a term's days. A single name is not enough: “Do” is Thursday only among German days."""


def shown_day(day: str, week: Week) -> str:
    return _names_in(week).get(day, day)


def shown_period(label: str, week: Week) -> str:
    """Return a period such as “Mon 08:15”, or a day alone, in the reader's language."""
    names = _names_in(week)
    day, _, start = label.rpartition(" ")
    return f"{names[day]} {start}" if day in names else names.get(label, label)


def shown_periods(labels: Iterable[str], week: Week) -> str:
    return ", ".join(shown_period(label, week) for label in labels)


def with_shown_periods(text: str, week: Week) -> str:
    """Translate the periods within a text. A day that no time follows is left alone, since it may be another word."""
    if not (names := _names_in(week)):
        return text
    days = "|".join(map(re.escape, names))
    return re.sub(rf"(?<!\w)({days})(?= \d\d:\d\d)", lambda found: names[found[1]], text)


def _names_in(week: Week) -> dict[str, str]:
    if isinstance(week, Term):
        # A page asks once for each period that it shows, so the term keeps its days until it changes.
        if vars(week).get("day_names", (None,))[0] != week.revision:
            vars(week)["day_names"] = week.revision, tuple(week.days.values_list("name", flat=True))
        days = vars(week)["day_names"][1]
    else:
        days = tuple(week.days if isinstance(week, Problem) else week)
    return _translations(days, (get_language() or settings.LANGUAGE_CODE)[:2])


@lru_cache(maxsize=256)
def _translations(days: tuple[str, ...], reader: str) -> dict[str, str]:
    """Days are translated only if all are weekdays in one other language of the interface."""
    if reader not in dict(settings.LANGUAGES):
        reader = "en"
    for language in sorted(dict(settings.LANGUAGES), key=lambda code: code != reader):
        known = {
            name.casefold(): (width == "wide", weekday)
            for width in ("short", "abbreviated", "wide")
            for weekday, name in get_day_names(width, "stand-alone", language).items()
        }
        found = [own for day in days if (own := known.get(day.casefold().rstrip(".")))]
        if len({weekday for _, weekday in found}) == len(days):
            if language == reader:
                break
            return {
                day: get_day_names("wide" if in_full else "abbreviated", "stand-alone", reader)[weekday]
                for day, (in_full, weekday) in zip(days, found, strict=True)
            }
    return {}
