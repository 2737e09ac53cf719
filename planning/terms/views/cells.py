"""Editing one value of an entry in its list. The list's script shows what this answers at the cell."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.utils.translation import gettext as _

from planning.terms.data import record_of
from planning.terms.forms.base import RecordForm
from planning.terms.schema import Record
from planning.terms.views.entries import EditEntry, EntryList
from planning.terms.views.listing import Column


class EditCell(EditEntry):
    """The entry's own form, cut down to one field, so the checks, the conflicts and the history are the same."""

    template_name = "terms/cell_form.html"

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if kwargs["field"] not in self.section.editable:
            raise Http404
        return super().dispatch(request, *args, **kwargs)

    def gone(self) -> HttpResponse:
        raise Http404

    def form(self, record: Record, data: Any = None) -> RecordForm:
        form = super().form(record, data)
        form.fields = {self.kwargs["field"]: form.fields[self.kwargs["field"]]}
        return form

    def save(self, values: Record, version: int) -> HttpResponse:
        new = self.store(values, version)
        listing, record = EntryList(request=self.request, kwargs=self.kwargs), record_of(self.entry)
        columns = {column.key: column for column in self.section.columns}
        cells = {key: listing.cell(columns.get(key, Column(key)), self.entry, record) for key in self.section.editable}
        return JsonResponse(
            {
                "cells": cells,
                "version": self.entry.version,
                "message": self.with_new(_("“%(code)s” was saved.") % {"code": self.entry}, new),
            }
        )
