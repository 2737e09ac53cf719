"""Serializers state names and types. Whether the values make a valid term is decided where they are saved."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext
from rest_framework import serializers
from rest_framework.fields import Field

from optimizer import limits
from optimizer.formats.decoding import shown

LARGEST_NUMBER = 2**31 - 1


class Strict(serializers.Serializer[Any]):
    """Refuses unknown keys, which are most often misspelt ones. Read-only keys may be sent back, and are ignored."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping) and (unknown := [shown(key) for key in data if key not in self.fields]):
            message = gettext("The key “%(key)s” is unknown.")
            raise serializers.ValidationError({key: [message % {"key": key}] for key in unknown[:20]})
        return super().to_internal_value(data)


class Text(serializers.CharField):
    """Refuses numbers, in which the code 1.10 would already have become 1.1."""

    def to_internal_value(self, data: Any) -> str:
        if not isinstance(data, str):
            self.fail("invalid")
        return super().to_internal_value(data)


class Day(serializers.DateField):
    def to_internal_value(self, value: Any) -> Any:
        return super().to_internal_value(value).isoformat()


def text(help_text: str | None = None) -> Text:
    return Text(required=False, allow_blank=True, help_text=help_text)


def many(child: Field[Any, Any, Any, Any], help_text: str | None = None, **options: Any) -> serializers.ListField:
    options = {"required": False, "max_length": limits.COURSES} | options
    return serializers.ListField(child=child, help_text=help_text, **options)


def codes(help_text: str | None = None) -> serializers.ListField:
    return many(Text(), help_text)


def whole(help_text: str | None = None, **options: Any) -> serializers.IntegerField:
    options = {"required": False, "min_value": 0, "max_value": limits.NUMBER} | options
    return serializers.IntegerField(help_text=help_text, **options)


def amount(help_text: str | None = None, **options: Any) -> serializers.FloatField:
    options = {"required": False, "min_value": 0, "max_value": limits.NUMBER} | options
    return serializers.FloatField(help_text=help_text, **options)


def flag(help_text: str | None = None) -> serializers.BooleanField:
    return serializers.BooleanField(required=False, help_text=help_text)


def version() -> serializers.IntegerField:
    help_text = "Send back the one you read, and the change is refused with 409 if somebody else has saved since."
    return whole(help_text, max_value=LARGEST_NUMBER)


class VersionQuery(serializers.Serializer[Any]):
    version = version()


class Refusal(Strict):
    detail = Text()
