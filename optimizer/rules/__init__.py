"""The rules that planners state. Each type is one class in one file of `types`, and is found by being there.

docs/extending.md shows how to add one.
"""

import pkgutil
from importlib import import_module
from typing import Annotated, Any

from pydantic import BeforeValidator, SerializeAsAny, ValidationError
from pydantic_core import InitErrorDetails, PydanticCustomError

from optimizer.descriptions import described
from optimizer.rules import types
from optimizer.rules.base import Rule
from optimizer.rules.limit import Limit
from optimizer.rules.relation import Relation

__all__ = ["RULE_TYPES", "AnyRule", "Limit", "Relation", "Rule", "parse_rule"]


def _find_types() -> dict[str, type[Rule]]:
    found: dict[str, type[Rule]] = {}
    for file in pkgutil.iter_modules(types.__path__):
        for value in vars(import_module(f"{types.__name__}.{file.name}")).values():
            if isinstance(value, type) and issubclass(value, Rule):
                found |= dict.fromkeys(described(value)["type"].choices, value)
    return dict(sorted(found.items()))


RULE_TYPES = _find_types()
"""Each type's class, by the name that files use."""


def parse_rule(data: Any) -> Rule:
    """An entry of `rules` as an instance of the class that its `type` names. Raises pydantic's ValidationError."""
    if isinstance(data, Rule):
        return data
    if not isinstance(data, dict):
        raise ValidationError.from_exception_data("Rule", [InitErrorDetails(type="dict_type", input=data)])
    name = data.get("type")
    if isinstance(name, str) and name.strip() in RULE_TYPES:
        return RULE_TYPES[name.strip()].model_validate(data | {"type": name.strip()})
    cause = "missing" if name is None else PydanticCustomError("rule_type", "unknown type of rule")
    raise ValidationError.from_exception_data("Rule", [InitErrorDetails(type=cause, loc=("type",), input=name)])


AnyRule = Annotated[SerializeAsAny[Rule], BeforeValidator(parse_rule)]
