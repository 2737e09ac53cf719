"""A term's own values, its history, and what an import or a check reports."""

from rest_framework import serializers as s

from planning.api.serializers import base as f
from planning.api.serializers.base import Day, Strict, Text
from planning.api.serializers.derived import RecordSerializer
from planning.terms.labels import FIELDS


class Slot(Strict):
    start = Text()
    end = Text()


class Holiday(Strict):
    name = f.text()
    starts_on = Day()
    ends_on = Day()


class WeekCorrection(Strict):
    date = Day()
    week = Text(help_text="A or B: what the week with this date is. The alternation goes on from there.")


class DaySwap(Strict):
    date = Day()
    follows = Text(help_text="The weekday whose timetable is taught on this date, from monday to sunday.")


class TermSummary(Strict):
    code = Text(help_text="Cannot be changed.")
    name = f.text()
    starts_on = Day(required=False, allow_null=True)
    ends_on = Day(required=False, allow_null=True)
    revision = s.IntegerField(read_only=True, help_text="Rises with every change to anything in the term.")


class Term(RecordSerializer, TermSummary):
    descriptions = FIELDS["term"]

    version = f.version()
    days = f.codes()
    slots = f.many(Slot())
    weights = s.DictField(child=f.amount(), required=False, help_text="By criterion. Others have their default.")
    holidays = f.many(Holiday())
    week_corrections = f.many(WeekCorrection())
    day_swaps = f.many(DaySwap())


class Change(Strict):
    action = Text(help_text="add, change or remove")
    kind = Text(help_text="term, room, lecturer, module, course, curriculum, period_group or rule")
    code = Text()
    values = s.DictField(child=s.ListField(), help_text="The old and the new value of each key.")


class StoredChange(Change):
    revision = s.IntegerField()
    at = s.DateTimeField()
    user = Text(source="user.email", allow_null=True)
    source = Text()  # type: ignore[assignment]


class Conflict(f.Refusal):
    changes = StoredChange(many=True, help_text="What the others have done, oldest first.")


class Check(Strict):
    errors = s.ListField(child=Text(), help_text="Each rules out a timetable.")  # type: ignore[assignment]
    warnings = s.ListField(child=Text())


class Upload(Strict):
    file = s.ListField(child=s.FileField(allow_empty_file=True), allow_empty=False)
    preview = f.flag("Store nothing.")
    remove = f.flag("Also remove what a sheet does not list.")
    skip_unsupported = f.flag("Go on without those hard constraints of a FET file that no rule can express.")
    revision = f.whole(
        "That of a preview. If the term has changed since, the answer is 409.", max_value=f.LARGEST_NUMBER
    )


class ImportReport(Strict):
    revision = s.IntegerField()
    changes = Change(many=True)
    undone = StoredChange(many=True, help_text="Edits that were made after the files were exported, and are lost.")
    notes = s.ListField(child=Text())
