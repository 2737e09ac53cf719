"""Export and erasure of one person's data.

An app that stores any has a module `personal_data` with `export(person) -> dict` and `erase(person)`.
An app that knows people also has `everyone() -> Iterable[Person]` there.
"""

from dataclasses import dataclass
from importlib import import_module
from types import ModuleType
from typing import Any

from django.apps import apps
from django.db import transaction
from django.utils.module_loading import module_has_submodule


@dataclass(frozen=True)
class LecturerEntry:
    """A person's entry in one term. It may have been deleted and live on only in the history and in snapshots."""

    id: int
    term_id: int
    term: str
    name: str
    addresses: frozenset[str]
    """Every e-mail address that the entry has had."""
    codes: tuple[tuple[int, str | None], ...]
    """Each code with the term's revision from which it held, oldest first; None once the entry is deleted."""

    @property
    def code(self) -> str:
        return next(code for _, code in reversed(self.codes) if code)

    def code_at(self, revision: int) -> str | None:
        """Return the entry's code at a revision of the term.

        A code can be changed and then given to somebody else, so stored data is matched by its revision.
        """
        return next((code for since, code in reversed(self.codes) if since <= revision), None)

    @property
    def alias(self) -> str:
        """The code that replaces the real one on erasure. It is the same everywhere, so that timetables stay valid."""
        return f"erased-{self.id}"


@dataclass(frozen=True)
class Person:
    email: str
    entries: tuple[LecturerEntry, ...] = ()

    def __str__(self) -> str:
        latest = self.entries[-1] if self.entries else None
        return (latest.name or latest.code) if latest else self.email

    @property
    def key(self) -> str:
        return self.email or str(self.entries[0].id)

    @property
    def addresses(self) -> set[str]:
        return {self.email}.union(*(entry.addresses for entry in self.entries)) - {""}

    @property
    def lecturer_ids(self) -> list[int]:
        return [entry.id for entry in self.entries]


def hooks() -> dict[str, ModuleType]:
    return {
        app.label: import_module(f"{app.name}.personal_data")
        for app in apps.get_app_configs()
        if module_has_submodule(app.module, "personal_data")
    }


def everyone() -> dict[str, Person]:
    """Return everybody of whom something is stored, by key. Entries and an account with one address are one person."""
    people: dict[str, Person] = {}
    for hook in hooks().values():
        for person in getattr(hook, "everyone", list)():
            known = people.get(person.key, Person(""))
            people[person.key] = Person(person.email, known.entries + person.entries)
    return people


def export(person: Person) -> dict[str, Any]:
    return {label: hook.export(person) for label, hook in hooks().items()}


@transaction.atomic
def erase(person: Person) -> None:
    """Erase the person in every app.

    An app goes before those that it builds on, so that it still finds the rows that it refers to.
    """
    for hook in reversed(hooks().values()):
        hook.erase(person)
