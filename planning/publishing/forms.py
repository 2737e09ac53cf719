from django import forms
from django.utils.translation import gettext_lazy as _

from planning.publishing.models import NOTE_LENGTH


class PublishForm(forms.Form):
    note = forms.CharField(
        label=_("Note"),
        max_length=NOTE_LENGTH,
        required=False,
        help_text=_("Why there is a new version. It goes to the lecturers who are told, and is not public."),
    )
    notify = forms.BooleanField(label=_("Tell the affected lecturers by e-mail"), required=False, initial=True)
    # These two record what the planner was shown, so that nothing else is published in their name.
    number = forms.IntegerField(widget=forms.HiddenInput)
    edits = forms.IntegerField(widget=forms.HiddenInput)
