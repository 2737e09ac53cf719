"""Export and erasure of one person's data.

An app that stores any has a module `personal_data` with `export(person) -> dict` and `erase(person)`.
The app that keeps lecturers also has `find(query) -> list[Person]` there.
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
    label: str
    codes: frozenset[str]
    """Every code that the entry has had."""

    @property
    def alias(self) -> str:
        """What stands for the code after erasure, the same everywhere, so that timetables stay valid."""
        return f"erased-{self.id}"


@dataclass(frozen=True)
class Person:
    email: str
    entries: tuple[LecturerEntry, ...] = ()

    @property
    def lecturer_ids(self) -> list[int]:
        return [entry.id for entry in self.entries]


def hooks() -> dict[str, ModuleType]:
    return {
        app.label: import_module(f"{app.name}.personal_data")
        for app in apps.get_app_configs()
        if module_has_submodule(app.module, "personal_data")
    }


def export(person: Person) -> dict[str, Any]:
    return {label: hook.export(person) for label, hook in hooks().items()}


@transaction.atomic
def erase(person: Person) -> None:
    """Apps go before those they build on, so each still finds the rows it refers to."""
    for hook in reversed(hooks().values()):
        hook.erase(person)
