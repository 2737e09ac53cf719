"""Answers in words."""

from collections.abc import Collection
from itertools import groupby
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from optimizer.grid import period_label
from optimizer.rules import Limit, Rule
from planning.terms.forms.periods import WeekGrid
from planning.terms.labels import field_label
from planning.terms.models import Course, Lecturer
from planning.terms.rule_wording import MUST, rule_sentence, strength_of
from planning.terms.shown_days import shown_day
from preferences.asked_limits import LIMIT_TYPES, as_rule
from preferences.questions import PERIOD_FIELDS, Questionnaire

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


def label_of(kind: str, field: str) -> str:
    return LIMIT_TYPES[field].title.render(gettext) if field in LIMIT_TYPES else str(field_label(kind, field))


def limit_sentence(field: str, number: int) -> str:
    return as_rule(field, {"number": number, "must": True}, "anybody").sentence().render(gettext)


def planner_rules_in_words(asked: Questionnaire) -> list[str]:
    """The sentences name no colleague for whom a rule holds too."""
    names = {"course": {course.code: course.name for course in asked.taught.values()}}

    def sentence(rule: Rule) -> str:
        if not isinstance(rule, Limit):
            return rule_sentence(rule, names)
        return f"{rule.model_copy(update={'curricula': ()}).sentence().render(gettext)} — {strength_of(rule.weight)}"

    return list(dict.fromkeys(map(sentence, asked.planner_rules)))


def in_words(field: str, value: Any, grid: WeekGrid) -> str:
    if field in LIMIT_TYPES:
        if value is None:
            return gettext("No limit")
        strength = MUST.render(gettext) if value["must"] else gettext("wish")
        return f"{limit_sentence(field, value['number'])} — {strength}"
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
                parts.append(gettext("%(day)s all day") % {"day": shown_day(day, grid.days)})
            elif chosen:
                parts.append(f"{shown_day(day, grid.days)} {slots[0]['start']}–{slots[-1]['end']}")
    return ", ".join(parts)
