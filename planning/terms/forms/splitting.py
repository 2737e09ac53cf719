"""The forms that split a cohort into groups, and a course into one for each group."""

from collections.abc import Sequence
from string import ascii_uppercase
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from optimizer import limits
from planning.terms.forms.base import Group, RecordForm
from planning.terms.forms.fields import code_field, count_field
from planning.terms.forms.names import NamesField
from planning.terms.labels import field_label
from planning.terms.models import Term
from planning.terms.saving import free_code
from planning.terms.schema import Record
from planning.terms.splitting import MOST_GROUPS, Share, shared_out

_OWN = ("id", "group", "seats", "lecturers")


class SplitCohortForm(RecordForm):
    layout = (Group("", ("count size",)),)

    count = count_field(2, MOST_GROUPS, required=True, label=_("Number of groups"))
    size = count_field(label=_("Number of students"), help_text=_("In all. They are shared out evenly."))


class SplitCourseForm(RecordForm):
    """It has a card for each group. Its record is the course that is split."""

    together = forms.BooleanField(
        label=_("All groups meet at the same time"),
        help_text=_("Each then needs its own room and lecturer. Without this, they may overlap but need not."),
        required=False,
    )

    def __init__(self, term: Term, data: Any = None, *, record: Record, shares: Sequence[Share]) -> None:
        self.shares, self.code = shares, record["id"]
        cards = (Group(str(share.group), self._rows(share)) for share in shares)
        self.layout = (*cards, Group("", ("together",)))
        self.taken = set(term.courses.exclude(code=self.code).values_list("code", flat=True))
        super().__init__(term, data, record=self._suggested(record))

    def term_fields(self) -> dict[str, forms.Field]:
        fields: dict[str, forms.Field] = {}
        for share in self.shares:
            own = (code_field(), code_field(), count_field(required=True), NamesField("lecturer", self.directory))
            for name, field in zip(_OWN, own, strict=True):
                field.label = field_label("course", name)
                fields[_key(name, share)] = field
        return fields

    def clean(self) -> None:
        seen = {"id": set(self.taken), "group": set()}
        for share in self.shares:
            for name, used in seen.items():
                if (value := self.cleaned_data.get(_key(name, share), "")) and value in used:
                    self.add_error(_key(name, share), gettext("“%(code)s” is taken. Choose another.") % {"code": value})
                used.add(value)

    def values(self) -> Record:
        own = [(share, {name: self.cleaned_data[_key(name, share)] for name in _OWN}) for share in self.shares]
        return {"own_values": own, "together": self.cleaned_data["together"]}

    @staticmethod
    def _rows(share: Share) -> tuple[str, ...]:
        code, group, seats, lecturers = (_key(name, share) for name in _OWN)
        return f"{lecturers} {seats}", f"{code} {group}"

    def _suggested(self, course: Record) -> Record:
        """A group's name is given without that of its cohort, unless there are several cohorts."""
        one_cohort = len({share.cohort for share in self.shares}) == 1
        initial: Record = {}
        for i, (share, seats) in enumerate(
            zip(self.shares, shared_out(course["seats"], len(self.shares)), strict=True)
        ):
            name = str(share.group).removeprefix(f"{share.cohort}, " if one_cohort else "")
            code = free_code(self.code, self.taken, ascii_uppercase[i] if i < MOST_GROUPS else str(i + 1))
            own = (code, name[: limits.ID_LENGTH], share.group.size or seats, [] if i else course["lecturers"])
            initial |= {_key(key, share): value for key, value in zip(_OWN, own, strict=True)}
        return initial


def _key(name: str, share: Share) -> str:
    return f"{name}_{share.group.pk}"
