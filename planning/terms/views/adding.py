"""The pages that add an entry, a copy of one, or a module with its courses."""

from functools import cached_property
from typing import Any

from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from planning.terms.data import record_of
from planning.terms.duplicating import copy_memberships, copy_of, duplicate_module
from planning.terms.forms.base import RecordForm
from planning.terms.forms.entries import CourseCopyForm, NewCourseForm
from planning.terms.forms.module import ModuleCopyForm, NewModuleForm
from planning.terms.memberships import add_memberships
from planning.terms.models import Entry
from planning.terms.new_entries import NewEntries, NewName, add_named
from planning.terms.schema import Record
from planning.terms.views.base import number_in
from planning.terms.views.entries import EntryFormPage
from planning.terms.whole_modules import Part, add_module
from timetable_site.accounts.access import user_of


class AddEntry(EntryFormPage):
    """The address may name an entry to `copy`, or give values for the fields that the form repeats."""

    @cached_property
    def original(self) -> Any:
        if "copy" in self.request.GET:
            return get_object_or_404(self.section.entries(self.term), pk=number_in(self.request.GET, "copy"))
        return None

    def new_form_class(self) -> type[RecordForm]:
        return self.section.form

    def form(self, record: Record, data: Any = None) -> RecordForm:
        form = self.new_form_class()(self.term, data, record=record)
        form.offer_code()
        return form

    def record(self) -> Record:
        if self.original:
            return copy_of(self.section.kind, record_of(self.original))
        query = self.request.GET
        given = (name for name in self.new_form_class().repeated if f"new_{name}" in query)
        return {name: query.getlist(f"new_{name}") if name == "curricula" else query[f"new_{name}"] for name in given}

    def add(self, values: Record, new: NewEntries) -> Entry:
        return add_named(self.term, self.section.kind, values, new.user)

    def save(self, values: Record, version: int) -> HttpResponse:
        new = NewEntries(self.term, user_of(self.request), values.get("department"))
        with transaction.atomic():
            values = self.coded(values, new)
            entry = self.add(dict(values), new)
        url = self._another(values) if "another" in self.request.POST else self.after(entry)
        return self.saved(url, self.with_new(_("“%(code)s” was added.") % {"code": entry}, new))

    def coded(self, values: Record, new: NewEntries) -> Record:
        return new.coded(values)

    def after(self, entry: Entry) -> str:
        return self.list_url

    def _another(self, values: Record) -> str:
        query = self.request.GET.copy()
        for name in self.new_form_class().repeated:
            value = values.get(name) or []
            query.setlist(f"new_{name}", value if isinstance(value, list) else [value])
        return f"{self.request.path}?{query.urlencode()}".rstrip("?")


class AddCourse(AddEntry):
    def new_form_class(self) -> type[RecordForm]:
        return CourseCopyForm if self.original else NewCourseForm

    def record(self) -> Record:
        return {"module": self.request.GET.get("module", "")} | super().record()

    def add(self, values: Record, new: NewEntries) -> Entry:
        curricula, same = values.pop("curricula", []), values.pop("same_curricula", False)
        weight = 1 if values.pop("obligation", "") == "elective" else None
        course = super().add(values, new)
        add_memberships(self.term, {code: {course.code: weight} for code in curricula}, new.user)
        if same:
            copy_memberships(self.term, {self.original.code: course.code}, new.user)
        return course


class AddModule(AddEntry):
    def new_form_class(self) -> type[RecordForm]:
        return ModuleCopyForm if self.original else NewModuleForm

    def coded(self, values: Record, new: NewEntries) -> Record:
        match values.get("curricula"):
            # All of a cohort takes a mandatory module, so a new one has as many students as that.
            case [NewName() as cohort] if values["obligation"] != "elective":
                new.add("curriculum", cohort, size=values["students"] or None)
        return new.coded(values)

    def add(self, values: Record, new: NewEntries) -> Entry:
        own = {key: values[key] for key in ("id", "name", "notes")}
        if self.original:
            return duplicate_module(self.original, own, new.user, same_curricula=values["same_curricula"])
        parts = [Part(**new.coded(row)) for row in values["parts"]]
        shared = {key: values[key] for key in ("students", "curricula", "department")}
        return add_module(self.term, own, parts, new.user, elective=values["obligation"] == "elective", **shared)

    def after(self, entry: Entry) -> str:
        """A copy is made to be changed, and a module without courses needs some. The module's page leads to both."""
        if self.original or not self.term.courses.filter(module__pk=entry.pk).exists():
            return entry.get_absolute_url()
        return self.url("courses")
