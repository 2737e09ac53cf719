"""Rooms, lecturers, modules, courses, curricula, period groups and rules, which all work alike."""

from collections.abc import Sequence
from typing import Any

from django.http import Http404
from django.shortcuts import get_object_or_404
from django.urls import URLPattern, path
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework.request import Request
from rest_framework.response import Response

from planning.api.serializers import entries as serializers
from planning.api.serializers import rules
from planning.api.serializers.base import VersionQuery
from planning.api.serializers.terms import Conflict
from planning.api.views.base import SOURCE, ApiView
from planning.terms.data import records_of
from planning.terms.deleting import delete_entries
from planning.terms.models import Entry
from planning.terms.saving import add_entry, save_entry
from planning.terms.schema import Record
from planning.terms.storage.layout import KINDS
from timetable_site.accounts.access import checks_ownership, user_of

SERIALIZERS: dict[str, Any] = {
    "room": serializers.Room,
    "lecturer": serializers.Lecturer,
    "module": serializers.Module,
    "course": serializers.Course,
    "curriculum": serializers.Curriculum,
    "period_group": serializers.PeriodGroup,
    "rule": rules.any_rule,
}


@checks_ownership
class EntryView(ApiView):
    kind = ""

    def get_queryset(self) -> Any:
        return KINDS[self.kind].model.objects.filter(term__code=self.kwargs.get("code"))

    def shown(self, entries: Sequence[Entry]) -> Any:
        # The versions were read first: should a save come in between, the next one is refused rather than let through.
        records = records_of(self.term, self.kind, entries)
        found = [records[entry.pk] | {"version": entry.version} for entry in entries if entry.pk in records]
        return self.serialized(found)

    def serialized(self, records: list[Record]) -> Any:
        return self.get_serializer(records, many=True).data

    def answer(self, entry: Entry, status: int = 200) -> Response:
        if not (shown := self.shown([entry])):
            raise Http404
        return Response(shown[0], status=status)


class EntryList(EntryView):
    def get(self, request: Request, code: str) -> Response:
        return self.get_paginated_response(self.shown(self.paginate_queryset(self.get_queryset()) or []))

    def post(self, request: Request, code: str) -> Response:
        term, values = self.term, self.values()
        values.pop("version", None)
        return self.answer(add_entry(term, self.kind, values, user_of(request), source=SOURCE), status=201)


class EntryDetail(EntryView):
    def get_object(self) -> Entry:
        return get_object_or_404(self.get_queryset(), code=self.kwargs["id"])

    def get(self, request: Request, **_: str) -> Response:
        return self.answer(self.get_object())

    def patch(self, request: Request, **_: str) -> Response:
        """Keys that are left out keep their values. A list or a mapping is replaced whole."""
        entry, values = self.get_object(), self.values()
        version = values.pop("version", None)
        save_entry(entry, values, user_of(request), version=version, source=SOURCE)
        return self.answer(entry)

    def delete(self, request: Request, **_: str) -> Response:
        """Every mention of the entry goes with it."""
        entry, query = self.get_object(), VersionQuery(data=request.query_params)
        query.is_valid(raise_exception=True)
        version = query.validated_data.get("version")
        delete_entries(self.term, [entry], user_of(request), version=version, source=SOURCE)
        return Response(status=204)


class RuleView(EntryView):
    """Each rule has the serializer of its type."""

    def serialized(self, records: list[Record]) -> Any:
        return [rules.BY_TYPE[record["type"]](record).data for record in records]

    def values(self, serializer_class: Any = None) -> dict[str, Any]:
        name = super().values(rules.TypeOfRule).get("type") or self.get_object().type
        return super().values(rules.BY_TYPE[name])


def entry_routes(kind: str) -> list[URLPattern]:
    serializer, key = SERIALIZERS[kind], KINDS[kind].key
    name, address = KINDS[kind].model.__name__, key.replace("_", "-")
    base = RuleView if kind == "rule" else EntryView
    own = {"kind": kind, "serializer_class": None if kind == "rule" else serializer}
    listing: Any = extend_schema_view(
        get=extend_schema(responses=serializer(many=True), tags=[key]),
        post=extend_schema(request=serializer(), responses={201: serializer()}, tags=[key]),
    )(type(f"{name}List", (EntryList, base), own))
    detail: Any = extend_schema_view(
        get=extend_schema(responses=serializer(), tags=[key]),
        patch=extend_schema(request=serializer(), responses={200: serializer(), 409: Conflict}, tags=[key]),
        delete=extend_schema(parameters=[VersionQuery], responses={204: None, 409: Conflict}, tags=[key]),
    )(type(f"{name}Detail", (EntryDetail, base), own))
    # A code may have slashes in it.
    return [
        path(f"{address}/", listing.as_view(), name=key),
        path(f"{address}/<path:id>/", detail.as_view(), name=kind),
    ]
