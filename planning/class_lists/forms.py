"""The form that takes a class list, and the one on its preview."""

from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from planning.class_lists.fields import FIELDS, Columns
from planning.class_lists.importing import Choices
from planning.class_lists.table import ListTable
from planning.terms.forms.fields import date_field, name_field
from planning.terms.forms.term import term_code_field

EXAMPLES = 3
MOST_FILTER_VALUES = 60
ANSWER = "answer-"
"""The names of the controls for the questions begin with this. The questions depend on the other choices."""


class UploadForm(forms.Form):
    file = forms.FileField(
        label=_("Class list"),
        allow_empty_file=True,  # the reader's refusal says what is wrong
        help_text=_("A CSV file or a workbook (.xlsx, .ods, .xls), with any columns and in any order."),
    )


class ColumnChoice(NamedTuple):
    header: str
    examples: list[str]
    field: forms.BoundField


class ChoicesForm(forms.Form):
    code = term_code_field(help_text=_("Such as “2026-winter”."))
    name = name_field()
    first = date_field(label=_("Dates from"), required=False)
    last = date_field(label=_("Dates until"), required=False)
    only = forms.ChoiceField(label=_("Read only the rows with"), required=False)

    def __init__(self, table: ListTable, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.table = table
        self.fields["name"].label = _("Name")
        self.counts = [Counter(cell.text for cell in table.column(at) if cell) for at in range(len(table.headers))]
        fields = [("", _("Not used")), *((name, field.label) for name, field in FIELDS.items())]
        for at, header in enumerate(table.headers):
            self.fields[f"column-{at}"] = forms.ChoiceField(label=header, choices=fields, required=False)
        self.filters = {
            f"{at}-{index}": (at, value)
            for at, counts in enumerate(self.counts)
            if 1 < len(counts) <= MOST_FILTER_VALUES
            for index, value in enumerate(sorted(counts))
        }
        options: dict[str, list[tuple[str, str]]] = {}
        for key, (at, value) in self.filters.items():
            options.setdefault(table.headers[at], []).append((key, f"{table.headers[at]}: {value[:60]}"))
        self.fields["only"].choices = [("", gettext("Any value")), *options.items()]  # type: ignore[attr-defined]
        for name, field in self.fields.items():
            if name == "only" or name.startswith("column-"):
                field.widget.attrs["data-refresh"] = True

    @staticmethod
    def data_for(columns: Columns, code: str) -> dict[str, str]:
        return {"code": code} | {f"column-{at}": field for field, positions in columns.items() for at in positions}

    def column_choices(self) -> Iterator[ColumnChoice]:
        for at, header in enumerate(self.table.headers):
            yield ColumnChoice(header, list(self.counts[at])[:EXAMPLES], self[f"column-{at}"])

    def choices(self) -> Choices:
        """Return what has been chosen. A fault in the term's code does not keep the list from being read."""
        self.is_valid()
        data = self.cleaned_data
        columns: Columns = {}
        for at in range(len(self.table.headers)):
            if field := data.get(f"column-{at}"):
                columns.setdefault(field, []).append(at)
        only = {at: [value] for at, value in filter(None, [self.filters.get(data.get("only", ""))])}
        answers = {key.removeprefix(ANSWER): self.data[key] for key in self.data if key.startswith(ANSWER)}
        return Choices(columns, only, answers, data.get("first"), data.get("last"))
