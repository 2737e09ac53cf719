"""The pages about groups of students: the list of curricula, and splitting a cohort or a course."""

from abc import abstractmethod
from collections import defaultdict
from functools import cached_property
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from planning.terms.data import record_of
from planning.terms.forms.base import RecordForm
from planning.terms.forms.splitting import SplitCohortForm, SplitCourseForm
from planning.terms.models import Course, Curriculum
from planning.terms.models.link_tables import CurriculumWhole
from planning.terms.new_entries import NewEntries
from planning.terms.revising import StaleEdit
from planning.terms.schema import Record
from planning.terms.splitting import Share, shares_of, split_cohort, split_course
from planning.terms.views.base import FormPage
from planning.terms.views.entries import EntryList
from timetable_site.accounts.access import checks_ownership, user_of


class CurriculumList(EntryList):
    def ordered(self, entries: QuerySet[Any], sort: str) -> Any:
        """Unless a column sorts the list, each part stands under the first cohort that it is part of."""
        links = CurriculumWhole.objects.filter(curriculum__term=self.term).order_by("-id")
        if sort or not (whole_of := dict(links.values_list("curriculum", "whole"))):
            return super().ordered(entries, sort)
        listed = {entry.pk: entry for entry in super().ordered(entries, sort)}
        parts = defaultdict(list)
        for pk in listed:
            parts[whole_of[pk] if whole_of.get(pk) in listed else None].append(pk)
        ordered, pending = [], [(pk, 0) for pk in reversed(parts[None])]
        while pending:
            pk, depth = pending.pop()
            listed[pk].indent = "\N{EM SPACE}" * min(depth, 4)
            ordered.append(listed[pk])
            pending += [(part, depth + 1) for part in reversed(parts[pk])]
        return ordered


@checks_ownership
class SplitPage(FormPage):
    entry: Any

    def refusal(self) -> str:
        return self.rights.refusal(self.entry.KIND, self.entry.code)

    def version(self) -> int:
        return self.entry.version

    def record(self) -> Record:
        return record_of(self.entry)

    @abstractmethod
    def split(self, values: Record, version: int) -> HttpResponse:
        """Make the groups that the form describes."""

    def save(self, values: Record, version: int) -> HttpResponse:
        """The form's values are not the entry's, so they cannot be merged with a newer edit."""
        try:
            return self.split(values, version)
        except (StaleEdit, ValidationError) as error:
            self.entry.refresh_from_db()
            if isinstance(error, ValidationError):
                raise
            form = self.form(self.record(), self.request.POST)
            return self.page(409, version=self.version(), form=form, newer=error.changes)


class SplitCohort(SplitPage):
    template_name = "terms/split_cohort.html"
    form_class = SplitCohortForm

    @cached_property
    def entry(self) -> Curriculum:
        return get_object_or_404(self.term.curricula, pk=self.kwargs["pk"])

    def split(self, values: Record, version: int) -> HttpResponse:
        split_cohort(self.entry, values["count"], values["size"], user_of(self.request), version=version)
        said = _("The groups were made. To give each its own lab, open that course and choose “One per group”.")
        return self.saved(self.entry.get_absolute_url(), said)


class SplitCourse(SplitPage):
    template_name = "terms/split_course.html"

    @cached_property
    def entry(self) -> Course:
        return get_object_or_404(self.term.courses, pk=self.kwargs["pk"])

    @cached_property
    def shares(self) -> list[Share]:
        """They are the groups of all who take the course, and of the cohort that the address names."""
        named = self.term.curricula.filter(code=self.request.GET.get("cohort", ""))
        return shares_of(list(dict.fromkeys([*self.entry.curricula.all(), *named])))

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if len(self.shares) < 2:
            return self.page(cohorts=self.term.curricula.filter(parts__isnull=False).distinct())
        return super().dispatch(request, *args, **kwargs)

    def form(self, record: Record, data: Any = None) -> RecordForm:
        return SplitCourseForm(self.term, data, record=record, shares=self.shares)

    def split(self, values: Record, version: int) -> HttpResponse:
        new = NewEntries(self.term, user_of(self.request), self.record()["department"])
        with transaction.atomic():
            own_values = [(share, new.coded(own)) for share, own in values["own_values"]]
            split_course(self.entry, own_values, new.user, together=values["together"], version=version)
        return self.saved(self.url("courses"), _("Each group now has its own course."))
