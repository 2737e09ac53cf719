"""A lecturer's rows in the class list that a term was made from."""

from collections.abc import Iterator
from typing import Any

from planning.class_lists.models import ClassList
from timetable_site.accounts.mentions import mentions
from timetable_site.accounts.privacy import LecturerEntry, Person


def export(person: Person) -> dict[str, Any]:
    """Of each row, only the cells that were read are given. The others may be about anybody."""
    rows = []
    for entry, class_list, names in _lists(person):
        used = sorted(at for positions in class_list.columns.values() for at in positions)
        for row in _rows_naming(class_list, names):
            rows.append({"term": entry.term, "cells": {class_list.headers[at]: row[at] for at in used}})
    return {"rows": rows}


def erase(person: Person) -> None:
    """The cells that were not read are emptied too, since they may hold an address or a staff number."""
    for entry, class_list, names in _lists(person):
        used = {at for positions in class_list.columns.values() for at in positions}
        people = class_list.columns.get("lecturers", [])
        for row in _rows_naming(class_list, names):
            for at, text in enumerate(row):
                if at in people or at not in used or mentions(text, names):
                    row[at] = entry.alias if [at] == people[:1] else ""
        class_list.spellings.pop(str(entry.id), None)
        class_list.guesses = [text for text in class_list.guesses if not mentions(str(text["values"]), names)]
        if mentions(class_list.file_name, names):
            class_list.file_name = ""
        class_list.save()


def _lists(person: Person) -> Iterator[tuple[LecturerEntry, ClassList, set[str]]]:
    for entry in person.entries:
        for class_list in ClassList.objects.filter(term=entry.term_id):
            yield entry, class_list, {*class_list.spellings.get(str(entry.id), ()), entry.name, *entry.addresses}


def _rows_naming(class_list: ClassList, names: set[str]) -> list[list[str]]:
    people = class_list.columns.get("lecturers", [])
    texts = {text for row in class_list.rows for text in (*row, " ".join(row[at] for at in people))}
    naming = {text for text in texts if mentions(text, names)}
    return [row for row in class_list.rows if not naming.isdisjoint((*row, " ".join(row[at] for at in people)))]
