"""The forms for rooms, lecturers, modules, curricula and period groups."""

from django import forms
from django.utils.translation import gettext_lazy as _

from optimizer import limits
from planning.terms.forms.base import Group, RecordForm
from planning.terms.forms.fields import AmountField, CodesField, code_field, count_field, name_field
from planning.terms.forms.periods import PeriodsField
from planning.terms.models import Lecturer


class NamedForm(RecordForm):
    id = code_field(help_text=_("Short and unique. Files refer to it."))
    name = name_field()


class RoomForm(NamedForm):
    KIND = "room"
    defaults = {"penalty": 0}
    layout = (
        Group("", ("id name", "seats", "features", "unavailable")),
        Group(_("Study room"), ("penalty",), folded=True),
        Group(_("Partition walls"), ("conflicts", "daily_setup"), folded=True),
        Group(_("Travel between sites"), ("site",), folded=True),
    )

    seats = count_field(required=True)
    features = CodesField("feature", help_text=_("What courses may need, such as “computers”."))
    penalty = AmountField(help_text=_("If students like to work in this room: the cost of each period taught in it."))
    conflicts = CodesField("room", help_text=_("For a hall and its two halves, name the halves here on the hall."))
    daily_setup = forms.BooleanField(
        required=False, help_text=_("Then this room and those above are not even used on the same day.")
    )
    site = code_field(
        "site", required=False, help_text=_("Nobody has to change between two sites from one period to the next.")
    )

    def term_fields(self) -> dict[str, forms.Field]:
        booked = _("The room is used for something else in these periods, every week.")
        return {"unavailable": PeriodsField(self.grid, tone="block", help_text=booked)}


class LecturerForm(NamedForm):
    KIND = "lecturer"
    layout = (
        Group("", ("id name", "email", "unavailable")),
        Group(_("Wishes"), ("within_day across_week", "teaching_days", "unconfirmed")),
        Group(_("Daily limit"), ("max_per_day",), folded=True),
    )

    email = forms.EmailField(
        required=False, help_text=_("For invitations. Whoever signs in with this address is this lecturer.")
    )
    within_day = forms.ChoiceField(required=False, choices=[("", _("No preference")), *Lecturer.WithinDay.choices])
    across_week = forms.ChoiceField(required=False, choices=[("", _("No preference")), *Lecturer.AcrossWeek.choices])
    teaching_days = count_field(1, limits.DAYS, help_text=_("Leave it empty for no preference."))
    unconfirmed = forms.BooleanField(required=False, help_text=_("They were carried over from an earlier term."))
    max_per_day = count_field(help_text=_("This is never exceeded. Leave it empty for no limit."))

    def term_fields(self) -> dict[str, forms.Field]:
        never = _("This is never broken. Preferred periods are entered on each course.")
        return {"unavailable": PeriodsField(self.grid, tone="block", help_text=never)}


class ModuleForm(NamedForm):
    KIND = "module"
    layout = (Group("", ("id name",)),)


class CurriculumForm(NamedForm):
    KIND = "curriculum"
    layout = (
        Group("", ("id name", "mandatory", "elective")),
        Group(_("Daily limit"), ("max_per_day",), folded=True),
    )

    mandatory = CodesField("course", help_text=_("Students can always attend all of these."))
    elective = CodesField(
        "course",
        weighted=True,
        help_text=_("Overlaps are avoided where possible. The higher an elective’s weight, the more they cost."),
    )
    max_per_day = count_field(help_text=_("Of mandatory lectures and exercise classes. Leave it empty for no limit."))


class PeriodGroupForm(RecordForm):
    KIND = "period_group"
    layout = (Group("", ("name", "periods", "max")),)

    name = code_field(help_text=_("Such as “Evenings”."))
    max = count_field(required=True, help_text=_("No lecturer teaches in more of these periods in a week."))

    def term_fields(self) -> dict[str, forms.Field]:
        return {"periods": PeriodsField(self.grid)}
