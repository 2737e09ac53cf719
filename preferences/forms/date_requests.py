"""The forms for a lecturer's requests about dates, and for the planner's decision."""

from datetime import date, time
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from planning.publishing.dated.meeting import DatedMeeting
from planning.publishing.dated.obstacles import Occupancy
from planning.publishing.models import NOTE_LENGTH
from planning.terms.forms.fields import date_field
from preferences.date_requests.free_times import free_times, placed

OTHER_TIME = "other"


def _text(label: Any, help_text: Any = "") -> forms.CharField:
    return forms.CharField(label=label, help_text=help_text, max_length=NOTE_LENGTH, required=False)


class RequestForm(forms.Form):
    reason = _text(_("Reason (optional)"), _("Only planners see it. You need not give details of your health."))

    def refuse(self, error: ValidationError) -> None:
        for name, messages in getattr(error, "error_dict", {"": [error]}).items():
            self.add_error(name if name in self.fields else None, ValidationError(messages))


class AwayForm(RequestForm):
    starts_on = date_field(label=_("First day"))
    ends_on = date_field(label=_("Last day"), required=False, help_text=_("Leave it empty for a single day."))


class CancelForm(RequestForm):
    note = _text(_("Note for the students (optional)"), _("Everybody who can see the timetable can read it."))


class MoveForm(CancelForm):
    """Once it is valid, `target` is the meeting at its new time."""

    to = forms.ChoiceField(
        label=_("New time"), widget=forms.RadioSelect, error_messages={"required": _("Choose a time.")}
    )
    new_date = date_field(label=_("Date"), required=False)
    new_start = forms.TimeField(label=_("Start"), required=False, widget=forms.TimeInput({"type": "time"}, "%H:%M"))

    def __init__(self, occupancy: Occupancy, meeting: DatedMeeting, data: Any = None) -> None:
        super().__init__(data)
        self.occupancy, self.meeting = occupancy, meeting
        self.suggestions = free_times(occupancy, meeting)
        choices = [(f"{m.date}T{m.start}", " · ".join(filter(None, [m.when, m.place]))) for m in self.suggestions]
        self.fields["to"].choices = [*choices, (OTHER_TIME, gettext("Another time"))]  # type: ignore[attr-defined]
        self.fields["to"].error_messages["invalid_choice"] = gettext("This time has just been taken. Choose another.")
        self.initial["to"] = None if choices else OTHER_TIME

    def clean(self) -> None:
        if not (choice := self.cleaned_data.get("to")):
            return
        if choice != OTHER_TIME:
            self.target = next(m for m in self.suggestions if f"{m.date}T{m.start}" == choice)
            return
        for name in ("new_date", "new_start"):
            if name not in self.errors and self.cleaned_data[name] is None:
                self.add_error(name, self.fields[name].error_messages["required"])
        if not self.errors.keys() & {"new_date", "new_start"}:
            self._place(self.cleaned_data["new_date"], self.cleaned_data["new_start"])

    def _place(self, day: date, start: time) -> None:
        try:
            self.target = placed(self.occupancy, self.meeting, day, f"{start:%H:%M}")
        except ValidationError as error:
            self.add_error("to", error.messages)


class DecisionForm(forms.Form):
    reply = _text(_("Reply to the lecturer (optional)"))
    note = _text(_("Public note"))
