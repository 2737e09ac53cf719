from datetime import date
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from optimizer.errors import InputError
from planning.continuity.copying import Keep, suggestions
from planning.continuity.previous_periods import Previous, ancestors, last_published
from planning.continuity.previous_sheet import read_previous
from planning.editing.models import Draft
from planning.publishing.models import Version
from planning.sheets.tables import limits
from planning.terms.data import problem_of, typed_term
from planning.terms.forms.base import Group
from planning.terms.forms.calendar import HolidaysForm
from planning.terms.forms.term import NewTermForm
from planning.terms.models import Term


class CopyForm(NewTermForm, HolidaysForm):
    layout = (*NewTermForm.layout, Group("", ("timetable", "keep")), Group("", ("holidays",)))

    def __init__(self, term: Term, data: Any = None) -> None:
        self.timetables: dict[str, Version | Draft] = {f"draft-{draft.number}": draft for draft in term.drafts.all()}
        if version := term.versions.standing().first():
            self.timetables = {"published": version} | self.timetables
        courses = typed_term(term).courses
        self.counts = {keep: sum(map(keep.covers, courses)) for keep in Keep}
        # The middle way is offered only if it differs from both others. Otherwise its equal is chosen at first.
        usual = next(
            k for k in (Keep.ALL, Keep.MARKED, Keep.UNLESS_FREE) if self.counts[k] == self.counts[Keep.UNLESS_FREE]
        )
        self.offered = [keep for keep in Keep if keep in (Keep.ALL, Keep.MARKED, usual)]
        chosen = {"timetable": next(iter(self.timetables), ""), "keep": usual.value}
        super().__init__(term, data, record=suggestions(term) | chosen)
        self.fields["holidays"].help_text = _("Suggested on the same dates. Correct those that move, such as Easter.")

    def term_fields(self) -> dict[str, forms.Field]:
        choices = [
            (key, gettext("The published timetable") if key == "published" else str(timetable))
            for key, timetable in self.timetables.items()
        ]
        labels = {
            Keep.ALL: gettext("All courses (%(count)s)"),
            Keep.UNLESS_FREE: gettext("All but those that are set to move freely (%(count)s)"),
            Keep.MARKED: gettext("Only those marked to keep their periods (%(count)s)"),
        }
        return {
            "keep": forms.TypedChoiceField(
                label=_("Which courses should keep their periods?"),
                choices=[(keep.value, labels[keep] % {"count": self.counts[keep]}) for keep in self.offered],
                coerce=Keep,
                empty_value=Keep.UNLESS_FREE,
                required=False,
                widget=forms.RadioSelect,
                help_text=_(
                    "A course is marked if it has last year’s periods in this term and is set to keep them. The others "
                    "can move freely, until you or their lecturers ask to keep their periods."
                ),
            ),
            "timetable": forms.ChoiceField(
                label=_("Stay close to"),
                choices=[*choices, ("", gettext("What this term had as last year’s timetable"))],
                required=False,
                help_text=_("An optimisation of the new term counts each session that leaves these periods."),
            ),
        }


class SheetForm(forms.Form):
    file = forms.FileField(label=_("Workbook or CSV file"))

    def __init__(self, term: Term, *sent: Any) -> None:
        super().__init__(*sent)
        self.term = term

    def clean_file(self) -> Any:
        file = self.cleaned_data["file"]
        try:
            self.reading = read_previous(problem_of(self.term), file.read(limits.FILE_BYTES + 1), file.name)
        except InputError as error:
            raise ValidationError(list(error.lines(gettext))) from None
        return file


class TermsForm(forms.Form):
    terms = forms.MultipleChoiceField(
        label=_("Terms"),
        widget=forms.CheckboxSelectMultiple,
        help_text=_("Each course gets its periods from the latest of these in which it ran."),
    )
    replace = forms.BooleanField(label=_("Also for courses that already have last year’s periods"), required=False)

    def __init__(self, term: Term, data: Any = None) -> None:
        super().__init__(data, initial={"terms": [earlier.code for earlier in ancestors(term)]})
        self.term = term
        others = Term.objects.filter(publication__isnull=False).exclude(pk=term.pk)
        self.others = sorted(others, key=_age, reverse=True)
        self.fields["terms"].choices = [(other.code, str(other)) for other in self.others]  # type: ignore[attr-defined]

    def chosen(self) -> list[Term]:
        return [other for other in self.others if other.code in self.cleaned_data["terms"]]

    def previous(self) -> Previous:
        term = typed_term(self.term)
        found = last_published(self.chosen(), term)
        wanted = (course.id for course in term.courses if self.cleaned_data["replace"] or not course.previous)
        return {code: found[code] for code in wanted if code in found}


def _age(term: Term) -> tuple[date, int]:
    return term.starts_on or term.created_at.date(), term.pk
