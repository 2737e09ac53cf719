"""The forms for a term's entries. Their fields come from the records, so each form only arranges them."""

from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from optimizer import limits
from planning.terms.forms.base import Group, RecordForm
from planning.terms.forms.fields import code_field, count_field
from planning.terms.forms.module import audience_fields
from planning.terms.forms.names import NamesField
from planning.terms.forms.weeks import WeeksField
from planning.terms.models import Term
from planning.terms.schema import Record
from planning.terms.starting import usual_order

NOTES = Group(_("Notes"), ("notes",), folded=True)


class RoomForm(RecordForm):
    KIND = "room"
    repeated = ("department", "site")
    layout = (
        Group("", ("name id", "department", "seats", "features", "reserved")),
        Group(_("Periods in which it is booked"), ("unavailable",), folded=True),
        Group(_("Study room"), ("penalty",), folded=True),
        Group(_("Partition walls"), ("conflicts", "daily_setup"), folded=True),
        Group(_("Travel between sites"), ("site",), folded=True),
        NOTES,
    )

    class Media:
        js = [forms.Script("terms/special-room.js", defer=True)]


class LecturerForm(RecordForm):
    KIND = "lecturer"
    repeated = ("department",)
    layout = (
        Group("", ("name id", "department", "email", "unavailable")),
        Group(_("Wishes"), ("within_day across_week", "teaching_days", "unconfirmed")),
        Group(_("Daily limit"), ("max_per_day",), folded=True),
        NOTES,
    )

    email = forms.EmailField(required=False)


class ModuleForm(RecordForm):
    KIND = "module"
    layout = (Group("", ("name id", "notes")),)


class CourseForm(RecordForm):
    KIND = "course"
    layout: tuple[Group, ...] = (
        Group("", ("name id", "department", "kind module", "seats sessions", "lecturers")),
        Group(_("In some weeks only"), ("weeks",), folded=True),
        Group(_("Online or without a room"), ("no_room", "location"), folded=True),
        Group(_("Room needs"), ("features", "rooms"), folded=True),
        Group(_("Wishes"), ("preferred", "min_days"), folded=True),
        Group(_("Periods that are fixed or ruled out"), ("fixed", "unavailable"), folded=True),
        Group(_("Last year"), ("previous", "continuity", "previous_rooms"), folded=True),
        Group(
            _("Relations to other courses"),
            ("before after", "different_days prefer_different_days", "followed_by"),
            folded=True,
        ),
        Group(_("Length of a session"), ("length minutes",), folded=True),
        Group(_("Label, group and tags"), ("label group", "tags"), folded=True),
        NOTES,
    )

    no_room = forms.ChoiceField(
        label=_("Where"),
        choices=[
            ("room", _("In a room that is chosen for it")),
            ("elsewhere", _("Online or elsewhere")),
            ("none", _("Without a room")),
        ],
        widget=forms.RadioSelect,
        help_text=_("Only the first takes one of the term’s rooms."),
    )
    location = forms.CharField(
        max_length=limits.NAME_LENGTH, required=False, widget=forms.TextInput({"list": "location-list"})
    )

    def __init__(self, term: Term, data: Any = None, *, record: Record) -> None:
        place = ("elsewhere" if record.get("location") else "none") if record.get("no_room") else "room"
        super().__init__(term, data, record=record | {"no_room": place})
        self.defaults["no_room"] = "room"

    def term_fields(self) -> dict[str, forms.Field]:
        return {
            "lecturers": NamesField(
                "lecturer", self.directory, help_text=_("All are present in every session. A new name makes a new one.")
            ),
            "rooms": NamesField("room", self.directory),
            "weeks": WeeksField(self.term, has_list=isinstance(self.initial.get("weeks"), list)),
        }

    def clean_module(self) -> str | None:
        """A module's name, or its code in other letters, means that module and does not make a second one."""
        typed = self.cleaned_data["module"]
        if not typed or self.term.modules.filter(code=typed).exists():
            return typed
        found = self.directory.exactly("module", typed)
        return found[0] if len(found) == 1 else typed

    def clean_location(self) -> str:
        """The field is hidden unless the course is elsewhere, so what is left in it from that choice is dropped."""
        place, location = self.cleaned_data.get("no_room"), self.cleaned_data["location"]
        if place == "elsewhere" and not location:
            raise forms.ValidationError(gettext("Say where it is, such as “Online”."))
        if place == "room" and self.initial["no_room"] == "room":
            return self.initial["location"]
        return location if place == "elsewhere" else ""

    def values(self) -> Record:
        values = super().values()
        return values | {"no_room": values["no_room"] != "room"} if "no_room" in values else values


class NewCourseForm(CourseForm):
    """It also offers the two wishes that nearly every course has. They are stored in the course's ordinary fields."""

    layout = (
        CourseForm.layout[0],
        Group(_("Who takes it"), ("curricula obligation",)),
        Group(_("Usual wishes"), ("spread in_order",)),
        *CourseForm.layout[1:],
    )
    repeated = ("department", "module", "seats", "curricula", "obligation")

    spread = forms.BooleanField(
        label=_("Each session on a different day"),
        help_text=_("This fills in “Spread over days”, except for a tutorial."),
        required=False,
        initial=True,
    )
    in_order = forms.BooleanField(
        label=_("The module’s lecture comes first in the week"),
        help_text=_("This fills in “Earlier in the week than” or “Later in the week than”."),
        required=False,
        initial=True,
    )

    def term_fields(self) -> dict[str, forms.Field]:
        return super().term_fields() | audience_fields(self)

    def values(self) -> Record:
        values = super().values()
        if values.pop("spread") and values["kind"] != "tutorial" and values["sessions"] > 1:
            values["min_days"] = values["min_days"] or min(values["sessions"], len(self.grid.days))
        if values.pop("in_order"):
            values |= usual_order(self.term, values)
        return values


class CourseCopyForm(CourseForm):
    layout = (CourseForm.layout[0], Group(_("Who takes it"), ("same_curricula",)), *CourseForm.layout[1:])

    same_curricula = forms.BooleanField(label=_("Put it in the same curricula"), required=False, initial=True)


class CurriculumForm(RecordForm):
    KIND = "curriculum"
    repeated = ("department",)
    layout = (
        Group("", ("name id", "department", "size", "mandatory", "elective")),
        Group(_("Part of a larger cohort"), ("part_of",), folded=True),
        Group(_("Periods in which its students are away"), ("unavailable",), folded=True),
        Group(_("Daily limit"), ("max_per_day",), folded=True),
        NOTES,
    )


class PeriodGroupForm(RecordForm):
    KIND = "period_group"
    layout = (Group("", ("name", "periods", "max")),)


class EnrolForm(RecordForm):
    """For adding several courses to one curriculum."""

    layout = (Group("", ("curriculum", "weight")),)

    curriculum = code_field("curriculum", label=_("Curriculum"), help_text=_("A new code makes a new curriculum."))
    weight = count_field(1, label=_("Weight as electives"), help_text=_("Leave it empty to make them mandatory."))
