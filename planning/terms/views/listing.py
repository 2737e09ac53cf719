"""How a kind of entry is listed, searched, filtered and sorted."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from django.db.models import F, Q, QuerySet
from django.db.models.functions import Lower
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from planning.terms.forms.base import RecordForm
from planning.terms.labels import field_label
from planning.terms.models import Term
from planning.terms.rights import OWNED, Rights, belonging_to
from planning.terms.storage.layout import KINDS
from planning.terms.views.base import Tabs, number_in
from timetable_site.accounts.models import Department
from timetable_site.searching import searching


@dataclass(frozen=True)
class Column:
    key: str
    """A key of the records, unless the database computes `value`."""
    label: StrOrPromise = ""
    sort: Any = None
    value: Any = None
    numeric: bool = False
    optional: bool = False
    """Left out if no entry on the page has a value, so that terms show only what they use."""


def text(key: str, lookup: str = "", **options: Any) -> Column:
    return Column(key, sort=Lower(lookup or key), **options)


def number(key: str, label: StrOrPromise = "", value: Any = None, **options: Any) -> Column:
    return Column(key, label, F(key), value, numeric=True, **options)


@dataclass(frozen=True)
class Filter:
    """A drop-down of fixed `options`, or of the codes of the term's entries of `kind`, matched by `lookup`."""

    key: str
    everything: StrOrPromise
    options: Mapping[str, tuple[StrOrPromise, Q]] = field(default_factory=dict)
    kind: str = ""
    lookup: str = ""

    def choices(self, term: Term, rights: Rights) -> list[tuple[str, StrOrPromise]]:
        if self.kind:
            rows = KINDS[self.kind].model.objects.filter(term=term).values_list("code", "name")
            return [(code, f"{code} {name}".strip()) for code, name in rows]
        return [(key, label) for key, (label, _) in self.options.items()]

    def condition(self, chosen: str, rights: Rights) -> Q:
        if self.kind and chosen:
            return Q(**{self.lookup: chosen})
        return self.options[chosen][1] if chosen in self.options else Q()


class DepartmentFilter(Filter):
    """It offers the planner's own entries, and those of each department that has any in the term."""

    def choices(self, term: Term, rights: Rights) -> list[tuple[str, StrOrPromise]]:
        used = Q()
        for kind in (self.kind,) if self.kind in OWNED else OWNED:
            used |= Q(pk__in=KINDS[kind].model.objects.filter(term=term).values("department"))
        choices: list[tuple[str, StrOrPromise]] = [(str(own.pk), own.name) for own in Department.objects.filter(used)]
        if choices and self.kind in OWNED:
            choices.append(("none", _("No department")))
        return [("mine", _("Mine")), *choices] if rights.departments else choices

    def condition(self, chosen: str, rights: Rights) -> Q:
        if chosen == "mine":
            return rights.mine(self.kind)
        if chosen == "none" and self.kind in OWNED:
            return Q(department=None)
        if pk := number_in({self.key: chosen}, self.key):
            return belonging_to(self.kind, list(Department.objects.filter(pk=pk).values_list("name", flat=True)))
        return Q()


def by_department(kind: str) -> Filter:
    return DepartmentFilter("department", _("All departments"), kind=kind)


@dataclass(frozen=True, kw_only=True)
class Section:
    """All that the generic pages need to know of a kind of entry."""

    form: type[RecordForm]
    path: str
    title: StrOrPromise
    add: StrOrPromise
    about: StrOrPromise
    columns: tuple[Column, ...]
    search: tuple[str, ...] = ("code", "name")
    filters: tuple[Filter, ...] = ()
    bulk: tuple[str, ...] = ()
    editable: tuple[str, ...] = ()
    """The columns whose cells can be edited in the list."""
    tabs: Tabs = ()

    @property
    def kind(self) -> str:
        return self.form.KIND

    @property
    def route(self) -> str:
        return KINDS[self.kind].key

    def entries(self, term: Term) -> QuerySet[Any]:
        return KINDS[self.kind].model.objects.filter(term=term)

    def matching(self, term: Term, query: Mapping[str, Any], rights: Rights) -> QuerySet[Any]:
        """Conditions go through subqueries, since joins would repeat rows and inflate the counts."""
        conditions = [choice.condition(query.get(choice.key, ""), rights) for choice in self.filters]
        conditions += searching(query.get("q", ""), self.search)
        found = self.entries(term)
        for condition in filter(None, conditions):
            found = found.filter(pk__in=self.entries(term).filter(condition).values("pk"))
        return found

    def sorted(self, entries: QuerySet[Any], sort: str) -> QuerySet[Any]:
        entries = entries.annotate(**{column.key: column.value for column in self.columns if column.value})
        for column in self.columns:
            if column.sort and column.key == sort.removeprefix("-"):
                order = column.sort.desc if sort.startswith("-") else column.sort.asc
                return entries.order_by(order(nulls_last=True), "position")
        return entries.order_by("position")

    def heading(self, column: Column) -> StrOrPromise:
        return column.label or field_label(self.kind, column.key)
