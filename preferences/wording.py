"""Answers in words."""

from collections.abc import Collection
from itertools import groupby
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from optimizer.grid import period_label
from planning.terms.forms.periods import WeekGrid
from planning.terms.models import Course, Lecturer
from preferences.questions import PERIOD_FIELDS

_NO_PREFERENCE = ("", _("No preference"))
_CHOICES: dict[str, list[tuple[Any, Any]]] = {
    "within_day": [_NO_PREFERENCE, *Lecturer.WithinDay.choices],
    "across_week": [_NO_PREFERENCE, *Lecturer.AcrossWeek.choices],
    "continuity": [(True, _("Keep it if possible")), (False, _("It may move"))],
    "weeks": list(Course.Weeks.choices),
}
_NOTHING = {"unavailable": _("None"), "features": _("None"), "fixed": _("None"), "max_per_day": _("No limit")}


def choices_of(field: str) -> list[tuple[Any, Any]]:
    return _CHOICES[field]


def in_words(field: str, value: Any, grid: WeekGrid) -> str:
    if value is None or value == []:
        return str(_NOTHING.get(field, _NO_PREFERENCE[1]))
    if field in ("fixed", "features"):
        return ", ".join(value)
    if field in PERIOD_FIELDS:
        return spans(value, grid)
    return str(dict(_CHOICES.get(field, ())).get(value, value))


def spans(periods: Collection[str], grid: WeekGrid) -> str:
    """Describe periods as spans of time, such as “Mon 08:00–12:00, Fri all day”."""
    parts = []
    for day in grid.days:
        for chosen, group in groupby(grid.slots, key=lambda slot: period_label(day, slot["start"]) in periods):
            slots = list(group)
            if chosen and len(slots) == len(grid.slots) > 1:
                parts.append(gettext("%(day)s all day") % {"day": day})
            elif chosen:
                parts.append(f"{day} {slots[0]['start']}–{slots[-1]['end']}")
    return ", ".join(parts)
