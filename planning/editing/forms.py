"""The forms of a draft."""

from django import forms
from django.utils.translation import gettext_lazy as _

from optimizer import Settings
from planning.editing.models import Draft
from planning.runs.forms import BoundsField, EngineForm


class NameForm(forms.ModelForm[Draft]):
    class Meta:
        model = Draft
        fields = ["name"]


class ReoptimiseForm(EngineForm):
    bounds = BoundsField(
        label=_("Limits on changes"),
        max_length=300,
        required=False,
        help_text=_("How many sessions may leave last year’s period. If left empty, several limits are tried."),
    )

    def settings(self) -> Settings:
        return Settings(bounds=self.cleaned_data["bounds"], **self.choices_made())
