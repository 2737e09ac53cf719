"""One sheet holds the rules of all types. It has a column for each field that any type has."""

from collections.abc import Collection
from dataclasses import replace
from itertools import chain
from typing import Any

from optimizer.descriptions import described
from optimizer.rules import RULE_TYPES, Rule, parse_rule
from optimizer.text import say
from planning.sheets import formats as f
from planning.sheets.context import Context
from planning.sheets.derived import column_for, in_both_languages
from planning.sheets.shapes import Column, Sheet
from planning.sheets.tables import BadValue, Cell
from planning.sheets.tables.cells import folded
from planning.sheets.tables.rows import Header
from planning.sheets.tables.writing import in_german
from planning.terms.labels import FIELDS
from planning.terms.rule_wording import EVERYBODY, MUST, STRENGTHS, rule_sentence
from planning.terms.schema import Data, Record

_FIELDS = FIELDS["rule"]
_TYPE_NAMES = {folded(word) for name, rule in RULE_TYPES.items() for word in (name, *in_both_languages(rule.title))}
_WEIGHTS = {
    folded(word): weight for weight, text in ((None, MUST), *STRENGTHS.items()) for word in in_both_languages(text)
}


class RuleSheet(Sheet):
    def recognises(self, header: Header) -> bool:
        """A list of courses may have the columns Code, Type and Lecturers too."""
        return any(folded(row["type"].text) in _TYPE_NAMES for row in header.rows()[:10])

    def exported(self, data: Data) -> list[Record]:
        blank = dict.fromkeys(column.key for column in self.columns)
        return [blank | _stated(rule) | {"meaning": rule_sentence(parse_rule(rule), {})} for rule in data[self.key]]

    def keys_of(self, record: Record) -> Collection[str]:
        rule_type = RULE_TYPES.get(record.get("type", ""))
        return described(rule_type) if rule_type else record


def rule_columns(*first: Column) -> tuple[Column, ...]:
    """The type is followed by the subjects, the numbers, the other parameters and the weight."""
    fields = [field for name, field in _FIELDS.items() if name not in described(Rule)]
    fields.sort(key=lambda field: (field.refers not in EVERYBODY, field.value_type is not int))
    return (
        *first,
        column_for(_FIELDS["type"]),
        *(_shared_column(field.name) for field in fields),
        column_for(_FIELDS["weight"], f.Format(_weight, is_text=False, choices=_weight_words)),
        Column("meaning", None, "Meaning|Bedeutung"),
    )


def _shared_column(name: str) -> Column:
    """Each type's label for the field works as the header. Whether it may be blank depends on the type."""
    fields = [described(rule_type)[name] for rule_type in RULE_TYPES.values() if name in described(rule_type)]
    loosest = replace(_FIELDS[name], minimum=0, allows_all=any(field.allows_all for field in fields))
    column = column_for(loosest)
    headers = [*column.names, *dict.fromkeys(chain.from_iterable(column_for(field).names for field in fields))]
    return Column(name, column.format, "|".join(headers))


def _stated(rule: Record) -> Record:
    fields = described(RULE_TYPES[rule["type"]])
    return {key: value for key, value in rule.items() if value != fields[key].default}


def _weight_words() -> list[str]:
    return [in_both_languages(text)[in_german()] for text in (MUST, *STRENGTHS.values())]


def _weight(cell: Cell, context: Context) -> Any:
    word = folded(cell.text)
    if word in _WEIGHTS:
        return _WEIGHTS[word]
    if word.isalpha():
        raise BadValue(say("Give a number, or one of the words must, light, medium and strong."))
    return f.AMOUNT.read(cell, context)
