"""The page for a term's holidays and swapped days."""

from functools import cached_property
from typing import Any

from django.utils.translation import gettext_lazy as _

from planning.terms import public_holidays
from planning.terms.forms.calendar import CalendarForm
from planning.terms.schema import Record
from planning.terms.views.base import SETTINGS_TABS
from planning.terms.views.settings import TermFormPage


class Calendar(TermFormPage):
    """Public holidays are only put into the form, so that the planner can strike out some before saving."""

    title = _("Settings")
    tabs = SETTINGS_TABS
    template_name = "terms/calendar.html"
    form_class = CalendarForm

    @cached_property
    def country(self) -> str:
        asked = self.request.GET.get("country", "")
        return asked if asked in dict(public_holidays.countries()) else ""

    @cached_property
    def state(self) -> str:
        asked = self.request.GET.get("state", "")
        return asked if asked in dict(public_holidays.states_of(self.country)) else ""

    @cached_property
    def added(self) -> list[Record] | None:
        """The public holidays that were filled in. It is None if nobody has asked for that."""
        first, last = self.term.starts_on, self.term.ends_on
        if not (first and last and self.request.method == "GET" and "fill" in self.request.GET and self.country):
            return None
        return public_holidays.missing_holidays(self.country, self.state, (first, last), super().record()["holidays"])

    def record(self) -> Record:
        record = super().record()
        if self.added:
            record["holidays"] = sorted(record["holidays"] + self.added, key=lambda holiday: holiday["starts_on"])
        return record

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        choices = {"countries": public_holidays.countries(), "states": public_holidays.states_of(self.country)}
        return super().get_context_data(**choices, **context)
