"""A serializer for each type of rule, made from its class."""

from typing import Any

from drf_spectacular.utils import PolymorphicProxySerializer
from rest_framework import serializers

from optimizer.descriptions import described
from optimizer.rules import RULE_TYPES
from planning.api.serializers.entries import Named


def _serializer(name: str) -> Any:
    rule_type = RULE_TYPES[name]
    own = {"descriptions": described(rule_type)}
    return type(f"{rule_type.__name__}Rule", (Named,), own | {"__doc__": f"{rule_type.title}. {rule_type.explanation}"})


BY_TYPE = {name: _serializer(name) for name in RULE_TYPES}


class TypeOfRule(serializers.Serializer[Any]):
    """Is read first, because the type decides which other keys there are."""

    type = serializers.ChoiceField(list(RULE_TYPES))


def any_rule(*, many: bool = False) -> PolymorphicProxySerializer:
    """Stands for all the types in the schema."""
    return PolymorphicProxySerializer("Rule", BY_TYPE, resource_type_field_name="type", many=many)
