from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from optimizer.errors import InputError
from planning.sheets.exporting import FILE_TYPES, csv_files
from planning.terms.data import term_data
from planning.terms.models import Term


class Command(BaseCommand):
    help = "Write a term to an instance file, a workbook or CSV files."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("code", help="the term's code")
        parser.add_argument("--out", required=True, help="a .json, .xlsx or .zip file, or a folder ending in / for CSV")

    def handle(self, *, code: str, out: str | Path, **options: Any) -> None:
        term = Term.objects.filter(code=code).first()
        if term is None:
            codes = ", ".join(Term.objects.values_list("code", flat=True)) or "none"
            raise CommandError(f"There is no term “{code}”. The terms are: {codes}.", returncode=2)
        path = Path(out)
        try:
            if str(out).endswith(("/", "\\")) or path.is_dir():
                path.mkdir(parents=True, exist_ok=True)
                for name, content in csv_files(term_data(term)).items():
                    (path / name).write_bytes(content)
            elif file_type := FILE_TYPES.get(path.suffix.lower()[1:]):
                path.write_bytes(file_type.export(term))
            else:
                raise CommandError(f"{out}: the name must end in .json, .xlsx, .zip or /.", returncode=2)
        except OSError as error:
            raise CommandError(f"{out}: {error.strerror}", returncode=2) from None
        except InputError as error:
            raise CommandError(str(error), returncode=2) from None
