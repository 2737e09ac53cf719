"""The form field that suits a field of a record, much as a ModelForm finds one for a field of a model."""

from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from optimizer import limits
from optimizer.descriptions import Description
from planning.terms.forms.fields import AmountField, AmountsField, CodesField, code_field, count_field, date_field
from planning.terms.forms.periods import PeriodsField, WeekGrid
from planning.terms.rule_wording import EVERYBODY
from planning.terms.wording import translated
from timetable_site.accounts.models import Department


def form_field(field: Description, grid: WeekGrid) -> forms.Field:
    """The field comes without its label and help. For a type that is not known here, a form declares its own."""
    if field.shape == "single":
        return _single(field)
    if field.refers == "period" and field.shape == "mapping":
        return AmountsField(grid)
    if field.refers == "period":
        return PeriodsField(grid, tone="block" if field.name in ("unavailable", "closed") else "wish")
    if field.refers == "slot":
        slots = [(slot["start"], f"{slot['start']}–{slot['end']}") for slot in grid.slots]
        return forms.MultipleChoiceField(choices=slots, widget=forms.CheckboxSelectMultiple, required=False)
    if field.refers and field.shape != "pairs":
        everybody = EVERYBODY.get(field.refers, _("All")) if field.allows_all else ""
        return CodesField(_source(field), weighted=field.shape == "mapping", everybody=everybody)
    raise TypeError(f"The form must declare a field for “{field.name}”.")


def _single(field: Description) -> forms.Field:
    empty: Any = None if field.nullable else ""
    if field.name == "department":
        names = [(name, name) for name in Department.objects.values_list("name", flat=True)]
        return forms.TypedChoiceField(choices=[("", _("No department")), *names], required=False, empty_value=None)
    if field.choices:
        choices = [(value, translated(label)) for value, label in field.choice_labels.items()]
        if field.nullable:
            none = ((field.about and field.about.choices) or {}).get(None)
            choices.insert(0, ("", translated(none) if none else _("None")))
        return forms.TypedChoiceField(choices=choices, required=not field.nullable, empty_value=empty)
    if field.value_type is bool:
        return forms.BooleanField(required=False)
    if field.value_type is int:
        return count_field(field.minimum or 0, field.maximum or limits.NUMBER, required=field.required)
    if field.value_type is float:
        return AmountField(required=field.required)
    if field.value_type is date:
        return date_field(required=field.required)
    if field.refers or field.longest == limits.ID_LENGTH:
        return code_field(_source(field), required=field.required, empty_value=empty)
    if (field.longest or 0) > limits.NAME_LENGTH:
        return forms.CharField(max_length=field.longest, required=field.required, widget=forms.Textarea({"rows": 3}))
    return forms.CharField(max_length=field.longest, required=field.required, empty_value=empty)


def _source(field: Description) -> str:
    """What is suggested: the entries of a kind, or the words that are in use in fields of this name."""
    if field.refers == "word":
        return "tags" if field.name == "tag" else field.name
    return field.refers or ""
