"""The pages that list and edit the entries of any kind."""

from functools import cached_property
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db import transaction
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from planning.terms.data import record_of, records_of
from planning.terms.display import text_of
from planning.terms.forms.base import RecordForm
from planning.terms.labels import FIELDS, KIND_LABELS
from planning.terms.models import Entry
from planning.terms.new_entries import NewEntries
from planning.terms.saving import save_entry
from planning.terms.schema import Record
from planning.terms.shown_days import shown_periods
from planning.terms.storage.layout import KINDS
from planning.terms.views.base import FormPage, TermPage
from planning.terms.views.listing import Column, Section
from planning.terms.views.sections import SECTIONS
from timetable_site.accounts.access import checks_ownership, user_of

PAGE_SIZE = 50


@checks_ownership
class SectionPage(TermPage):
    @property
    def section(self) -> Section:
        return SECTIONS[self.kwargs["kind"]]

    def refusal(self) -> str:
        return "" if self.rights.may_add(self.section.kind) else super().refusal()

    @cached_property
    def list_url(self) -> str:
        """The list as the user left it: each page passes its search, filters and order on."""
        kept = QueryDict(mutable=True)
        for key in ("q", "sort", "page", *(choice.key for choice in self.section.filters)):
            if value := self.request.GET.get(key):
                kept[key] = value
        return f"{self.url(self.section.route)}?{kept.urlencode()}".rstrip("?")

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(**context | {"section": self.section})


class EntryList(SectionPage):
    template_name = "terms/entry_list.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        section, query = self.section, request.GET
        self.tabs, actions = section.tabs, ["bulk"] if section.bulk else []
        matching = section.matching(self.term, query, self.rights)
        paginator = Paginator(self.ordered(matching, query.get("sort", "")), PAGE_SIZE)
        paginator.count = matching.count()  # without the columns' sums, which take a join
        page = paginator.get_page(query.get("page"))
        records = records_of(self.term, section.kind, page)
        rows = [(entry, records[entry.pk]) for entry in page if entry.pk in records]
        columns = [c for c in section.columns if not c.optional or any(self._has(c, record) for _, record in rows)]
        return self.page(
            page_obj=page,
            own={entry.pk for entry, _record in rows if self.rights.may_edit(entry.KIND, entry.code)},
            headings=[self._heading(column) for column in columns],
            rows=[
                (self.url(section.kind, entry.pk), entry, [(c, self.cell(c, entry, record)) for c in columns])
                for entry, record in rows
            ],
            filters=[
                (choice, choice.choices(self.term, self.rights), query.get(choice.key)) for choice in section.filters
            ],
            narrowing={key: query[key] for key in ("q", *(c.key for c in section.filters)) if query.get(key)},
            urls={action: self.url(f"{section.kind}_{action}") for action in ("add", "delete", *actions)},
        )

    def all_own(self) -> bool:
        return self.rights.whole_term or self.request.GET.get("department") == "mine"

    def ordered(self, entries: QuerySet[Any], sort: str) -> Any:
        return self.section.sorted(entries, sort)

    @cached_property
    def lecturer_names(self) -> dict[str, str]:
        return dict(self.term.lecturers.values_list("code", "name"))

    def _has(self, column: Column, record: Record) -> bool:
        value = record[column.key]
        return bool(value) and value != FIELDS[self.section.kind][column.key].default

    def _heading(self, column: Column) -> dict[str, Any]:
        order = {column.key: "ascending", f"-{column.key}": "descending"}.get(self.request.GET.get("sort", ""))
        sort = f"-{column.key}" if order == "ascending" else column.key
        return {"column": column, "label": self.section.heading(column), "order": order, "sort": sort}

    def cell(self, column: Column, entry: Entry, record: Record) -> str:
        value = getattr(entry, column.key) if column.value else record[column.key]
        if column.numeric and isinstance(value, list):
            value = len(value)
        if column.key == "no_room" and value:
            return record["location"] or _("Without a room")
        if column.key == "periods":
            return shown_periods(value, self.term)
        if column.key == "lecturers":
            value = [self.lecturer_names.get(code) or code for code in value]
        return text_of(column.key, value) if value or not column.optional else ""


class EntryFormPage(SectionPage, FormPage):
    template_name = "terms/entry_form.html"

    def form(self, record: Record, data: Any = None) -> RecordForm:
        return self.section.form(self.term, data, record=record)

    def with_new(self, message: str, new: NewEntries) -> str:
        """The message, followed by what was made in place."""
        made = ", ".join(f"{entry} ({KIND_LABELS[entry.KIND]})" for entry in new.made.values())
        return " ".join([message, _("Newly made: %(entries)s.") % {"entries": made}]) if made else message


class EditEntry(EntryFormPage):
    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        entry = self.section.entries(self.term).filter(pk=kwargs["pk"]).first()
        if entry is None and request.method == "POST":
            return self.gone()
        if entry is None:
            raise Http404
        self.entry = entry
        return super().dispatch(request, *args, **kwargs)

    def courses(self) -> QuerySet[Any]:
        """For the page of a module."""
        return self.term.courses.filter(module__pk=self.entry.pk).prefetch_related("lecturers")

    def gone(self) -> HttpResponse:
        """Keep what was typed, in the form for a new entry."""
        messages.warning(self.request, _("Somebody deleted this in the meantime. Saving now adds it again."))
        form = self.form({}, self.request.POST)
        return self.page(409, version=0, form=form, action=self.url(f"{self.section.kind}_add"))

    def refusal(self) -> str:
        entry = getattr(self, "entry", None)
        return self.rights.refusal(entry.KIND, entry.code) if entry else super().refusal()

    def version(self) -> int:
        return self.entry.version

    def record(self) -> Record:
        return record_of(self.entry)

    def save(self, values: Record, version: int) -> HttpResponse:
        new = self.store(values, version)
        return self.saved(self.list_url, self.with_new(_("“%(code)s” was saved.") % {"code": self.entry}, new))

    @transaction.atomic
    def store(self, values: Record, version: int) -> NewEntries:
        department = values["department"] if "department" in values else self.record().get("department")
        new = NewEntries(self.term, user_of(self.request), department)
        save_entry(self.entry, new.coded(values), new.user, version=version)
        return new

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        if entry := getattr(self, "entry", None):
            context |= {"entry": entry, **{f"{to}_url": self.url(f"{entry.KIND}_{to}") for to in ("add", "delete")}}
        return super().get_context_data(**context)


class FindEntry(TermPage):
    """Where `edit_addresses.edit_url` leads."""

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        kind, code = request.GET.get("kind", ""), request.GET.get("code", "")
        if kind not in KINDS:
            raise Http404
        if entry := SECTIONS[kind].entries(self.term).filter(code=code).first():
            return redirect(entry)
        messages.warning(request, _("“%(code)s” has been deleted or renamed since.") % {"code": code})
        return redirect(self.url(SECTIONS[kind].route))
