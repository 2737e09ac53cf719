"""Keeping a term's data whole when entries, periods or slots that it refers to are renamed or go away."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext
from pydantic import ValidationError

from optimizer.descriptions import Description, described
from optimizer.rules import parse_rule
from planning.terms.models import Change
from planning.terms.schema import Data, Record, TermData
from planning.terms.storage.layout import KINDS

NewNames = Mapping[str, str | None]
"""The new name for each old one, or None if the thing is gone. A name that is not listed stays."""

_SUBJECTS = ("lecturer", "curriculum", "course")


def with_references_replaced(data: Data, replacements: Mapping[str, NewNames]) -> Data:
    """A copy of a term's data or of an instance file. The keys of `replacements` are kinds, "period" or "slot".

    A rule is dropped if it would be left without subjects, or without all its rooms, periods or slots. An empty list
    of those means "any", so keeping the rule would turn it into another one.
    """
    new = _replaced(data, described(TermData), replacements)
    for kind in KINDS.values():
        if kind.key in data:
            pairs = [(old, _replaced(old, kind.fields_of(old), replacements)) for old in data[kind.key]]
            new[kind.key] = [record for old, record in pairs if kind.name != "rule" or _keeps_meaning(old, record)]
    return new


def explain_dropped_rules(changes: list[Change], data: Data, replacements: Mapping[str, NewNames]) -> list[Change]:
    """Note on each change that removes a rule what the replacements would have taken from that rule."""
    rules = {rule["id"]: rule for rule in data["rules"]}
    for change in changes:
        if (change.kind, change.action) == ("rule", Change.Action.REMOVE):
            old, fields = rules[change.code], KINDS["rule"].fields_of(rules[change.code])
            new = _replaced(old, fields, replacements)
            if emptied := [fields[name].label.render(gettext) for name in old if old[name] and not new[name]]:
                why = gettext("The rule goes because nothing would be left under “%(field)s”.")
                change.why = why % {"field": emptied[0]}
            elif old != new:
                change.why = gettext("The rule goes because what would be left of it makes no sense.")
    return changes


def replaced(field: Description, value: Any, names: NewNames) -> Any:
    """The value of a field that refers to something, with the new names."""
    if names.keys().isdisjoint(field.names_in(value)):
        return value
    match field.shape:
        case "single":
            return names[value]
        case "pairs":
            pairs = ([names.get(name, name) for name in pair] for pair in value)
            return [pair for pair in pairs if None not in pair]
        case "mapping":
            return {new: item for name, item in value.items() if (new := names.get(name, name))}
    return [new for name in value if (new := names.get(name, name))]


def _replaced(record: Record, fields: Mapping[str, Description], replacements: Mapping[str, NewNames]) -> Record:
    return record | {
        name: replaced(field, record[name], replacements[field.refers])
        for name, field in fields.items()
        if field.refers and field.refers in replacements and name in record
    }


def _keeps_meaning(old: Record, rule: Record) -> bool:
    if old == rule:
        return True
    fields = KINDS["rule"].fields_of(rule)
    emptied = [fields[name] for name in old if old[name] and not rule[name]]
    has_subjects = any(rule.get(name) for name, field in fields.items() if field.refers in _SUBJECTS)
    if any(field.refers not in _SUBJECTS or not has_subjects for field in emptied):
        return False
    try:
        return not any(parse_rule(rule).flaws())
    except ValidationError:
        return False
