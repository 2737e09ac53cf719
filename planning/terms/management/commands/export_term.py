from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from optimizer.formats import dump_problem
from planning.terms.data import problem_of
from planning.terms.models import Term


class Command(BaseCommand):
    help = "Write a term to an instance file."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("code", help="the term's code")
        parser.add_argument("--out", required=True, type=Path, help="a .json file")

    def handle(self, *, code: str, out: Path, **options: Any) -> None:
        term = Term.objects.filter(code=code).first()
        if term is None:
            codes = ", ".join(Term.objects.values_list("code", flat=True)) or "none"
            raise CommandError(f"There is no term “{code}”. The terms are: {codes}.", returncode=2)
        if out.suffix.lower() != ".json":
            raise CommandError(f"{out}: the name must end in .json.", returncode=2)
        try:
            out.write_text(dump_problem(problem_of(term)), encoding="utf-8")
        except OSError as error:
            raise CommandError(f"{out}: {error.strerror}", returncode=2) from None
