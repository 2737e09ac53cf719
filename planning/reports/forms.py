"""Choosing what a report is about."""

from datetime import date
from typing import Any

from django import forms
from django.db.models import Q
from django.http import QueryDict
from django.utils.formats import date_format
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from planning.choosing.comparables import find_comparable
from planning.publishing.models import CONTENT
from planning.reports.dated_usage import dated_usage
from planning.reports.usage import Usage, weekly_usage
from planning.terms.forms.fields import date_field
from planning.terms.models import Term
from timetable_site.accounts.models import Department
from timetable_site.searching import searching

DATED = "dates"
NO_DEPARTMENT = "none"


class ReportForm(forms.Form):
    """Every field may be left out. It has no timetable to offer unless the term has a version or a draft."""

    def __init__(self, term: Term, data: QueryDict) -> None:
        super().__init__(data)
        self.term, self.unplaced = term, 0
        versions = list(term.versions.defer(*CONTENT))
        self.timetables = {f"v{version.number}": str(version) for version in versions}
        self.timetables |= {f"d{draft.number}": str(draft) for draft in term.drafts.all()}
        if versions and term.starts_on and term.ends_on:
            self.timetables = {DATED: gettext("Published, date by date")} | self.timetables
        self.chosen = data.get("timetable") or next(iter(self.timetables), "")
        self.fields["timetable"] = forms.ChoiceField(label=_("Timetable"), choices=self.timetables, required=False)
        if self.chosen == DATED:
            self.fields["first"] = date_field(label=_("From"), required=False)
            self.fields["last"] = date_field(label=_("Until"), required=False)
        if departments := list(Department.objects.values_list("pk", "name")):
            choices = [("", _("All")), *departments, (NO_DEPARTMENT, _("No department"))]
            self.fields["department"] = forms.ChoiceField(label=_("Department"), choices=choices, required=False)
        self.fields["q"] = forms.CharField(label=_("Name or code"), required=False, widget=forms.SearchInput)

    def clean(self) -> None:
        first, last = self.cleaned_data.get("first"), self.cleaned_data.get("last")
        if first and last and last < first:
            self.add_error("last", _("The last day is before the first."))

    def conditions(self) -> list[Q]:
        """The conditions that a lecturer or a room has to meet."""
        found = searching(self.cleaned_data["q"], ("code", "name"))
        if department := self.cleaned_data.get("department"):
            found.append(Q(department=None if department == NO_DEPARTMENT else department))
        return found

    def usage(self) -> Usage:
        if self.chosen == DATED:
            return dated_usage(self.term, self.cleaned_data["first"] or date.min, self.cleaned_data["last"] or date.max)
        if not (timetable := find_comparable(self.term, self.chosen)):
            return Usage({}, {})  # The draft has just been deleted.
        self.unplaced = len(timetable.waiting)
        return weekly_usage(self.term, timetable.problem, timetable.sessions)

    def basis(self) -> str:
        """Say in a few words what the figures are of."""
        if self.chosen != DATED:
            return gettext("%(timetable)s, average week") % {"timetable": self.timetables[self.chosen]}
        words: dict[str, Any] = {key: date_format(day) for key in ("first", "last") if (day := self.cleaned_data[key])}
        span = f"{words.get('first', '…')} – {words.get('last', '…')}" if words else gettext("whole term")
        return f"{self.timetables[DATED]}: {span}"
