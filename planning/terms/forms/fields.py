"""Fields for codes, numbers and short tables. Saving, not the field, checks that a code exists."""

from itertools import zip_longest
from typing import Any, NamedTuple

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from optimizer import limits
from optimizer.descriptions import ALL
from planning.terms.forms.periods import WeekGrid


def code_field(suggest: str = "", **options: Any) -> forms.CharField:
    """`suggest` is a kind of entry, or the name of a field that holds words, such as "site"."""
    attrs = {"autocomplete": "off"} | ({"list": f"{suggest}-list"} if suggest else {})
    return forms.CharField(max_length=limits.ID_LENGTH, widget=forms.TextInput(attrs), **options)


def name_field(**options: Any) -> forms.CharField:
    return forms.CharField(max_length=limits.NAME_LENGTH, required=False, **options)


def count_field(least: int = 0, most: int = limits.NUMBER, **options: Any) -> forms.IntegerField:
    return forms.IntegerField(min_value=least, max_value=most, **{"required": False, **options})


def date_field(**options: Any) -> forms.DateField:
    return forms.DateField(widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"), **options)


class AmountField(forms.FloatField):
    def __init__(self, **options: Any) -> None:
        super().__init__(min_value=0, max_value=limits.NUMBER, **{"required": False, **options})

    def prepare_value(self, value: Any) -> Any:
        return int(value) if isinstance(value, float) and value.is_integer() else value


class _Scripted(forms.Widget):
    class Media:
        css = {"all": ["terms/week-grid.css"]}
        js = [forms.Script("terms/list-fields.js", defer=True)]

    def format_value(self, value: Any) -> Any:
        return value


class CodesInput(_Scripted):
    """A text box with suggestions, and a chip for each code chosen. A code left in the box counts as chosen."""

    template_name = "terms/widgets/codes.html"
    weighted = False
    everybody: StrOrPromise = ""

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
        if self.everybody and f"{name}_all" in data:
            return ALL
        weights = data.getlist(f"{name}_weight")
        chosen = {code.strip(): weight for code, weight in zip_longest(data.getlist(name), weights) if code}
        chosen = {code: weight or "1" for code, weight in chosen.items() if code}
        return chosen if self.weighted else list(chosen)

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        codes = () if value == ALL else value or ()
        chips = codes.items() if isinstance(codes, dict) else [(code, None) for code in codes]
        own = {"chips": chips, "weighted": self.weighted, "everybody": self.everybody, "all": value == ALL}
        return super().get_context(name, value, attrs) | own


class CodesField(forms.Field):
    """A list of codes, or if `weighted` a whole number for each code.

    With `everybody`, a checkbox of that label gives the value "all" instead.
    """

    def __init__(self, suggest: str, *, weighted: bool = False, everybody: StrOrPromise = "", **options: Any) -> None:
        widget = CodesInput({"list": f"{suggest}-list"})
        widget.weighted, widget.everybody = weighted, everybody
        super().__init__(widget=widget, required=False, **options)

    def to_python(self, value: Any) -> Any:
        if isinstance(value, dict):
            return {code: _cell(count_field(1), weight, code) for code, weight in value.items()}
        return value or []


class Cell(NamedTuple):
    key: str
    label: StrOrPromise
    field: forms.Field


class RowsInput(_Scripted):
    template_name = "terms/widgets/rows.html"
    use_fieldset = True

    def __init__(self, cells: tuple[Cell, ...]) -> None:
        super().__init__()
        self.cells = cells

    def value_from_datadict(self, data: Any, files: Any, name: str) -> list[dict[str, str]]:
        rows = zip_longest(*(data.getlist(f"{name}_{cell.key}") for cell in self.cells), fillvalue="")
        return [{cell.key: text for cell, text in zip(self.cells, row, strict=True)} for row in rows if any(row)]

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        table: list[dict[str, Any]] = [*(value or ()), {}]
        rows = [
            [
                cell.field.widget.render(f"{name}_{cell.key}", row.get(cell.key), {"aria-label": cell.label})
                for cell in self.cells
            ]
            for row in table
        ]
        return super().get_context(name, value, attrs) | {"cells": self.cells, "rows": rows}


class RowsField(forms.Field):
    """A short table that rows can be added to. Empty rows are ignored."""

    def __init__(self, *cells: Cell, **options: Any) -> None:
        self.cells = cells
        super().__init__(widget=RowsInput(cells), **{"required": False, **options})

    def to_python(self, value: Any) -> list[dict[str, Any]]:
        return [
            {
                cell.key: _cell(
                    cell.field, row[cell.key], _("Row %(row)s, “%(column)s”") % {"row": i, "column": cell.label}
                )
                for cell in self.cells
            }
            for i, row in enumerate(value or (), 1)
        ]


class AmountsInput(_Scripted):
    template_name = "terms/widgets/amounts.html"
    use_fieldset = True

    def __init__(self, grid: WeekGrid) -> None:
        super().__init__()
        self.grid = grid

    def value_from_datadict(self, data: Any, files: Any, name: str) -> dict[str, str]:
        prefix = f"{name}:"
        return {key.removeprefix(prefix): text for key, text in data.items() if key.startswith(prefix) and text}

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        shown = {label: str(AmountField().prepare_value(amount)) for label, amount in (value or {}).items()}
        rows = [(slot, [(label, shown.get(label, "")) for label in labels]) for slot, labels in self.grid.rows]
        return super().get_context(name, value, attrs) | {"days": self.grid.days, "rows": rows}


class AmountsField(forms.Field):
    """A number for any period of the week grid."""

    def __init__(self, grid: WeekGrid, **options: Any) -> None:
        super().__init__(widget=AmountsInput(grid), required=False, **options)

    def to_python(self, value: Any) -> dict[str, float]:
        return {label: _cell(AmountField(required=True), text, label) for label, text in (value or {}).items()}


def _cell(field: forms.Field, text: str, place: str) -> Any:
    try:
        return field.clean(text)
    except ValidationError as error:
        raise ValidationError(f"{place}: {' '.join(error.messages)}") from None
