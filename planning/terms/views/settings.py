"""The pages for a term's own values."""

from typing import Any

from django.http import HttpResponse
from django.utils.translation import gettext_lazy as _

from optimizer.criteria import DEFAULT_WEIGHTS
from planning.terms.data import read_settings
from planning.terms.forms.term import GridForm, PeriodsForm, SettingsForm, WeeksForm, WeightsForm
from planning.terms.presets import PRESETS
from planning.terms.regridding import GRID_FIELDS, change_grid, preview_grid
from planning.terms.saving import check_term_version, save_term
from planning.terms.schema import Record
from planning.terms.views.base import PERIOD_TABS, SETTINGS_TABS, FormPage, number_in
from timetable_site.accounts.access import user_of


class TermFormPage(FormPage):
    def version(self) -> int:
        return self.term.version

    def record(self) -> Record:
        return read_settings(self.term)

    def save(self, values: Record, version: int) -> HttpResponse:
        save_term(self.term, values, user_of(self.request), version=version)
        return self.saved(self.request.path)


class Settings(TermFormPage):
    title = _("Settings")
    tabs = SETTINGS_TABS
    template_name = "terms/settings.html"
    form_class = SettingsForm


class Weeks(TermFormPage):
    title = _("Settings")
    lead = _("A course can run in any of these weeks. A and B alternate, and a week that is all holiday is skipped.")
    tabs = SETTINGS_TABS
    form_class = WeeksForm


class Periods(TermFormPage):
    title = _("Periods")
    tabs = PERIOD_TABS
    form_class = PeriodsForm


class Grid(TermFormPage):
    title = _("Periods")
    tabs = PERIOD_TABS
    template_name = "terms/grid.html"
    form_class = GridForm

    def save(self, values: Record, version: int) -> HttpResponse:
        """Asks first if anything but the grid itself would change, and again if the term has changed since."""
        check_term_version(self.term, version, GRID_FIELDS)
        changes = preview_grid(self.term, **values)
        affected = [change for change in changes if change.kind != "term" or change.values.keys() - GRID_FIELDS]
        if affected and number_in(self.request.POST, "confirmed") != self.term.revision:
            sent = [(key, text) for key, texts in self.request.POST.lists() for text in texts if key != "confirmed"]
            return self.page(affected=changes, sent=sent)
        change_grid(self.term, values["days"], values["slots"], user_of(self.request), version=version)
        return self.saved(self.request.path)


class Weights(TermFormPage):
    title = _("Weights")
    lead = _("How much each annoyance counts against the others of its group. At 0 it is ignored.")
    template_name = "terms/weights.html"
    form_class = WeightsForm

    def record(self) -> Record:
        record = super().record()
        if self.request.method == "GET" and (preset := PRESETS.get(self.request.GET.get("preset", ""))):
            record["weights"] = preset.weights
        return record

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        stored = DEFAULT_WEIGHTS | dict(self.term.weights.values_list("criterion", "amount"))
        presets = [(key, preset, preset.weights == stored) for key, preset in PRESETS.items()]
        tried = PRESETS.get(self.request.GET.get("preset", ""))
        return super().get_context_data(presets=presets, tried=tried, **context)
