from django import forms
from django.utils.translation import gettext_lazy as _

from planning.publishing.models import NOTE_LENGTH
from planning.terms.forms.fields import date_field


class PublishForm(forms.Form):
    note = forms.CharField(
        label=_("Note"),
        max_length=NOTE_LENGTH,
        required=False,
        help_text=_("Why there is a new version. It goes to the lecturers who are told, and is not public."),
    )
    notify = forms.BooleanField(label=_("Tell the affected lecturers by e-mail"), required=False, initial=True)
    cancel_clashing = forms.BooleanField(label=_("Cancel these meetings on these dates"), required=False)
    despite_other_terms = forms.BooleanField(label=_("Publish it although the other term needs them"), required=False)
    # These record what the planner was shown, so that nothing else is published in their name.
    shown_from = forms.DateField(required=False, widget=forms.HiddenInput)
    number = forms.IntegerField(widget=forms.HiddenInput)
    edits = forms.IntegerField(widget=forms.HiddenInput)


class StartForm(forms.Form):
    valid_from = date_field(
        required=False,
        label=_("Applies from"),
        label_suffix="",
        help_text=_("Meetings before this date stay as they are. A later date schedules the version."),
    )
