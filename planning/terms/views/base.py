"""What the pages of a term share."""

from functools import cached_property
from typing import Any, ClassVar

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.generic import TemplateView
from django_stubs_ext import StrOrPromise

from planning.terms.conflicts import merged
from planning.terms.forms.base import RecordForm
from planning.terms.models import Term
from planning.terms.revising import StaleEdit
from planning.terms.rights import NotYours, Rights
from planning.terms.route_rights import rights_in
from planning.terms.schema import Record
from timetable_site.accounts.access import Access, allow

Tabs = tuple[tuple[str, StrOrPromise], ...]
COURSE_TABS = (("courses", _("Courses")), ("modules", _("Modules")))
PERIOD_TABS = (
    ("periods", _("Closed and unpopular")),
    ("grid", _("Days and slots")),
    ("period_groups", _("Period groups")),
)
SETTINGS_TABS = (("settings", _("General")), ("calendar", _("Holidays")), ("weeks", _("Teaching weeks")))


def number_in(data: Any, key: str) -> int:
    """A version or the like from a hidden field. Without a proper one, the request counts as the oldest possible."""
    text = data.get(key, "")
    return int(text) if text.isascii() and text.isdigit() and len(text) < 10 else 0


@allow(Access.PLANNER)
class TermPage(TemplateView):
    title: StrOrPromise = ""
    lead: StrOrPromise = ""
    tabs: Tabs = ()

    @cached_property
    def term(self) -> Term:
        return get_object_or_404(Term, code=self.kwargs["code"])

    @cached_property
    def rights(self) -> Rights:
        return rights_in(self.request)

    def refusal(self) -> str:
        """Why the planner can only look at the page's form. It is empty if they can save it."""
        return self.rights.term_refusal()

    def url(self, route: str, *args: Any) -> str:
        return reverse(f"terms:{route}", args=[self.term.code, *args])

    def tab_links(self) -> list[tuple[str, StrOrPromise]]:
        return [(self.url(route), label) for route, label in self.tabs]

    def page(self, status: int = 200, **context: Any) -> HttpResponse:
        return self.render_to_response(self.get_context_data(**context), status=status)

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        field = getattr(context.get("form"), "fields", {}).get("department")
        if field and self.rights.departments and not self.refusal():
            field.choices = [(name, name) for name in self.rights.departments]
        return super().get_context_data(term=self.term, **context)


class FormPage(TermPage):
    """Edits one record. If somebody else saved first, it shows their changes and offers both edits merged."""

    template_name = "terms/form.html"
    form_class: ClassVar[type[RecordForm]]

    def version(self) -> int:
        return 0

    def record(self) -> Record:
        return {}

    def save(self, values: Record, version: int) -> HttpResponse:
        raise NotImplementedError

    def form(self, record: Record, data: Any = None) -> RecordForm:
        return self.form_class(self.term, data, record=record)

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        # The version is read first: should a save come in between, the next one is refused rather than let through.
        return self.page(version=self.version(), form=self.form(self.record()))

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if reason := self.refusal():
            raise NotYours(reason)
        form, version = self.form(self.record(), request.POST), number_in(request.POST, "version")
        try:
            if form.is_valid():
                return self.save(form.values(), version)
        except ValidationError as error:
            form.refuse(error)
        except NotYours as refusal:
            form.add_error(None, str(refusal))
            return self.page(403, version=version, form=form)
        except StaleEdit as stale:
            version = self.version()
            form = self.form(merged(self.record(), stale.changes, form.values()))
            return self.page(409, version=version, form=form, newer=stale.changes)
        return self.page(version=version, form=form)

    def saved(self, url: str, message: str = "") -> HttpResponse:
        messages.success(self.request, message or _("Saved."))
        return redirect(url)
