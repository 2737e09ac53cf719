"""Importing files of any kind into a term. The page, the command and the API all come through here."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import PurePath
from typing import NamedTuple

from django.db import transaction

from optimizer.errors import Fault, InputError
from optimizer.formats import is_fet, read_problem
from optimizer.formats.decoding import shown
from optimizer.text import Text, say
from planning.sheets.detect_sheets import HEADERS, Taken, sort_tables
from planning.sheets.export_stamps import stamped_revision
from planning.sheets.fet_files import FetUpload, read_upload
from planning.sheets.later_edits import edits_undone
from planning.sheets.lookalikes import lookalikes
from planning.sheets.merging import Merged, merge
from planning.sheets.tables import limits
from planning.sheets.tables.cells import Table
from planning.sheets.tables.reading import read_tables
from planning.terms.change_rights import refusals, with_own_department
from planning.terms.changes import changes_between
from planning.terms.data import term_data
from planning.terms.day_names import languages_of, weekday_of
from planning.terms.importing import apply_data, with_problem
from planning.terms.models import Change, Term
from planning.terms.pending import catch_up
from planning.terms.regridding import grid_changed
from planning.terms.rights import Rights
from planning.terms.schema import Data, clean_data, empty_data
from planning.terms.storage.layout import KINDS
from timetable_site.accounts.models import Department, User

_MOST_NOTES = 100


class File(NamedTuple):
    name: str
    content: bytes

    @property
    def is_instance(self) -> bool:
        # Windows editors add .txt to a name that they don't know.
        suffix = PurePath(self.name.lower().removesuffix(".txt")).suffix
        start = self.content[:200].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n")
        return suffix in (".json", ".ctt", ".ectt") or start.startswith(b"{") or self.is_for_fet

    @property
    def is_for_fet(self) -> bool:
        """Any XML goes to FET's reader, which says what it is, unless its name is that of a spreadsheet."""
        name = self.name.lower().removesuffix(".txt")
        return name.endswith(".fet") or (is_fet(self.content) and not name.endswith((".xls", ".xlsx", ".csv")))


class Refused(InputError):
    """A failed import, with what each file was taken for."""

    def __init__(self, faults: Iterable[Fault], taken: Sequence[Taken], notes: Sequence[Text]) -> None:
        super().__init__(faults)
        self.taken, self.notes = taken, notes


@dataclass(frozen=True)
class Import:
    """What some files would do to a term. Nothing is stored until it is applied."""

    term: Term
    revision: int
    data: Data
    changes: list[Change]
    notes: list[Text]
    source: str
    undone: list[Change]
    """The stored changes that were made after the files were exported, and would be lost."""
    taken: list[Taken]
    shifted: dict[str, str]
    """If the slots are shifted, this has the new label of each period by its old one."""
    fet: FetUpload | None = None
    refusals: Sequence[str] = ()
    """The reasons why the planner may not make some of the changes. With any, applying raises NotYours."""

    def apply(self, user: User | None = None) -> list[Change]:
        """Raises StaleEdit if the term has changed meanwhile, and Django's ValidationError for a new term's code."""
        with transaction.atomic():
            changes = apply_data(self.term, self.data, user, source=self.source, revision=self.revision)
            if self.shifted:
                grid_changed.send(Term, term=self.term, periods=self.shifted)
            if self.fet:
                self.fet.keep(self.term)
        return changes


def prepare_import(
    term: Term, files: Sequence[File], *, remove: bool = False, skip_unsupported: bool = False, user: User | None = None
) -> Import:
    """An unsaved term will be created. Raises InputError.

    An instance file replaces the term. Spreadsheets add and change, and with `remove` also remove: see `merge`.
    A FET file with hard constraints that no rule can express raises Unsupported, unless they are to be skipped.
    Raises NotYours if the user is limited to some departments, and the files make a term or are a FET file.
    """
    rights = Rights(user, term)
    if not term.pk or any(file.is_for_fet or is_fet(file.content) for file in files):
        rights.check_whole_term()
    if term.pk:
        catch_up(term)
    revision = term.revision
    before = term_data(term) if term.pk else empty_data()
    fet = None
    if not any(file.is_instance for file in files):
        (data, notes, shifted), taken = _from_tables(before, files, remove, rights)
    elif len(files) == 1:
        name, content = files[0]
        fet = read_upload(name, content, skip_unsupported) if is_fet(content) else None
        problem, notes = (fet.problem, fet.notes) if fet else read_problem(content, name)
        data = clean_data(with_problem(before, problem))
        taken, shifted = [Taken(name, say("A whole term from FET") if fet else say("A whole term"))], {}
    else:
        raise InputError.at("", say("An instance file or a FET file holds a whole term. Import it on its own."))
    data = with_own_department(rights, before, data)
    changes = changes_between(before, data)
    undone = edits_undone(term, changes, _exported_at(term, files)) if term.pk else []
    if not term.pk and not changes:
        raise Refused([Fault("", say("The sheets have no rows yet. Fill them in first."))], taken, notes)
    notes = notes + _unknown_days(before, data) + _new_departments(changes)
    source = ", ".join(file.name for file in files)
    refused = list(dict.fromkeys(islice(refusals(rights, changes, data), limits.REPORTED_FAULTS)))
    return Import(term, revision, data, changes, notes, source, undone, taken, shifted, fet, refused)


def _new_departments(changes: list[Change]) -> list[Text]:
    named = {name for change in changes for name in change.values.get("department", [])[1:] if name}
    new = sorted(named.difference(Department.objects.values_list("name", flat=True))) if named else []
    return _shortened([say("The department “%(name)s” is new, and will be added.", name=shown(name)) for name in new])


def _exported_at(term: Term, files: Sequence[File]) -> int | None:
    """Return the oldest revision that the files state, if all of them state one."""
    stated = [revision for file in files if (revision := stamped_revision(term, file.content)) is not None]
    return min(stated) if stated and len(stated) == len(files) else None


def _tables(files: Sequence[File]) -> tuple[list[Table], list[Fault]]:
    limits.check_bytes(sum(len(file.content) for file in files))
    limits.check_counts(sheets=len(files))
    tables: list[Table] = []
    faults: list[Fault] = []
    for file in files:
        try:
            tables += read_tables(file.content, file.name, HEADERS)
        except InputError as error:
            faults += [Fault(fault.place or shown(file.name), fault.cause) for fault in error.faults]
        lines = [cells for table in tables for _, cells in table.lines]
        limits.check_counts(sheets=len(tables), rows=len(lines), cells=sum(map(len, lines)))
    return tables, faults


def _from_tables(before: Data, files: Sequence[File], remove: bool, rights: Rights) -> tuple[Merged, list[Taken]]:
    tables, unreadable = _tables(files)
    found = sort_tables(tables, {record[kind.code_key] for kind in KINDS.values() for record in before[kind.key]})
    try:
        if faults := unreadable or found.faults:
            raise InputError(faults[: limits.REPORTED_FAULTS])
        merged = merge(before, found.rows, remove=remove, rights=rights)
    except InputError as error:
        raise Refused(error.faults, found.taken, _shortened(found.notes)) from None
    notes = _shortened(found.notes) + _shortened(merged.notes) + lookalikes(before, merged.data)
    return merged._replace(notes=notes), found.taken


def _shortened(notes: list[Text]) -> list[Text]:
    if len(notes) <= _MOST_NOTES:
        return notes
    return [*notes[:_MOST_NOTES], say("Further notes of this kind: %(count)s.", count=len(notes) - _MOST_NOTES)]


def _unknown_days(before: Data, after: Data) -> list[Text]:
    languages = languages_of(after["days"])
    unknown = [day for day in after["days"] if weekday_of(day, languages) is None]
    if not unknown or before["days"] == after["days"]:
        return []
    note = say(
        "“%(name)s” is not the name of a weekday, so calendars count the days from Monday. "
        "If that is wrong, give the days their usual names.",
        name=shown(unknown[0]),
    )
    return [note]
