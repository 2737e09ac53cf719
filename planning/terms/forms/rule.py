"""The form for a rule. It is made from the class of the rule's type, so a new type needs no line here."""

from functools import cached_property
from typing import Any

from django import forms
from django.http import Http404
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from optimizer.descriptions import Description, described
from optimizer.rules import RULE_TYPES, Rule
from optimizer.rules.relation import SequenceRelation
from planning.terms.forms.base import Group, RecordForm
from planning.terms.forms.fields import AmountField, code_field
from planning.terms.models import Term
from planning.terms.rule_wording import STRENGTHS, strength_of, subject_fields
from planning.terms.saving import free_code
from planning.terms.schema import Record
from planning.terms.wording import RULES


def free_rule_code(term: Term, type_name: str) -> str:
    return free_code(type_name.replace("_", "-"), set(term.rules.values_list("code", flat=True)))


def _strengths() -> list[tuple[str, str]]:
    wishes = [(str(weight), f"{capfirst(strength_of(weight))} ({weight})") for weight in STRENGTHS]
    return [("must", gettext("Must: never broken")), *wishes, ("other", gettext("Wish, with another weight"))]


class RuleForm(RecordForm):
    KIND = "rule"

    id = code_field(required=False, help_text=_("Files refer to it. The suggested one will do."))
    type = forms.CharField(widget=forms.HiddenInput)
    strength = forms.ChoiceField(
        label=_("Must or wish"),
        choices=_strengths,
        widget=forms.RadioSelect,
        help_text=_("A wish may be missed. Its weight is the cost of each day, period or session by which it is."),
    )
    weight = AmountField(help_text=_("For comparison: a period outside a course’s preferred ones usually costs 4."))

    def __init__(self, term: Term, data: Any = None, *, record: Record) -> None:
        """The type is that of the page that was sent, or else the record's."""
        name = (data or {}).get("type") or record.get("type")
        if name not in RULE_TYPES:
            raise Http404
        self.rule_type, self.type_name, self.stored_code = RULE_TYPES[name], name, record.get("id")
        self.words, self.layout = RULES[name], self._layout()
        weight = record.get("weight")
        strength = "must" if weight is None else str(int(weight)) if weight in STRENGTHS else "other"
        super().__init__(term, data, record=record | {"strength": strength})
        self.initial["id"] = self.usual_code
        if issubclass(self.rule_type, SequenceRelation):
            self.fields["courses"].help_text = gettext("They stand in the order in which you add them.")

    @cached_property
    def descriptions(self) -> dict[str, Description]:
        return described(self.rule_type)

    @cached_property
    def usual_code(self) -> str:
        """The rule's own code or, for a new rule, a free one such as `days-1`."""
        return self.stored_code or free_rule_code(self.term, self.type_name)

    def clean_weight(self) -> float | None:
        strength, weight = self.cleaned_data.get("strength"), self.cleaned_data["weight"]
        if strength != "other":
            return None if strength in ("must", None) else float(strength)
        if weight is None:
            raise forms.ValidationError(gettext("Enter a weight, or choose one of those above."))
        return weight

    def values(self) -> Record:
        values = super().values()
        del values["strength"]
        return values | {"id": values["id"] or self.usual_code}

    def _layout(self) -> tuple[Group, ...]:
        """Optional slots and tags only narrow a rule down, so they are folded away."""
        subjects = [field.name for field in subject_fields(self.rule_type)]
        own = [f for f in self.descriptions.values() if f.name not in (*described(Rule), *subjects, "side")]
        narrowing = [field.name for field in own if field.refers and not field.required and field.name != "periods"]
        numbers = [field.name for field in own if field.value_type in (int, float)]
        others = [field.name for field in own if field.name not in (*narrowing, *numbers)]
        side = ["side"] if "side" in self.descriptions else []
        groups = (
            Group("", (*subjects, *filter(None, [" ".join(numbers)]), *others)),
            Group(_("Narrow it down"), tuple(narrowing), folded=True),
            Group("", ("strength", "weight", *side)),
            Group("", ("id name",)),
        )
        return tuple(group for group in groups if group.rows)
