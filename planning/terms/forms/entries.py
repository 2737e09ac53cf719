"""The forms for a term's entries. Their fields come from the records, so each form only arranges them."""

from django import forms
from django.utils.translation import gettext_lazy as _

from planning.terms.forms.base import Group, RecordForm
from planning.terms.forms.fields import code_field, count_field


class RoomForm(RecordForm):
    KIND = "room"
    layout = (
        Group("", ("id name", "seats", "features", "unavailable")),
        Group(_("Study room"), ("penalty",), folded=True),
        Group(_("Partition walls"), ("conflicts", "daily_setup"), folded=True),
        Group(_("Travel between sites"), ("site",), folded=True),
    )


class LecturerForm(RecordForm):
    KIND = "lecturer"
    layout = (
        Group("", ("id name", "email", "unavailable")),
        Group(_("Wishes"), ("within_day across_week", "teaching_days", "unconfirmed")),
        Group(_("Daily limit"), ("max_per_day",), folded=True),
    )

    email = forms.EmailField(required=False)


class ModuleForm(RecordForm):
    KIND = "module"
    layout = (Group("", ("id name",)),)


class CourseForm(RecordForm):
    KIND = "course"
    layout = (
        Group("", ("id name", "kind module", "seats sessions", "lecturers")),
        Group(_("Room needs"), ("features", "rooms"), folded=True),
        Group(_("Wishes"), ("preferred", "min_days"), folded=True),
        Group(_("Periods that are fixed or ruled out"), ("fixed", "unavailable"), folded=True),
        Group(_("Last year"), ("previous", "continuity"), folded=True),
        Group(
            _("Relations to other courses"),
            ("before after", "different_days prefer_different_days", "followed_by"),
            folded=True,
        ),
        Group(_("Long or fortnightly sessions"), ("length weeks",), folded=True),
    )


class CurriculumForm(RecordForm):
    KIND = "curriculum"
    layout = (
        Group("", ("id name", "mandatory", "elective")),
        Group(_("Daily limit"), ("max_per_day",), folded=True),
    )


class PeriodGroupForm(RecordForm):
    KIND = "period_group"
    layout = (Group("", ("name", "periods", "max")),)


class EnrolForm(RecordForm):
    """For adding several courses to one curriculum."""

    layout = (Group("", ("curriculum", "weight")),)

    curriculum = code_field("curriculum", label=_("Curriculum"), help_text=_("A new code makes a new curriculum."))
    weight = count_field(1, label=_("Weight as electives"), help_text=_("Leave it empty to make them mandatory."))
