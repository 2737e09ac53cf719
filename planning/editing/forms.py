"""The forms of a draft."""

from django import forms
from django.utils.translation import gettext_lazy as _

from optimizer import Settings, limits
from planning.editing.models import Draft
from planning.runs.forms import BoundsField, EngineForm


class NameForm(forms.ModelForm[Draft]):
    class Meta:
        model = Draft
        fields = ["name"]


class ReoptimiseForm(EngineForm):
    most_moves = forms.IntegerField(
        label=_("Sessions that may move"),
        min_value=1,
        max_value=limits.NUMBER,
        required=False,
        help_text=_(
            "At most this many leave the period that they have in the draft, and neither lecturers nor students lose "
            "overall. Leave it empty to plan everything afresh."
        ),
    )
    bounds = BoundsField(
        label=_("Changes from last year"),
        max_length=300,
        required=False,
        help_text=_("At most this many sessions end up outside last year’s period. It may be left empty."),
    )

    def settings(self) -> Settings:
        data = self.cleaned_data
        return Settings(bounds=data["bounds"], most_moves=data["most_moves"], **self.choices_made())
