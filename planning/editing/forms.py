"""The forms of a draft."""

from django import forms
from django.utils.translation import gettext_lazy as _

from optimizer import Settings, limits
from planning.editing.models import Draft
from planning.runs.forms import BoundsField, EngineForm
from planning.terms.models import Term
from planning.terms.rights import Rights
from timetable_site.accounts.models import Department


class NameForm(forms.ModelForm[Draft]):
    class Meta:
        model = Draft
        fields = ["name"]


class ReoptimiseForm(EngineForm):
    most_moves = forms.IntegerField(
        label=_("Sessions that may move"),
        min_value=1,
        max_value=limits.NUMBER,
        required=False,
        help_text=_(
            "At most this many leave the period that they have in the draft, and neither lecturers nor students lose "
            "overall. Leave it empty to plan everything afresh."
        ),
    )
    bounds = BoundsField(
        label=_("Changes from last year"),
        max_length=300,
        required=False,
        help_text=_("At most this many sessions end up outside last year’s period. It may be left empty."),
    )

    department = forms.ChoiceField(
        label=_("Whose courses may move"),
        required=False,
        help_text=_("All other sessions keep their period and room."),
    )

    def offer_departments(self, term: Term, rights: Rights) -> None:
        names = Department.objects.filter(pk__in=term.courses.filter(rights.mine("course")).values("department"))
        choices = [(own.name, own.name) for own in names]
        everything = _("All departments") if rights.departments is None else ", ".join(rights.departments)
        alone = len(rights.departments or ()) == 1
        self.fields["department"].choices = [("", everything), *([] if alone else choices)]  # type: ignore[attr-defined]

    def settings(self) -> Settings:
        data = self.cleaned_data
        return Settings(bounds=data["bounds"], most_moves=data["most_moves"], **self.choices_made())
