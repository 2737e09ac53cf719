"""What the forms for a term's values and entries share."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django_stubs_ext import StrOrPromise

from planning.terms.data import read_settings
from planning.terms.forms.periods import WeekGrid
from planning.terms.labels import field_label
from planning.terms.models import CourseFeature, RoomFeature, Term
from planning.terms.schema import Record
from planning.terms.storage.layout import BLANK_FOR_NONE, KINDS

_NONE_IF_EMPTY = {*BLANK_FOR_NONE, "module", "followed_by"}


class Group(NamedTuple):
    """A card of fields. Names joined by spaces share a row. A folded card opens if any of its fields is in use."""

    title: StrOrPromise
    rows: tuple[str, ...]
    folded: bool = False


class RecordForm(forms.Form):
    """Its fields are named after the keys of a record, which is its `initial`."""

    KIND: ClassVar[str] = "term"
    layout: ClassVar[tuple[Group, ...]] = ()
    defaults: ClassVar[Record] = {}
    """For a new entry, and for a field that is left empty."""

    template_name = "terms/record_form.html"

    def __init__(self, term: Term, data: Any = None, *, record: Record) -> None:
        super().__init__(data, initial=self.defaults | record)
        self.term = term
        self.fields |= self.term_fields()
        for name, field in self.fields.items():
            field.label = field.label or field_label(self.KIND, name)

    def term_fields(self) -> dict[str, forms.Field]:
        """The fields that depend on the term, as on its grid."""
        return {}

    def values(self) -> Record:
        values = {
            name: self.defaults.get(name) if value is None else value for name, value in self.cleaned_data.items()
        }
        return values | {name: values[name] or None for name in _NONE_IF_EMPTY & values.keys()}

    def refuse(self, error: ValidationError) -> None:
        errors = error.error_dict if hasattr(error, "error_dict") else {"": error.error_list}
        for name, messages in errors.items():
            self.add_error(name if name in self.fields else None, ValidationError(messages))

    @cached_property
    def grid(self) -> WeekGrid:
        return WeekGrid.of(read_settings(self.term))

    def groups(self) -> Iterator[tuple[Group, list[list[forms.BoundField]], bool]]:
        for group in self.layout:
            rows = [[self[name] for name in row.split()] for row in group.rows]
            yield group, rows, any(self._in_use(field) for row in rows for field in row)

    def suggestions(self) -> dict[str, list[tuple[str, str]]]:
        """The content of each <datalist> that a field refers to: codes with their names."""
        wanted = {field.widget.attrs.get("list") for field in self.fields.values()} - {None}
        return {name: self._suggestions(name.removesuffix("-list")) for name in wanted}

    def _suggestions(self, source: str) -> list[tuple[str, str]]:
        if source in KINDS:
            return list(KINDS[source].model.objects.filter(term=self.term).values_list("code", "name"))
        words: list[QuerySet[Any, Any]] = [self.term.rooms.exclude(site="").values_list("site", flat=True)]
        if source == "feature":
            offered = RoomFeature.objects.filter(room__term=self.term)
            needed = CourseFeature.objects.filter(course__term=self.term)
            words = [rows.values_list("name", flat=True) for rows in (offered, needed)]
        return [(word, "") for word in sorted({word for query in words for word in query})]

    def _in_use(self, field: forms.BoundField) -> bool:
        value = field.value()
        if field.errors or field.name in self.defaults:
            return bool(field.errors) or field.field.has_changed(self.defaults[field.name], value)
        return value is not False and value not in field.field.empty_values
