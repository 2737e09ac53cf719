"""Meetings on their dates, the exceptions to them, and events."""

from datetime import date
from functools import cached_property
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext
from drf_spectacular.utils import extend_schema
from rest_framework.exceptions import NotFound, ValidationError
from rest_framework.generics import ListAPIView, RetrieveAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from planning.api.serializers import dates as serializers
from planning.api.views.base import ApiView
from planning.publishing.dated.changing import Alteration, change_meeting
from planning.publishing.dated.events import DateValues, EventValues, delete_event, save_event
from planning.publishing.dated.meeting import DatedMeeting, ids
from planning.publishing.dated.obstacles import InTheWay
from planning.publishing.dated.other_terms import lock_overlapping
from planning.publishing.dated.semester import Semester
from planning.publishing.models import Event
from timetable_site.accounts.access import checks_ownership, user_of


@extend_schema(tags=["dates"])
@checks_ownership
class DatesView(ApiView):
    lookup_field = "id"

    @cached_property
    def semester(self) -> Semester:
        return Semester(self.term)

    @cached_property
    def codes(self) -> serializers.Codes:
        return serializers.Codes(self.term)

    def get_serializer_context(self) -> dict[str, Any]:
        own = {"codes": self.codes, "semester": self.semester} if "code" in self.kwargs else {}
        return {**super().get_serializer_context(), **own}

    def consent(self, values: dict[str, Any]) -> dict[str, bool]:
        return {key: values[key] for key in ("despite_warnings", "notify") if key in values}

    def handle_exception(self, error: Exception) -> Response:
        if isinstance(error, InTheWay):
            texts = [obstacle.text for obstacle in error.obstacles]
            advice = [] if error.firm else [gettext("To go on in spite of this, send “despite_warnings”: true.")]
            error = ValidationError({"non_field_errors": texts + advice})
        return super().handle_exception(error)


@extend_schema(parameters=[serializers.MeetingQuery])
class MeetingList(DatesView, ListAPIView[Any]):
    """What takes place, in order of time. A moved meeting is listed once, where it now is."""

    serializer_class = serializers.Meeting

    def get_queryset(self) -> Any:
        query = serializers.MeetingQuery(data=self.request.query_params)
        query.is_valid(raise_exception=True)
        values = query.validated_data
        first, last = values.get("from", date.min), values.get("to", date.max)
        if last < first:
            raise ValidationError({"to": [gettext("The end must be after the start.")]})
        curriculum, lecturer, room = (
            self.codes.entries(kind, [values[kind]], kind)[0].pk if kind in values else None
            for kind in ("curriculum", "lecturer", "room")
        )

        def is_wanted(meeting: DatedMeeting) -> bool:
            return (
                (curriculum is None or curriculum in meeting.shown_to)
                and (lecturer is None or lecturer in ids(meeting.lecturers))
                and (room is None or room in ids(meeting.rooms))
            )

        return self.semester.meetings(first, last, is_wanted)


class ExceptionList(DatesView, ListAPIView[Any]):
    """The meetings that differ from the plan, as they now are."""

    serializer_class = serializers.ChangedMeeting

    def get_queryset(self) -> Any:
        return self.semester.changed_from()

    @extend_schema(request=serializers.NewException, responses={201: serializers.ChangedMeeting})
    def post(self, request: Request, code: str) -> Response:
        """Cancel or change one meeting. A clash is refused with 400, and the answer names what is in the way."""
        term, values = self.term, self.values(serializers.NewException)
        rooms = lecturers = None
        if "new_room" in values or "new_location" in values:
            rooms = self.codes.entries("room", list(filter(None, [values.get("new_room")])), "new_room")
        if "new_lecturers" in values:
            lecturers = self.codes.entries("lecturer", values["new_lecturers"], "new_lecturers")
        with transaction.atomic():
            lock_overlapping(term)
            alteration = Alteration(
                self._named(values).key,
                cancelled=values.get("cancelled"),
                new_date=values.get("new_date"),
                start=values.get("new_start"),
                end=values.get("new_end"),
                rooms=rooms,
                location=values.get("new_location", ""),
                lecturers=lecturers,
                note=values.get("note"),
            )
            meeting = change_meeting(term, alteration, user_of(request), **self.consent(values))
        return Response(self.get_serializer(meeting).data, status=201)

    def _named(self, values: dict[str, Any]) -> DatedMeeting:
        """A meeting that is held then comes first, then a cancelled one, and then one that has moved away."""
        day, semester = values["date"], self.semester
        here = semester.meetings(day, day)
        choices = [
            [(m, m) for m in here if not m.cancelled],
            [(m, m) for m in here if m.cancelled],
            [(m, m.original) for m in semester.changed_from(day, day)],
        ]
        for pairs in choices:
            found = [
                meeting
                for meeting, seen in pairs
                if (self.codes.course(meeting), seen.start) == (values["course"], values["start"])
                and ("room" not in values or values["room"] in self.codes.listed("room", seen.rooms))
            ]
            # Parallel meetings without a room cannot be told apart, so any of them will do.
            if len({meeting.rooms for meeting in found}) > 1:
                raise ValidationError({"room": [gettext("The course has several meetings then. Name the room.")]})
            if found:
                return found[0]
        text = gettext("The course “%(course)s” has no meeting on %(date)s at %(start)s.")
        raise ValidationError({"non_field_errors": [text % values]})


class ExceptionDetail(DatesView, RetrieveAPIView[Any]):
    serializer_class = serializers.ChangedMeeting

    def get_object(self) -> DatedMeeting:
        if not (meeting := self.semester.meeting_of(get_object_or_404(self.term.date_changes, pk=self.kwargs["id"]))):
            raise NotFound
        return meeting

    @extend_schema(responses={204: None})
    def delete(self, request: Request, code: str, id: int) -> Response:
        """Put the meeting back as it was planned. That is refused with 400 if something has taken its place."""
        change_meeting(self.term, Alteration(self.get_object().key, undo=True), user_of(request))
        return Response(status=204)


class EventView(DatesView):
    serializer_class = serializers.Event
    queryset = Event.objects.prefetch_related("dates")

    def get_queryset(self) -> QuerySet[Event]:
        return super().get_queryset().filter(term=self.term)


class EventList(EventView, ListAPIView[Event]):
    @extend_schema(request=serializers.NewEvent, responses={201: serializers.Event})
    def post(self, request: Request, code: str) -> Response:
        """Book an event. A clash is refused with 400, and the answer names what is in the way."""
        term, values, entries = self.term, self.values(serializers.NewEvent), self.codes.entries
        rooms = entries("room", list(filter(None, [values.get("room")])), "room")
        rooms += entries("room", values.get("rooms", []), "rooms")
        dates = [values, *values.get("more_dates", [])]
        event = EventValues(
            dates=[DateValues(d["date"], d["start"], d["end"], rooms, values.get("location", "")) for d in dates],
            lecturers=entries("lecturer", values.get("lecturers", []), "lecturers"),
            curricula=entries("curriculum", values.get("curricula", []), "curricula"),
            **{key: values[key] for key in ("name", "kind", "note", "confidential") if key in values},
        )
        saved = save_event(term, event, user_of(request), **self.consent(values))
        return Response(self.get_serializer(saved).data, status=201)


class EventDetail(EventView, RetrieveAPIView[Event]):
    @extend_schema(responses={204: None})
    def delete(self, request: Request, code: str, id: int) -> Response:
        delete_event(self.get_object(), user_of(request))
        return Response(status=204)
