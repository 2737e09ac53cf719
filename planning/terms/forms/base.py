"""What the forms for a term's values and entries share."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from optimizer.descriptions import Description
from planning.terms.forms.derived import form_field
from planning.terms.forms.names import Directory
from planning.terms.forms.periods import WeekGrid
from planning.terms.labels import FIELDS
from planning.terms.models import Term
from planning.terms.schema import Record
from planning.terms.storage.layout import KINDS
from planning.terms.storage.reading import read_grid
from planning.terms.wording import translated


class Group(NamedTuple):
    """A card of fields. Names joined by spaces share a row. A folded card opens if any of its fields is in use."""

    title: StrOrPromise
    rows: tuple[str, ...]
    folded: bool = False


class RecordForm(forms.Form):
    """Its fields are named after the keys of a record, which is its `initial`.

    As in a ModelForm, a field that the class does not declare is made from the record's description of it. Labels and
    help come from there too.
    """

    KIND: ClassVar[str] = "term"
    layout: tuple[Group, ...] = ()
    """An entry's fields that are not placed here come last, in a folded card."""
    repeated: ClassVar[tuple[str, ...]] = ()
    """The fields whose values “Save and add another” keeps."""

    template_name = "terms/record_form.html"

    def __init__(self, term: Term, data: Any = None, *, record: Record) -> None:
        super().__init__(data, initial=self.defaults | record)
        self.term, self.directory = term, Directory(term)
        self.fields |= self.term_fields()
        for name, description in self.descriptions.items():
            if name not in self.fields:
                self.fields[name] = form_field(description, self.grid)
            field = self.fields[name]
            field.label = field.label or translated(description.label)
            if description.help and not field.help_text:
                field.help_text = translated(description.help)
        if (department := self.fields.get("department")) and len(getattr(department, "choices", ())) == 1:
            department.widget = forms.HiddenInput()

    @cached_property
    def descriptions(self) -> dict[str, Description]:
        """A form for an entry has all of its fields. The term's own are spread over several forms."""
        if self.KIND != "term":
            return FIELDS[self.KIND]
        return {name: field for name, field in FIELDS["term"].items() if name in self._placed()}

    @cached_property
    def defaults(self) -> Record:
        """The values for a new entry, and for a field that is left empty."""
        fields = self.descriptions.values()
        return {field.name: field.default for field in fields if field.shape == "single" and field.default is not None}

    def term_fields(self) -> dict[str, forms.Field]:
        """The class's own fields that depend on the term, as on its grid."""
        return {}

    def offer_code(self) -> None:
        """A new entry needs no code if it has a name."""
        if (code := self.fields.get("id")) and code.required:
            code.required, code.help_text = False, _("If you leave it empty, one is made from the name.")
        if "name" in self.fields and self.KIND != "rule" and not self.is_bound:
            self.fields["name"].widget.attrs["autofocus"] = True

    def clean(self) -> None:
        if self.KIND != "rule" and self.cleaned_data.get("id") == self.cleaned_data.get("name") == "":
            self.add_error("name", _("Enter a name, or at least a code."))

    def values(self) -> Record:
        return {name: self.defaults.get(name) if value is None else value for name, value in self.cleaned_data.items()}

    def refuse(self, error: ValidationError) -> None:
        errors = error.error_dict if hasattr(error, "error_dict") else {"": error.error_list}
        for name, messages in errors.items():
            self.add_error(name if name in self.fields else None, ValidationError(messages))

    @cached_property
    def grid(self) -> WeekGrid:
        return WeekGrid.of(read_grid(self.term))

    def groups(self) -> Iterator[tuple[Group, list[list[forms.BoundField]], bool]]:
        others = tuple(field.name for field in self.visible_fields() if field.name not in self._placed())
        more = [Group(_("More"), others, folded=True)] if others else []
        for group in (*self.layout, *more):
            rows = [[self[name] for name in row.split() if not self[name].is_hidden] for row in group.rows]
            yield group, rows, any(self._in_use(field) for row in rows for field in row)

    def suggestions(self) -> dict[str, list[tuple[str, str]]]:
        """The content of each <datalist> that a field refers to: codes with their names."""
        wanted = {field.widget.attrs.get("list") for field in self.fields.values()} - {None}
        return {name: self._suggestions(name.removesuffix("-list")) for name in wanted}

    def _suggestions(self, source: str) -> list[tuple[str, str]]:
        if source in KINDS:
            return list(KINDS[source].model.objects.filter(term=self.term).values_list("code", "name"))
        words: set[str] = set()
        for name, kind in KINDS.items():
            if name != "rule" and source in FIELDS[name]:
                column = source if FIELDS[name][source].shape == "single" else f"{source}__name"
                words.update(kind.model.objects.filter(term=self.term).values_list(column, flat=True))
        return [(word, "") for word in sorted(filter(None, words))]

    def _placed(self) -> list[str]:
        return [name for group in self.layout for row in group.rows for name in row.split()]

    def _in_use(self, field: forms.BoundField) -> bool:
        value = field.value()
        if field.errors:
            return True
        if field.name in self.defaults:
            return field.field.has_changed(self.defaults[field.name], value)
        return value is not False and value not in field.field.empty_values
