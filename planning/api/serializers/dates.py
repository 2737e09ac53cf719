"""Meetings on their dates, the exceptions to them, and events."""

from typing import Any

from django.utils.translation import gettext, gettext_lazy
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers as s

from optimizer import limits
from optimizer.formats.decoding import shown
from planning.api.serializers import base as f
from planning.api.serializers.base import Strict, Text
from planning.publishing import models
from planning.publishing.dated.events import MOST_DATES
from planning.publishing.dated.meeting import DatedMeeting, Ref, refs
from planning.terms.models import Term
from planning.terms.storage.layout import KINDS

MOST_NAMED = 500
"""The longest list of rooms, lecturers or curricula in a request."""


class Codes:
    """Translates between primary keys and the codes of today. A deleted entry keeps the code that it had."""

    def __init__(self, term: Term) -> None:
        self.term = term
        self._codes: dict[str, dict[int, str]] = {}

    def of(self, kind: str) -> dict[int, str]:
        if kind not in self._codes:
            self._codes[kind] = dict(KINDS[kind].model.objects.filter(term=self.term).values_list("pk", "code"))
        return self._codes[kind]

    def listed(self, kind: str, own: tuple[Ref, ...]) -> list[str]:
        return [self.of(kind).get(ref.id, ref.code) for ref in own]

    def course(self, meeting: DatedMeeting) -> str | None:
        return self.of("course").get(meeting.weekly.course_id, meeting.weekly.course.id) if meeting.weekly else None

    def entries(self, kind: str, codes: list[str], key: str) -> list[Any]:
        """Return the term's entries with these codes. `key` is where the request has them."""
        found = {row.code: row for row in KINDS[kind].model.objects.filter(term=self.term, code__in=codes)}
        if unknown := [code for code in codes if code not in found]:
            text = gettext("The term has nothing with the code “%(code)s” here.")
            raise s.ValidationError({key: [text % {"code": shown(code)} for code in unknown[:20]]})
        return [found[code] for code in codes]


def time(help_text: str = "HH:MM", **options: Any) -> s.RegexField:
    errors = {"invalid": gettext_lazy("Enter a time such as 08:15.")}
    return s.RegexField(
        r"^(([01][0-9]|2[0-3]):[0-5][0-9]|24:00)$", help_text=help_text, error_messages=errors, **options
    )


def note() -> Text:
    return Text(required=False, allow_blank=True, max_length=models.NOTE_LENGTH, help_text="It is public.")


def place(help_text: str) -> Text:
    return Text(required=False, allow_blank=True, max_length=limits.NAME_LENGTH, help_text=help_text)


class Planned(Strict):
    date = s.DateField()
    start = Text()


class Meeting(Strict):
    """The context has `codes`."""

    course = s.SerializerMethodField(help_text="Its code. Null for an event.")
    event = s.SerializerMethodField(help_text="Its name. Null for a meeting of a course.")
    event_id = s.IntegerField(source="event.pk", allow_null=True, default=None)
    title = Text(help_text="As readers see it.")
    date = s.DateField()
    start = Text()
    end = Text()
    room = s.SerializerMethodField(help_text="The code of its room, or of the first if it has several.")
    rooms = s.SerializerMethodField()
    location = Text(help_text="Where it is if it has no room.")
    lecturers = s.SerializerMethodField()
    cancelled = s.BooleanField()
    note = Text()
    exception = s.IntegerField(source="change.pk", allow_null=True, default=None, help_text="Its id, if it has one.")
    planned = Planned(allow_null=True, help_text="When the version has it, if it has an exception.")
    version = s.IntegerField(source="version.number", allow_null=True, default=None)

    def get_course(self, meeting: DatedMeeting) -> str | None:
        return self.context["codes"].course(meeting)

    def get_event(self, meeting: DatedMeeting) -> str | None:
        return meeting.event.name if meeting.event else None

    def get_room(self, meeting: DatedMeeting) -> str | None:
        return next(iter(self.get_rooms(meeting)), None)

    def get_rooms(self, meeting: DatedMeeting) -> list[str]:
        return self.context["codes"].listed("room", meeting.rooms)

    def get_lecturers(self, meeting: DatedMeeting) -> list[str]:
        return self.context["codes"].listed("lecturer", meeting.lecturers)


class MeetingQuery(s.Serializer[Any]):
    to = s.DateField(required=False, help_text="The last date.")
    curriculum = Text(required=False)
    lecturer = Text(required=False)
    room = Text(required=False)

    def get_fields(self) -> dict[str, Any]:
        return {"from": s.DateField(required=False, help_text="The first date.")} | super().get_fields()


class Consent(Strict):
    despite_warnings = f.flag("Go on despite too few seats, a holiday, a weekly blocked period or another term's use.")
    notify = f.flag("Whether lecturers get a mail. They do by default.")


class NewException(Consent):
    course = Text()
    date = s.DateField(help_text="With `start`: where the meeting is now, or where it was planned.")
    start = time()
    room = Text(required=False, help_text="Only needed if the course has several meetings at that time.")
    cancelled = f.flag()
    new_date = s.DateField(required=False)
    new_start = time(required=False)
    new_end = time("By default it lasts as long as before.", required=False)
    new_room = Text(required=False, allow_null=True, help_text="Null for no room.")
    new_location = place("Where it is instead of a room.")
    new_lecturers = f.many(Text(), max_length=MOST_NAMED)
    note = note()

    def validate(self, values: Any) -> Any:
        new = [key for key in values if key.startswith("new_")]
        if values.get("cancelled") and new:
            raise s.ValidationError({new[0]: gettext("A meeting is either cancelled or changed, not both.")})
        if not (new or "cancelled" in values or "note" in values):
            raise s.ValidationError(gettext("Say what is to change: cancel it, or give a new date, room or lecturers."))
        return values


class ChangedMeeting(Meeting):
    id = s.IntegerField(source="change.pk", allow_null=True, default=None, help_text="Null if it is as planned again.")


class NewEventDate(Strict):
    date = s.DateField()
    start = time()
    end = time()


class NewEvent(Consent, NewEventDate):
    name = Text(max_length=limits.NAME_LENGTH)
    kind = Text(required=False, help_text=", ".join(models.Event.Kind.values))
    room = Text(required=False, allow_null=True)
    rooms = f.many(Text(), "Further rooms.", max_length=MOST_NAMED)
    location = place("Where it is if it has no room.")
    lecturers = f.many(Text(), max_length=MOST_NAMED)
    curricula = f.many(Text(), max_length=MOST_NAMED)
    more_dates = f.many(NewEventDate(), "Further dates, in the same rooms.", max_length=MOST_DATES - 1)
    note = note()
    confidential = f.flag("Readers see neither its name nor its note.")


class Event(Strict):
    """The context has `codes` and `semester`."""

    id = s.IntegerField()
    name = Text()
    kind = Text()
    note = Text()
    confidential = s.BooleanField()
    lecturers = s.SerializerMethodField()
    curricula = s.SerializerMethodField()
    meetings = s.SerializerMethodField()

    def get_lecturers(self, event: models.Event) -> list[str]:
        return self.context["codes"].listed("lecturer", refs(event.lecturers))

    def get_curricula(self, event: models.Event) -> list[str]:
        return self.context["codes"].listed("curriculum", refs(event.curricula))

    @extend_schema_field(Meeting(many=True))
    def get_meetings(self, event: models.Event) -> Any:
        meetings = [self.context["semester"].meeting_at(row) for row in event.dates.all()]
        return Meeting(meetings, many=True, context=self.context).data
