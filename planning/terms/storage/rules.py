"""How a rule of any type fits into the same two tables.

Whatever names an entry, a period or a slot becomes links, in its order. All other values, and "all", are `parameters`.
"""

from collections import defaultdict
from typing import Any

from pydantic_core import to_jsonable_python

from optimizer.descriptions import ALL, Description, described
from optimizer.rules import RULE_TYPES, Rule
from planning.terms.models import RuleLink
from planning.terms.schema import Record

_OWN_COLUMNS = ("id", "name", "type", "weight")
_LINKED = {column.name for column in RuleLink._meta.fields if column.is_relation}


def fields_of(record: Record) -> dict[str, Description]:
    """The fields of the rule's type or, if it has no valid one, those that all types share."""
    return described(RULE_TYPES.get(str(record.get("type")).strip(), Rule))


def packed(record: Record) -> Record:
    stored: Record = {"parameters": {}, "links": []}
    for name, field in fields_of(record).items():
        value = record[name]
        if name in _OWN_COLUMNS:
            stored[name] = value
        elif field.refers in _LINKED and not (field.allows_all and value == ALL):
            stored["links"] += [
                {"role": name, field.refers: code, "value": value[code] if field.shape == "mapping" else None}
                for code in field.names_in(value)
            ]
        else:
            stored["parameters"][name] = value
    return stored


def unpacked(stored: Record) -> Record:
    links = defaultdict(list)
    for link in stored["links"]:
        links[link["role"]].append(link)
    plain = stored["parameters"] | {name: stored[name] for name in _OWN_COLUMNS}
    return {
        name: plain[name] if name in plain else _value(field, links[name]) for name, field in fields_of(stored).items()
    }


def _value(field: Description, links: list[Record]) -> Any:
    if field.refers not in _LINKED:
        return to_jsonable_python(field.default)  # The type has gained this field since the rule was stored.
    codes = [link[field.refers] for link in links]
    match field.shape:
        case "single":
            return codes[0] if codes else None
        case "pairs":
            return [codes[i : i + 2] for i in range(0, len(codes), 2)]
        case "mapping":
            return {code: link["value"] for code, link in zip(codes, links, strict=True)}
    return codes
