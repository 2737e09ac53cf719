from argparse import ArgumentParser
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

from django.core.exceptions import ValidationError
from django.core.management.base import BaseCommand, CommandError

from optimizer import limits
from optimizer.errors import InputError, Unsupported
from optimizer.text import Text
from planning.sheets.detect_sheets import Taken
from planning.sheets.importing import File, Refused, prepare_import
from planning.sheets.tables.reading import CSV_SUFFIXES
from planning.terms.display import lines_of
from planning.terms.models import Change, Term
from planning.terms.revising import StaleEdit


class Command(BaseCommand):
    help = "Create or update a term from an instance file (.json, .ctt, .ectt), a FET file, a workbook or CSV files."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("code", help="the term's code, such as 2026-winter")
        parser.add_argument("files", nargs="+", type=Path, metavar="file", help="a file, or a folder of CSV files")
        parser.add_argument("--preview", action="store_true", help="list the changes and store nothing")
        parser.add_argument("--remove", action="store_true", help="also remove what a sheet does not list")
        parser.add_argument(
            "--skip-unsupported",
            action="store_true",
            help="go on without those hard constraints of a FET file that no rule can express",
        )

    def handle(self, *, code: str, files: list[Path], preview: bool, remove: bool, **options: Any) -> None:
        term = Term.objects.filter(code=code).first() or Term(code=code)
        try:
            term.clean_fields()
            contents = [_read(path) for given in files for path in _paths(given)]
            prepared = prepare_import(term, contents, remove=remove, skip_unsupported=options["skip_unsupported"])
            changes = [change for change in prepared.changes if term.pk or change.kind != "term"]
            if not preview:
                prepared.apply()
        except OSError as error:
            raise CommandError(f"{error.filename}: {error.strerror}", returncode=2) from None
        except Unsupported as error:
            hint = "Add --skip-unsupported to go on without these constraints."
            raise CommandError(f"Nothing was imported:\n{error}\n{hint}", returncode=2) from None
        except InputError as error:
            if isinstance(error, Refused):
                self._report(error.taken, error.notes)
            raise CommandError(f"Nothing was imported:\n{error}", returncode=2) from None
        except ValidationError as error:
            raise CommandError(f"The code “{code}”: {' '.join(error.messages)}", returncode=2) from None
        except StaleEdit:
            raise CommandError("Nothing was imported: somebody changed the term meanwhile.", returncode=2) from None
        self._report(prepared.taken if preview else (), prepared.notes)
        if preview:
            for change in changes:
                self.stdout.write(_described(change))
        if prepared.undone:
            self.stdout.write(f"These later edits {'would be' if preview else 'were'} undone:")
            self.stdout.write("\n".join(f"{_origin(edit, term)}: {_described(edit)}" for edit in prepared.undone))
        count = Counter(change.action for change in changes)
        summary = f"{code}: {count['add']} added, {count['change']} changed, {count['remove']} removed."
        self.stdout.write(f"{summary} This is a preview: nothing was stored." if preview else summary)

    def _report(self, taken: Iterable[Taken], notes: Iterable[Text]) -> None:
        for one in taken:
            self.stdout.write(f"{one.name}: {one.title}" + ("" if one.rows is None else f" (rows: {one.rows})"))
        for note in notes:
            self.stdout.write(str(note))


def _paths(path: Path) -> Iterator[Path]:
    if not path.is_dir():
        yield path
    elif found := [p for p in sorted(path.iterdir()) if p.suffix.lower() in CSV_SUFFIXES and p.name[0] != "."]:
        yield from found
    else:
        raise CommandError(f"{path}: there are no CSV files in this folder.", returncode=2)


def _read(path: Path) -> File:
    with path.open("rb") as stream:
        return File(path.name, stream.read(limits.FILE_BYTES + 1))


def _origin(edit: Change, term: Term) -> str:
    when = f"{edit.at.astimezone(ZoneInfo(term.time_zone)):%Y-%m-%d %H:%M}"
    return ", ".join(str(part) for part in (when, edit.source, edit.user) if part)


def _described(change: Change) -> str:
    lines = lines_of(change) if change.action == Change.Action.CHANGE else []
    values = "".join(f"\n  {line.label}: {line.old or '–'} → {line.new or '–'}" for line in lines)
    return f"{change}".strip() + values
