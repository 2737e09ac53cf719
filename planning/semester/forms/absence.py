"""Entering an absence or a closure."""

from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from planning.publishing.dated.unavailability import mark_unavailable
from planning.publishing.models import NOTE_LENGTH, Unavailability
from planning.semester.forms.base import MIDNIGHT, ClockField
from planning.terms.forms.fields import date_field
from planning.terms.labels import KIND_LABELS
from planning.terms.models import Term
from planning.terms.rights import Rights


class AbsenceForm(forms.Form):
    subject = forms.Field()  # This keeps the first place for the list of lecturers or rooms.
    starts_on = date_field(label=_("First day"))
    start = ClockField(label=_("From"), required=False, help_text=_("Leave it empty for the whole day."))
    ends_on = date_field(label=_("Last day"), required=False, help_text=_("Leave it empty for a single day."))
    end = ClockField(label=_("Until"), is_end=True, required=False)
    reason = forms.CharField(
        label=_("Reason"), help_text=_("Only planners see it."), max_length=NOTE_LENGTH, required=False
    )

    def __init__(
        self, term: Term, rights: Rights, kind: str, row: Unavailability | None, data: Any, initial: dict[str, Any]
    ) -> None:
        if row:
            initial = {"subject": row.lecturer_id or row.room_id, "starts_on": row.starts_on, "ends_on": row.ends_on}
            initial |= {"start": row.start.replace("00:00", ""), "end": row.end.replace(MIDNIGHT, "")}
            initial["reason"] = row.reason
        super().__init__(data, initial=initial)
        self.row = row
        subjects = (term.rooms if kind == "room" else term.lecturers).filter(rights.mine(kind))
        self.fields["subject"] = forms.ModelChoiceField(
            subjects.order_by("name", "code"), label=KIND_LABELS[kind], empty_label=gettext("Choose…")
        )

    def save(self) -> Unavailability:
        values = self.cleaned_data
        return mark_unavailable(
            values["subject"],
            values["starts_on"],
            values["ends_on"] or values["starts_on"],
            start=values["start"] or "00:00",
            end=values["end"] or MIDNIGHT,
            reason=values["reason"],
            replacing=self.row,
        )
