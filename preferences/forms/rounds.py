"""A planner's forms for the round. Times are in the active time zone, which the views set to the term's."""

from datetime import datetime, timedelta
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from preferences.asked_limits import LIMIT_TYPES, type_of
from preferences.models import Round
from preferences.wording import label_of

FURTHEST = timedelta(days=731)


def end_of_day_in(days: int) -> datetime:
    return (timezone.localtime() + timedelta(days=days)).replace(hour=23, minute=59, second=0, microsecond=0)


class DeadlineField(forms.DateTimeField):
    widget = forms.DateTimeInput(format="%Y-%m-%dT%H:%M", attrs={"type": "datetime-local"})

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.validators.append(self.check_future)

    @staticmethod
    def check_future(value: datetime) -> None:
        if not timezone.now() < value < timezone.now() + FURTHEST:
            raise forms.ValidationError(_("Choose a time in the future, within two years."))


def _limit_choices() -> list[tuple[str, str]]:
    return [(type_of(field), label_of("lecturer", field)) for field in LIMIT_TYPES]


class RoundForm(forms.ModelForm[Round]):
    deadline = DeadlineField(label=_("Deadline"))
    message = forms.CharField(
        label=_("Your message"),
        help_text=_("Optional. It is in the invitation and at the top of the form."),
        max_length=2_000,
        required=False,
        widget=forms.Textarea(attrs={"rows": 3}),
    )
    limit_types = forms.MultipleChoiceField(
        label=_("Limits that lecturers may ask for"),
        help_text=_("They ask for each as a must or as a wish. It becomes a rule of the term once you accept it."),
        choices=_limit_choices,
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )

    class Meta:
        model = Round
        fields = ["deadline", "message", "asks_daily_limit", "limit_types"]
        labels = {"asks_daily_limit": _("Let lecturers limit their periods per day")}
        help_texts = {"asks_daily_limit": _("Such a limit is never broken, so it makes planning harder.")}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        zone = {"zone": timezone.get_current_timezone_name()}
        self.fields["deadline"].help_text = _("In the term’s time zone, %(zone)s.") % zone


class ReopenForm(forms.Form):
    until = DeadlineField(label=_("Open for this lecturer until"))
