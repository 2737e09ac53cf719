"""The pages for rules, where they differ from those of other entries."""

from functools import cached_property
from typing import Any

from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from optimizer.rules import RULE_TYPES, parse_rule
from planning.terms.forms.base import RecordForm
from planning.terms.forms.rule import free_rule_code
from planning.terms.models import Entry
from planning.terms.rule_examples import Example, example_named, topics
from planning.terms.rule_wording import EVERYBODY, Names, rule_sentence, subject_fields
from planning.terms.saving import add_entry
from planning.terms.schema import Record
from planning.terms.storage.layout import KINDS
from planning.terms.views.adding import AddEntry
from planning.terms.views.entries import EditEntry, EntryList
from planning.terms.views.listing import Column
from timetable_site.accounts.access import user_of


class RuleList(EntryList):
    @cached_property
    def names(self) -> Names:
        return {
            kind: dict(KINDS[kind].model.objects.filter(term=self.term).values_list("code", "name"))
            for kind in EVERYBODY
        }

    def cell(self, column: Column, entry: Entry, record: Record) -> str:
        if column.key == "sentence":
            return rule_sentence(parse_rule(record), self.names)
        return super().cell(column, entry, record)


class AddRule(AddEntry):
    """Until the address names an example or a type, the page offers examples. It may also name whom the rule is for."""

    template_name = "terms/rule_form.html"

    @cached_property
    def example(self) -> Example | None:
        return example_named(self.request.GET.get("example"))

    @cached_property
    def subject(self) -> Entry | None:
        for kind in EVERYBODY:
            if code := self.request.GET.get(kind):
                return KINDS[kind].model.objects.filter(term=self.term, code=code).first()
        return None

    def record(self) -> Record:
        if self.original:
            return super().record()
        example = self.example
        record = {"type": example.type, **example.values} if example else {"type": self.request.GET.get("type")}
        if self.subject and (rule_type := RULE_TYPES.get(record["type"] or "")):
            record |= {f.name: [self.subject.code] for f in subject_fields(rule_type) if f.refers == self.subject.KIND}
        return record

    def form(self, record: Record, data: Any = None) -> RecordForm:
        form = super().form(record, data)
        if self.example and self.example.each and "courses" in form.fields:
            form.fields["courses"].help_text = _("If you name several, each gets a rule of its own.")
        return form

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if self.record()["type"] in RULE_TYPES:
            return super().get(request, *args, **kwargs)
        self.template_name = "terms/rule_types.html"
        return self.page(topics=topics(self.subject.KIND if self.subject else None))

    @transaction.atomic
    def save(self, values: Record, version: int) -> HttpResponse:
        rules = self._rules(values)
        for i, rule in enumerate(rules):
            code = free_rule_code(self.term, rule["type"]) if i else rule["id"]
            add_entry(self.term, "rule", rule | {"id": code}, user_of(self.request))
        url = self.subject.get_absolute_url() if self.subject else self.list_url
        said = ngettext("%(count)s rule was added.", "%(count)s rules were added.", len(rules)) % {"count": len(rules)}
        return self.saved(self.request.get_full_path() if "another" in self.request.POST else url, said)

    def _rules(self, values: Record) -> list[Record]:
        example = self.example
        if not (example and example.each and values.get("courses")):
            return [values]
        rules = []
        for course in values["courses"]:
            rules.append(values | {"courses": [course]})
            if example.second:
                rules.append(
                    {key: rules[-1][key] for key in ("name", "courses", "weight", "side")} | {**example.second}
                )
        return rules


class EditRule(EditEntry):
    template_name = "terms/rule_form.html"
