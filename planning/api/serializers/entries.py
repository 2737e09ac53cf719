"""A term's entries. The keys are those of an instance file."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from optimizer import limits
from planning.api.serializers import base as f
from planning.api.serializers.base import Text
from planning.api.serializers.derived import RecordSerializer
from planning.terms.labels import FIELDS


class Named(RecordSerializer):
    id = Text(help_text="The code. Changing it renames the entry, and whatever refers to it follows.")
    version = f.version()


class Room(Named):
    descriptions = FIELDS["room"]


class Lecturer(Named):
    descriptions = FIELDS["lecturer"]


class Module(Named):
    descriptions = FIELDS["module"]


@extend_schema_field(
    {"oneOf": [{"type": "string", "enum": ["A", "B"]}, {"type": "array", "items": {"type": "integer", "minimum": 1}}]}
)
class Weeks(serializers.ListField):
    def to_internal_value(self, data: Any) -> Any:
        return data or None if isinstance(data, str) else super().to_internal_value(data)

    def to_representation(self, data: Any) -> Any:
        return data


class Course(Named):
    descriptions = FIELDS["course"]

    weeks = Weeks(
        child=f.whole(min_value=1),
        max_length=limits.TEACHING_WEEKS,
        required=False,
        allow_null=True,
        help_text='"A", "B", or a list of teaching weeks counted from 1. With null, the course runs every week.',
    )


class Curriculum(Named):
    descriptions = FIELDS["curriculum"]


class PeriodGroup(RecordSerializer):
    descriptions = FIELDS["period_group"]

    version = f.version()
