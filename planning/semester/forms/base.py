"""What the forms for single dates share."""

from collections.abc import Callable
from datetime import time
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from optimizer import limits
from planning.publishing.models import NOTE_LENGTH
from planning.semester.entries import Entries
from planning.terms.forms.fields import CodesField

MIDNIGHT = "24:00"


class ClockField(forms.TimeField):
    """Its value is a text such as "08:15". A browser has no 24:00, so an end of 00:00 means that."""

    def __init__(self, *, is_end: bool = False, **options: Any) -> None:
        self.is_end = is_end
        super().__init__(widget=forms.TimeInput({"type": "time"}, "%H:%M"), **options)

    def prepare_value(self, value: Any) -> Any:
        return "00:00" if value == MIDNIGHT else value

    def to_python(self, value: Any) -> Any:
        read = super().to_python(self.prepare_value(value))
        return "" if read is None else MIDNIGHT if self.is_end and read == time() else f"{read:%H:%M}"


class EntriesField(CodesField):
    def __init__(self, kind: str, **options: Any) -> None:
        super().__init__(kind, **options)
        self.kind = kind


def note_field() -> forms.CharField:
    return forms.CharField(label=_("Public note"), max_length=NOTE_LENGTH, required=False)


def location_field() -> forms.CharField:
    help_text = _("Such as “Online”. It counts only if you name no room.")
    return forms.CharField(label=_("Other place"), help_text=help_text, max_length=limits.NAME_LENGTH, required=False)


class EntriesForm(forms.Form):
    """It turns the codes and names in each `EntriesField` into entries."""

    def __init__(self, entries: Entries, data: Any = None, **options: Any) -> None:
        super().__init__(data, **options)
        self.entries = entries

    def clean(self) -> dict[str, Any]:
        for name, field in self.fields.items():
            if isinstance(field, EntriesField):
                self.convert(name, lambda texts, kind=field.kind: [self.entries.find(kind, text) for text in texts])
        return self.cleaned_data

    def convert(self, name: str, function: Callable[..., Any]) -> None:
        """Replace a field's value, or add the error that the function raises."""
        if name in self.cleaned_data:
            try:
                self.cleaned_data[name] = function(self.cleaned_data[name])
            except ValidationError as error:
                self.add_error(name, error.messages)

    @property
    def kinds(self) -> list[str]:
        return [field.kind for field in self.fields.values() if isinstance(field, EntriesField)]

    def suggestions(self) -> dict[str, list[tuple[str, str]]]:
        """The lists that `terms/suggestions.html` writes."""
        return {f"{kind}-list": [(own.code, own.name) for own in self.entries.of(kind).values()] for kind in self.kinds}
