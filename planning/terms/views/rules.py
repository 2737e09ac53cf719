"""The pages for rules, where they differ from those of other entries."""

from functools import cached_property
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from optimizer.rules import RULE_TYPES, Limit, parse_rule
from planning.terms.models import Entry
from planning.terms.rule_wording import EVERYBODY, Names, rule_sentence
from planning.terms.schema import Record
from planning.terms.storage.layout import KINDS
from planning.terms.views.entries import AddEntry, EditEntry, EntryList
from planning.terms.views.listing import Column
from planning.terms.wording import RULES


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
    """Until the address names a type, the page offers all types."""

    template_name = "terms/rule_form.html"

    def record(self) -> Record:
        return {"type": self.request.GET.get("type")}

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if request.GET.get("type") in RULE_TYPES:
            return super().get(request, *args, **kwargs)
        for_people: list[Any] = []
        for_courses: list[Any] = []
        for name in sorted(RULE_TYPES, key=lambda name: str(RULES[name].label)):
            (for_people if issubclass(RULE_TYPES[name], Limit) else for_courses).append((name, RULES[name]))
        self.template_name = "terms/rule_types.html"
        return self.page(families=[(_("For lecturers or curricula"), for_people), (_("For courses"), for_courses)])


class EditRule(EditEntry):
    template_name = "terms/rule_form.html"
