"""An event with its dates, and the question to the room finder."""

from collections import Counter
from typing import Any

from django import forms
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from optimizer import limits
from planning.publishing.dated.checking import check_date, check_times
from planning.publishing.dated.events import MOST_DATES, DateValues, EventValues
from planning.publishing.dated.term_limits import TermLimits
from planning.publishing.models import Event
from planning.semester.entries import Entries
from planning.semester.forms.base import ClockField, EntriesField, EntriesForm, location_field, note_field
from planning.terms.forms.fields import count_field, date_field

NO_ROOM = "-"


class TimeForm(EntriesForm):
    date = date_field(label=_("Date"))
    start = ClockField(label=_("Start"))
    end = ClockField(label=_("End"), is_end=True)

    def clean(self) -> dict[str, Any]:
        values = super().clean()
        if not self.errors:
            check_date(self.entries.term, values["date"])
            check_times(values["start"], values["end"])
        return values


class FinderForm(TimeForm):
    seats = count_field(label=_("Seats"))
    site = forms.ChoiceField(label=_("Site"), required=False)
    features = forms.MultipleChoiceField(label=_("Features"), required=False, widget=forms.CheckboxSelectMultiple)

    def __init__(self, term_limits: TermLimits, data: Any, **options: Any) -> None:
        super().__init__(Entries(term_limits.term), data, **options)
        sites = {room.site for room in term_limits.rooms.values()} - {""}
        features = {name for own in term_limits.features.values() for name in own}
        for name, words, first in (("site", sites, [("", gettext("Any site"))]), ("features", features, [])):
            self.fields[name].choices = first + [(word, word) for word in sorted(words)]  # type: ignore[attr-defined]
            if not words:
                del self.fields[name]


class DateForm(TimeForm):
    id = forms.IntegerField(required=False, widget=forms.HiddenInput)
    rooms = forms.CharField(
        label=_("Other room"), required=False, widget=forms.TextInput({"list": "room-list", "autocomplete": "off"})
    )
    cancelled = forms.BooleanField(label=pgettext_lazy("a meeting", "Cancelled"), required=False)

    def __init__(self, *, entries: Entries, **options: Any) -> None:
        super().__init__(entries, **options)

    def clean(self) -> dict[str, Any]:
        """The rooms are None if the date has those of the event."""
        values = super().clean()
        self.convert("rooms", lambda text: [] if text == NO_ROOM else self.entries.find_all("room", text) or None)
        return values


DateFormSet = forms.formset_factory(DateForm, extra=0, can_delete=True, max_num=MOST_DATES)


class EventForm(EntriesForm):
    name = forms.CharField(label=_("Name"), max_length=limits.NAME_LENGTH)
    kind = forms.ChoiceField(label=_("Kind"), choices=Event.Kind.choices, initial=Event.Kind.BOOKING)
    rooms = EntriesField("room", label=_("Rooms"))
    location = location_field()
    lecturers = EntriesField("lecturer", label=_("Lecturers"))
    curricula = EntriesField(
        "curriculum", label=_("Curricula"), help_text=_("Their students see it in their week, and must be free.")
    )
    course = forms.CharField(
        label=_("Belongs to the course"),
        required=False,
        widget=forms.TextInput({"list": "course-list", "autocomplete": "off"}),
    )
    note = note_field()
    confidential = forms.BooleanField(label=_("Confidential: readers see only “Booked”"), required=False)

    def __init__(self, entries: Entries, before: EventValues | None, data: Any, asked: dict[str, Any]) -> None:
        """`asked` has the date, times and rooms with which a new event begins."""
        initial, dates = _initial(before) if before else (asked, [asked | {"rooms": ""}])
        super().__init__(entries, data, initial=initial)
        self.before = before
        self.dates = DateFormSet(
            data, initial=None if data else dates, prefix="dates", form_kwargs={"entries": entries}
        )

    @property
    def kinds(self) -> list[str]:
        return [*super().kinds, "course"]

    def clean(self) -> dict[str, Any]:
        self.convert("course", lambda text: self.entries.find("course", text) if text else None)
        return super().clean()

    def is_valid(self) -> bool:
        return all([super().is_valid(), self.dates.is_valid()])

    def values(self) -> EventValues:
        own = dict(self.cleaned_data)
        rooms, location = own.pop("rooms"), own.pop("location")
        places = {old.id: old.location for old in self.before.dates} if self.before else {}
        dates = []
        for row in (form.cleaned_data for form in self.dates):
            if row and not row["DELETE"]:
                place = (rooms, location) if row["rooms"] is None else (row["rooms"], places.get(row["id"]) or location)
                dates.append(DateValues(row["date"], row["start"], row["end"], *place, row["cancelled"], row["id"]))
        return EventValues(**own, dates=dates, id=self.before.id if self.before else None)


def _initial(event: EventValues) -> tuple[dict[str, Any], list[dict[str, Any]]]:
    """The commonest place is shown as that of the event, and the others beside their dates."""
    places = [(tuple(room.code for room in own.rooms), own.location) for own in event.dates]
    usual = max(Counter(places).items(), key=lambda item: item[1], default=(((), ""), 0))[0]
    values = {
        **vars(event),
        "rooms": list(usual[0]),
        "location": usual[1],
        "lecturers": [own.code for own in event.lecturers],
        "curricula": [own.code for own in event.curricula],
        "course": event.course.code if event.course else "",
    }
    return values, [
        vars(own) | {"rooms": "" if place == usual else "; ".join(place[0]) or NO_ROOM}
        for own, place in zip(event.dates, places, strict=True)
    ]
