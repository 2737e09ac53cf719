"""Entries that are made in place: a form names a lecturer, a room or a curriculum that the term does not have yet."""

from typing import Any, Self

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from planning.terms.labels import FIELDS, KIND_LABELS
from planning.terms.models import Entry, Term
from planning.terms.new_codes import code_for
from planning.terms.revising import lock
from planning.terms.saving import add_entry
from planning.terms.schema import Record, Values
from planning.terms.storage.layout import KINDS
from timetable_site.accounts.models import User


class NewName(str):
    """Stands in a list of codes for an entry that has yet to be made. As a text, it is the name that was typed."""

    kind: str
    seats: int | None

    def __new__(cls, name: str, kind: str = "", seats: int | None = None) -> Self:
        new = super().__new__(cls, name)
        new.kind, new.seats = kind, seats
        return new


@transaction.atomic
def add_named(term: Term, kind: str, values: Values, user: User | None) -> Any:
    """Add an entry. If its code is left empty, one is made from its name.

    A namesake needs a code that the planner gives, or else a form that is sent twice would make two entries.
    """
    lock(term)
    if "id" in FIELDS[kind] and not values.get("id") and values.get("name"):
        if namesake := _namesake(term, kind, values):
            said = _("“%(name)s” exists already, with the code %(code)s. To add another of this name, give it a code.")
            raise ValidationError({"name": said % {"name": namesake, "code": namesake.code}})
        values = {**values, "id": code_for(term, kind, values["name"])}
    return add_entry(term, kind, values, user)


def _namesake(term: Term, kind: str, values: Values) -> Entry | None:
    """The courses of a module often share its name, and differ in their kind, group or label."""
    entries = KINDS[kind].model.objects.filter(term=term, name__iexact=values["name"])
    if kind == "course":
        entries = entries.filter(module__code=values["module"])
        entries = entries.filter(kind=values["kind"], group=values["group"] or "", label=values["label"] or "")
    return entries.first()


class NewEntries:
    """Makes the entries that one form names, each once. Use it inside the transaction that saves the form."""

    def __init__(self, term: Term, user: User | None, department: str | None = None) -> None:
        self.term, self.user, self.department = term, user, department
        self.made: dict[tuple[str, str], Entry] = {}

    def coded(self, values: Values) -> Record:
        """The values with each new name replaced by the code of the entry that is made for it."""
        return {
            key: [self._code(item) for item in value] if isinstance(value, list) else value
            for key, value in values.items()
        }

    def add(self, kind: str, name: str, **values: Any) -> Entry:
        """Lecturers and curricula join the form's department. Rooms are for everybody."""
        if self.department and kind != "room":
            values["department"] = self.department
        try:
            self.made[kind, name] = add_named(self.term, kind, {"name": str(name), **values}, self.user)
        except ValidationError as error:
            # These errors are by the new entry's fields, which the form does not have.
            raise ValidationError([f"{KIND_LABELS[kind]} {name}: {text}" for text in error.messages]) from None
        return self.made[kind, name]

    def _code(self, item: Any) -> Any:
        if not isinstance(item, NewName):
            return item
        values = {"seats": item.seats} if item.kind == "room" else {}
        return (self.made.get((item.kind, item)) or self.add(item.kind, item, **values)).code
