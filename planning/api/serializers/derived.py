"""Serializers whose fields come from a record's descriptions, much as a ModelSerializer's come from a model."""

from collections.abc import Mapping
from datetime import date
from typing import Any, ClassVar

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.fields import Field

from optimizer import limits
from optimizer.descriptions import ALL, Description
from planning.api.serializers import base as f
from planning.api.serializers.base import Day, Strict, Text

AnyField = Field[Any, Any, Any, Any]


class RecordSerializer(Strict):
    """A field that the class declares takes the place of the one that would be made."""

    descriptions: ClassVar[Mapping[str, Description]]

    def get_fields(self) -> dict[str, AnyField]:
        declared = super().get_fields()
        return {name: declared.get(name) or api_field(field) for name, field in self.descriptions.items()} | declared


@extend_schema_field({"oneOf": [{"type": "array", "items": {"type": "string"}}, {"type": "string", "enum": [ALL]}]})
class CodesOrAll(serializers.ListField):
    def to_internal_value(self, data: Any) -> Any:
        return ALL if data == ALL else super().to_internal_value(data)

    def to_representation(self, data: Any) -> Any:
        return ALL if data == ALL else super().to_representation(data)


def api_field(field: Description) -> AnyField:
    options: dict[str, Any] = {"required": field.required, "help_text": _help(field)}
    if field.shape == "single":
        return _single(field, allow_null=field.nullable, **options)
    if field.shape == "mapping":
        return serializers.DictField(child=_single(field), **options)
    if field.allows_all:
        return CodesOrAll(child=Text(), max_length=limits.COURSES, **options)
    return f.many(_single(field), **options)


def _single(field: Description, **options: Any) -> AnyField:
    if field.choices:
        return serializers.ChoiceField(field.choices, **options)
    if field.value_type is bool:
        return serializers.BooleanField(**options)
    if field.value_type is int:
        return f.whole(min_value=field.minimum or 0, **options)
    if field.value_type is float:
        return f.amount(**options)
    if field.value_type is date:
        return Day(**options)
    if field.value_type is str:
        return Text(allow_blank=field.default == "", **options)
    raise TypeError(f"The serializer must declare a field for “{field.name}”.")


def _help(field: Description) -> str:
    sentences = [f"{field.label}.", str(field.help or "")]
    if field.refers == "period":
        sentences.append('Periods are written as in "Tue 10:00".')
    if field.refers == "slot":
        sentences.append('Slots are named by their starts, as in "10:00".')
    return " ".join(filter(None, sentences))
