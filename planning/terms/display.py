"""A term's values and changes as short text, for lists, previews and the history."""

from collections.abc import Iterator
from datetime import date
from typing import Any, NamedTuple

from django.utils.dates import WEEKDAYS
from django.utils.formats import date_format, localize
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from optimizer.criteria import DEFAULT_WEIGHTS
from optimizer.descriptions import ALL
from optimizer.weeks import ranges_of
from planning.terms.labels import FIELDS, field_label
from planning.terms.models import Change
from planning.terms.rule_wording import strength_of
from planning.terms.shown_days import Week, shown_day, shown_period
from planning.terms.weeks import WEEKDAY_KEYS
from planning.terms.wording import CRITERIA, translated

_CHOICES = {
    (name, value): translated(label)
    for fields in FIELDS.values()
    for name, field in fields.items()
    for value, label in field.choice_labels.items()
}


class Line(NamedTuple):
    """One value that changed. For a list, `old` has the items that went and `new` those that came."""

    label: StrOrPromise
    old: str
    new: str
    is_list: bool = False


def text_of(field: str, value: Any) -> str:
    """Empty for no value."""
    match value:
        case None | "":
            return ""
        case bool():
            return _("yes") if value else _("no")
        case int() | float():
            return localize(value if value % 1 else int(value))
        case list() if field == "weeks":
            return ranges_of(value)
        case list() if field == "teaching_weeks":
            return f"{len(value)} ({' '.join(value)})"
        case list():
            return ", ".join(text_of(field, item) for item in value)
        case dict():
            return _item(field, value)
    if field in ("starts_on", "ends_on", "date"):
        return date_format(date.fromisoformat(value), "SHORT_DATE_FORMAT")
    return str(_CHOICES.get((field, value), value))


def lines_of(change: Change, week: Week = ()) -> list[Line]:
    """Given the term as `week`, periods are named in the reader's language."""
    values = {name: _shown(change.kind, name, both, week) for name, both in change.values.items()}
    if change.kind == "rule":
        return list(_rule_lines(change, values))
    return [line for field, (old, new) in values.items() for line in _lines(change.kind, field, old, new)]


def _shown(kind: str, name: str, value: Any, week: Week) -> Any:
    if (kind, name) == ("term", "days"):
        return [days and [shown_day(day, days) for day in days] for days in value]
    if name not in FIELDS[kind] or FIELDS[kind][name].refers != "period":
        return value
    match value:
        case str():
            return shown_period(value, week)
        case dict():
            return {shown_period(period, week): amount for period, amount in value.items()}
        case list() | tuple():
            return [_shown(kind, name, item, week) for item in value]
    return value


def _rule_lines(change: Change, values: dict[str, Any]) -> Iterator[Line]:
    """A rule that is added or removed as a must has no weight among its values, but that is worth a line too."""
    if change.action != Change.Action.CHANGE:
        values["weight"] = values.pop("weight", [None, None])
    for field, (old, new) in values.items():
        if field == "weight":
            was = "" if change.action == Change.Action.ADD else strength_of(old)
            yield Line(_("Must or wish"), was, "" if change.action == Change.Action.REMOVE else strength_of(new))
        elif field in FIELDS["rule"] and FIELDS["rule"][field].allows_all:
            yield from _lines("rule", field, *(_("All") if value == ALL else value for value in (old, new)))
        else:
            yield from _lines("rule", field, old, new)


def _lines(kind: str, field: str, old: Any, new: Any) -> Iterator[Line]:
    label = field_label(kind, field)
    if field == "weights":
        was, now = DEFAULT_WEIGHTS | old, DEFAULT_WEIGHTS | new
        for name, criterion in CRITERIA.items():
            if was[name] != now[name]:
                yield Line(criterion.label, text_of(name, was[name]), text_of(name, now[name]))
    elif isinstance(old, dict) and isinstance(new, dict):
        went, came = ({key: one[key] for key in one if key not in other} for one, other in ((old, new), (new, old)))
        if went or came:
            yield Line(label, text_of(field, went), text_of(field, came), is_list=True)
        for key in old:
            if new.get(key, old[key]) != old[key]:
                yield Line(f"{label}, {key}", text_of(field, old[key]), text_of(field, new[key]))
    elif (
        isinstance(old, list)
        and isinstance(new, list)
        and field not in ("days", "weeks", "teaching_weeks")
        and sorted(map(str, old)) != sorted(map(str, new))
    ):
        only_old, only_new = ([item for item in one if item not in other] for one, other in ((old, new), (new, old)))
        yield Line(label, text_of(field, only_old), text_of(field, only_new), is_list=True)
    else:
        yield Line(label, text_of(field, old), text_of(field, new))


def _item(field: str, item: dict[str, Any]) -> str:
    match field:
        case "slots":
            return f"{item['start']}–{item['end']}"
        case "holidays":
            days = dict.fromkeys(text_of("date", item[key]) for key in ("starts_on", "ends_on"))
            return f"{item['name']} {' – '.join(days)}".strip()
        case "week_corrections":
            return f"{text_of('date', item['date'])}: {item['week']}"
        case "day_swaps":
            return f"{text_of('date', item['date'])}: {WEEKDAYS[WEEKDAY_KEYS.index(item['follows'])]}"
    return ", ".join(f"{key} ({text_of('', value)})" for key, value in item.items())
