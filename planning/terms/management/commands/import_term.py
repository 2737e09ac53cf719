from argparse import ArgumentParser
from collections import Counter
from pathlib import Path
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management.base import BaseCommand, CommandError

from optimizer import limits
from optimizer.errors import InputError
from optimizer.formats import read_problem
from planning.terms.importing import apply_problem
from planning.terms.models import Term


class Command(BaseCommand):
    help = "Create or update a term from an instance file (.json, .ctt or .ectt)."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("code", help="the term's code, such as 2026-winter")
        parser.add_argument("file", type=Path)

    def handle(self, *, code: str, file: Path, **options: Any) -> None:
        term = Term.objects.filter(code=code).first() or Term(code=code)
        try:
            with file.open("rb") as stream:
                problem, notes = read_problem(stream.read(limits.FILE_BYTES + 1), file.name)
            changes = apply_problem(term, problem, source=file.name)
        except OSError as error:
            raise CommandError(f"{file}: {error.strerror}", returncode=2) from None
        except InputError as error:
            raise CommandError(f"Nothing was imported from {file}:\n{error}", returncode=2) from None
        except ValidationError as error:
            raise CommandError(f"The code “{code}”: {' '.join(error.messages)}", returncode=2) from None
        for note in notes:
            self.stdout.write(str(note))
        count = Counter(change.action for change in changes if change.kind != "term" or change.revision > 1)
        self.stdout.write(f"{code}: {count['add']} added, {count['change']} changed, {count['remove']} removed.")
