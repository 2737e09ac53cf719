"""Picking periods on a week grid."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from django import forms
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from optimizer.grid import period_label
from planning.terms.schema import Data


@dataclass(frozen=True)
class WeekGrid:
    days: list[str]
    slots: list[dict[str, str]]
    closed: Collection[str] = ()

    @classmethod
    def of(cls, data: Data) -> "WeekGrid":
        """From `term_data(term)`, `read_settings(term)` or `read_grid(term)`."""
        return cls(data["days"], data["slots"], data["closed"])

    @property
    def rows(self) -> list[tuple[dict[str, str], list[str]]]:
        return [(slot, [period_label(day, slot["start"]) for day in self.days]) for slot in self.slots]

    @property
    def periods(self) -> list[str]:
        return [period_label(day, slot["start"]) for day in self.days for slot in self.slots]


class PeriodPicker(forms.CheckboxSelectMultiple):
    """A checkbox per period, so that it works without its script too."""

    template_name = "terms/widgets/period_picker.html"

    class Media:
        css = {"all": ["terms/week-grid.css"]}
        js = [forms.Script("terms/period-picker.js", defer=True)]

    def __init__(self, grid: WeekGrid, tone: str, notes: Mapping[str, StrOrPromise]) -> None:
        super().__init__()
        self.grid, self.tone, self.notes = grid, tone, notes

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        chosen, closed = set(value or ()), set(self.grid.closed)
        rows = [
            (slot, [(label, label in chosen, label in closed, self.notes.get(label)) for label in labels])
            for slot, labels in self.grid.rows
        ]
        return {"name": name, "attrs": attrs or {}, "days": self.grid.days, "rows": rows, "tone": self.tone}


class PeriodsField(forms.MultipleChoiceField):
    """Its value is a list of periods such as "Tue 10:00". The page must include `{{ form.media }}`.

    `tone` is "wish" for ticks or "block" for crosses. `notes` puts a word in some cells.
    """

    default_error_messages = {"invalid_choice": _("There is no period “%(value)s” any more. Check your choice.")}

    def __init__(
        self,
        grid: WeekGrid,
        *,
        tone: Literal["wish", "block"] = "wish",
        notes: Mapping[str, StrOrPromise] | None = None,
        required: bool = False,
        **options: Any,
    ) -> None:
        choices = [(label, label) for label in grid.periods]
        super().__init__(choices=choices, widget=PeriodPicker(grid, tone, notes or {}), required=required, **options)
