"""A kept FET file has its teachers' names and limits, and free comments. It is therefore erased as a whole."""

from collections.abc import Iterator
from typing import Any

from planning.sheets.models import FetFile
from timetable_site.accounts.mentions import mentions
from timetable_site.accounts.privacy import Person


def _files(person: Person) -> Iterator[FetFile]:
    """Yield the files from which one of the person's entries was read, or that name it in any other way."""
    for entry in person.entries:
        for file in FetFile.objects.filter(term=entry.term_id).exclude(content="").select_related("term"):
            names = {entry.name, *entry.addresses}
            if entry.code_at(file.term_revision) or mentions(f"{file.name} {file.content}", names):
                yield file


def export(person: Person) -> dict[str, Any]:
    """The files are only listed, because they hold other people's data too. The entries have what was read."""
    return {
        "fet_files": [{"term": str(file.term), "name": file.name, "at": file.imported_at} for file in _files(person)]
    }


def erase(person: Person) -> None:
    FetFile.objects.filter(pk__in=[file.pk for file in _files(person)]).update(name="", content="")
