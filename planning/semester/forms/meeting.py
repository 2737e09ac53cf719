"""Changing one meeting. A suggestion is a few of this form's values, written as a query string."""

from typing import Any

from django.http import QueryDict
from django.utils.http import urlencode
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from planning.publishing.dated.changing import Alteration
from planning.publishing.dated.meeting import DatedMeeting
from planning.semester.altering import has_own_lecturers
from planning.semester.entries import Entries
from planning.semester.forms.base import ClockField, EntriesField, EntriesForm, location_field, note_field
from planning.terms.forms.fields import date_field


class MeetingForm(EntriesForm):
    date = date_field(label=_("Date"))
    start = ClockField(label=_("Start"))
    end = ClockField(label=_("End"), is_end=True, required=False)
    rooms = EntriesField("room", label=_("Rooms"))
    location = location_field()
    lecturers = EntriesField("lecturer", label=_("Lecturers"))
    note = note_field()

    def __init__(self, entries: Entries, meeting: DatedMeeting, data: Any = None) -> None:
        super().__init__(entries, data, initial=form_values(entries, meeting))
        self.meeting = meeting
        if not has_own_lecturers(meeting):
            del self.fields["lecturers"], self.fields["note"]

    def clean(self) -> dict[str, Any]:
        values = super().clean()
        if values.get("rooms") and values.get("location") not in (None, "", self.meeting.location):
            self.add_error("location", gettext("Remove the room to hold the meeting there."))
        return values

    def alteration(self, cancelled: bool | None = None) -> Alteration:
        """It states only what differs from the meeting as it is."""
        values, before = self.cleaned_data, self.initial

        def new(name: str) -> Any:
            value = values.get(name, before[name])
            written = [own.code for own in value] if name in values and isinstance(value, list) else value
            return None if written == before[name] else value

        return Alteration(
            self.meeting.key,
            cancelled=cancelled,
            new_date=new("date"),
            start=new("start"),
            end=(values["end"] if new("start") else new("end")) or None,
            rooms=values["rooms"] if new("location") is not None else new("rooms"),
            location=values["location"],
            lecturers=new("lecturers"),
            note=new("note"),
        )


def form_values(entries: Entries, meeting: DatedMeeting) -> dict[str, Any]:
    return {
        "date": meeting.date,
        "start": meeting.start,
        "end": meeting.end,
        "rooms": entries.codes("room", meeting.rooms),
        "location": meeting.location,
        "lecturers": entries.codes("lecturer", meeting.lecturers),
        "note": meeting.event.note if meeting.event else meeting.note,
    }


def differences(entries: Entries, now: DatedMeeting, then: DatedMeeting) -> str:
    """Return the values that make `then` out of `now`. A new time is stated in full, with its room."""
    before, after = form_values(entries, now), form_values(entries, then)
    names = {name for name in after if after[name] != before[name]}
    if not names.isdisjoint(("date", "start")):
        names |= {"date", "start", "end", "rooms"}
    stated = {name: value or "" for name, value in after.items() if name in names}
    return urlencode(stated | ({"cancel": "yes"} if then.cancelled else {}), doseq=True)


def overlaid(data: QueryDict, query: str) -> QueryDict:
    """Return the form's data, with the values of a suggestion in place of its own."""
    data = data.copy()
    for name, values in QueryDict(query).lists():
        data.setlist(name, values)
    return data


def form_with(entries: Entries, meeting: DatedMeeting, query: str) -> MeetingForm:
    """Return the form as if somebody had taken this suggestion and typed nothing."""
    return MeetingForm(entries, meeting, overlaid(QueryDict(urlencode(form_values(entries, meeting), True)), query))
