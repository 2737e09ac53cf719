"""A term's entries. The keys are those of an instance file."""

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


class Course(Named):
    descriptions = FIELDS["course"]


class Curriculum(Named):
    descriptions = FIELDS["curriculum"]


class PeriodGroup(RecordSerializer):
    descriptions = FIELDS["period_group"]

    version = f.version()
