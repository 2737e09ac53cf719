"""The pages that change or delete the entries selected in a list."""

from collections.abc import Collection
from functools import cached_property
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from planning.terms.conflicts import check_untouched
from planning.terms.deleting import delete_entries, lost_elsewhere, preview_deletion
from planning.terms.forms.base import RecordForm
from planning.terms.forms.entries import EnrolForm
from planning.terms.models import Entry
from planning.terms.new_entries import NewEntries
from planning.terms.revising import StaleEdit, lock
from planning.terms.saving import enrol, save_entries
from planning.terms.schema import Record
from planning.terms.views.base import FormPage, number_in
from planning.terms.views.entries import SectionPage
from timetable_site.accounts.access import user_of


class SelectionPage(SectionPage):
    @cached_property
    def entries(self) -> list[Entry]:
        query = self.request.GET
        if "all" in query:
            return list(self.section.matching(self.term, query, self.rights))
        chosen = set(query.getlist("pk"))
        return [entry for entry in self.section.entries(self.term) if str(entry.pk) in chosen]

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if not self.entries:
            messages.warning(request, _("Nothing is selected. Tick some rows first."))
            return redirect(self.list_url)
        self.check_rights()
        return super().dispatch(request, *args, **kwargs)

    def check_rights(self) -> None:
        self.rights.check(self.section.kind, [entry.code for entry in self.entries])

    def claim(self, fields: Collection[str] | None = None) -> None:
        """Lock the term, and raise StaleEdit if the selection has changed since the user saw it."""
        lock(self.term)
        check_untouched(self.term, self.entries, number_in(self.request.POST, "revision"), fields)

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(entries=self.entries, **context)


class BulkEdit(SelectionPage):
    template_name = "terms/bulk_edit.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return self.page(form=self._form(), revision=self.term.revision)

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        form = self._form(request.POST)
        try:
            if form.is_valid():
                return self._save(form)
        except ValidationError as error:
            form.refuse(error)
        except StaleEdit as stale:
            return self.page(409, form=form, revision=self.term.revision, newer=stale.changes)
        return self.page(form=form, revision=number_in(request.POST, "revision"))

    @cached_property
    def ticked(self) -> list[str]:
        return [name for name in self.section.bulk if name in self.request.POST.getlist("change")]

    def _form(self, data: Any = None) -> RecordForm:
        form = self.section.form(self.term, data, record={})
        form.fields = {name: form.fields[name] for name in self.section.bulk if not form[name].is_hidden}
        for name in form.errors.keys() - self.ticked:
            del form.errors[name]
        return form

    @transaction.atomic
    def _save(self, form: RecordForm) -> HttpResponse:
        if not self.ticked:
            raise ValidationError(_("Tick the values that you want to change."))
        self.claim(self.ticked)
        values = {name: value for name, value in form.values().items() if name in self.ticked}
        values = NewEntries(self.term, user_of(self.request)).coded(values)
        each = {(entry.KIND, entry.code): values for entry in self.entries}
        count = len(save_entries(self.term, each, user_of(self.request)))
        message = ngettext("%(count)s entry was changed.", "%(count)s entries were changed.", count)
        messages.success(self.request, message % {"count": count})
        return redirect(self.list_url)


class Enrol(SelectionPage, FormPage):
    template_name = "terms/enrol.html"
    form_class = EnrolForm

    def check_rights(self) -> None:
        """Only the curriculum changes, so the courses may be anybody's."""

    def save(self, values: Record, version: int) -> HttpResponse:
        courses = [entry.code for entry in self.entries]
        enrol(self.term, courses, values["curriculum"], values["weight"], user_of(self.request))
        curriculum = self.term.curricula.get(code=values["curriculum"])
        return self.saved(self.list_url, _("“%(code)s” was saved.") % {"code": curriculum})


class Delete(SelectionPage):
    template_name = "terms/delete.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return self._question()

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        try:
            with transaction.atomic():
                self.claim()
                delete_entries(self.term, self.entries, user_of(request))
        except StaleEdit as stale:
            return self._question(409, newer=stale.changes)
        except ValidationError as error:
            messages.error(request, " ".join(error.messages))
            return redirect(self.list_url)
        count = len(self.entries)
        message = ngettext("%(count)s entry was deleted.", "%(count)s entries were deleted.", count)
        messages.success(request, message % {"count": count})
        return redirect(self.list_url)

    def _question(self, status: int = 200, **context: Any) -> HttpResponse:
        changes = preview_deletion(self.term, self.entries)
        selected = {(entry.KIND, entry.code) for entry in self.entries}
        affected = [change for change in changes if (change.kind, change.code) not in selected]
        reasons = [self.rights.refusal(change.kind, change.code) for change in affected]
        context["refusals"] = list(filter(None, reasons))[:20]
        return self.page(status, affected=affected, lost=lost_elsewhere(self.entries), **context)
