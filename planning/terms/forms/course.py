"""The form for a course."""

from django import forms
from django.utils.translation import gettext_lazy as _

from optimizer import limits
from planning.terms.forms.base import Group, RecordForm
from planning.terms.forms.entries import NamedForm
from planning.terms.forms.fields import CodesField, code_field, count_field
from planning.terms.forms.periods import PeriodsField
from planning.terms.models import Course


class CourseForm(NamedForm):
    KIND = "course"
    defaults = {"kind": "lecture", "sessions": 1, "length": 1, "min_days": 0, "continuity": True}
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

    kind = forms.ChoiceField(
        choices=Course.Kind.choices, help_text=_("Of a tutorial’s sessions, each student attends just one.")
    )
    module = code_field(
        "module", required=False, help_text=_("Courses of one module do not overlap. A new code makes a new module.")
    )
    seats = count_field(required=True, help_text=_("How many attend each session."))
    sessions = count_field(1, limits.SESSIONS_PER_COURSE, help_text=_("For a tutorial: its number of groups."))
    lecturers = CodesField("lecturer", help_text=_("All of them are present in every session."))
    features = CodesField("feature")
    rooms = CodesField("room", help_text=_("Leave it empty to allow any suitable room."))
    min_days = count_field(help_text=_("The sessions should fall on at least this many days. 0 means no wish."))
    continuity = forms.BooleanField(required=False)
    before = CodesField("course", help_text=_("A wish, as for a lecture before its exercise class."))
    after = CodesField("course", help_text=_("The same wish, seen from the later course."))
    different_days = CodesField("course", help_text=_("This is never broken."))
    prefer_different_days = CodesField("course", help_text=_("A wish."))
    followed_by = code_field(
        "course", required=False, help_text=_("That course takes place right after each session, in the same room.")
    )
    length = count_field(1, limits.SLOTS, help_text=_("A session keeps its room for this many periods in a row."))
    weeks = forms.ChoiceField(
        required=False,
        choices=[("", _("Every week")), *Course.Weeks.choices],
        help_text=_("A change also applies to courses that directly follow or precede this one."),
    )

    def term_fields(self) -> dict[str, forms.Field]:
        grid = self.grid
        return {
            "preferred": PeriodsField(grid, help_text=_("A wish. With none picked, any period is as good.")),
            "fixed": PeriodsField(grid, help_text=_("A session starts in each of these, whatever it costs.")),
            "unavailable": PeriodsField(grid, tone="block", help_text=_("The course is never taught in these.")),
            "previous": PeriodsField(grid, help_text=_("A session that starts in another period counts as a change.")),
        }


class EnrolForm(RecordForm):
    """For adding several courses to one curriculum."""

    layout = (Group("", ("curriculum", "weight")),)

    curriculum = code_field("curriculum", label=_("Curriculum"), help_text=_("A new code makes a new curriculum."))
    weight = count_field(1, label=_("Weight as electives"), help_text=_("Leave it empty to make them mandatory."))
