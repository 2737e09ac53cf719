from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from planning.terms.models import Room, Term


class UploadForm(forms.Form):
    file = forms.FileField(
        label=_("File"), required=False, widget=forms.FileInput({"accept": ".ics,.xlsx,.ods,.xls,.csv,.txt"})
    )
    room = forms.ModelChoiceField(
        Room.objects.none(),
        label=_("Room"),
        required=False,
        empty_label=_("As the file says"),
        help_text=_("Choose one if the file is the calendar of one room, or for a sheet’s rows that name none."),
    )

    def __init__(self, term: Term, *data: Any) -> None:
        super().__init__(*data)
        self.fields["room"].queryset = term.rooms.order_by("name", "code")  # type: ignore[attr-defined]
