import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from optimizer.errors import InputError
from planning.class_lists.exporting import FILE_TYPES, as_class_list
from planning.class_lists.models import ClassList
from planning.class_lists.weekly_meetings import weekly_meetings
from planning.terms.models import Term


class Command(BaseCommand):
    help = "Write a term's newest draft as a list of weekly meetings, or in the columns of its class list."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("code", help="the term's code")
        parser.add_argument("--out", required=True, help="a .json file, or .csv or .xlsx for the class list's columns")

    def handle(self, *, code: str, out: str | Path, **options: Any) -> None:
        term = Term.objects.filter(code=code).first()
        if term is None:
            codes = ", ".join(Term.objects.values_list("code", flat=True)) or "none"
            raise CommandError(f"There is no term “{code}”. The terms are: {codes}.", returncode=2)
        if not (draft := term.drafts.first()):
            raise CommandError(f"The term “{code}” has no draft.", returncode=2)
        state, suffix = draft.state, Path(out).suffix.lower()[1:]
        meetings = weekly_meetings(state.problem, state.everything)
        try:
            if suffix == "json":
                content = (json.dumps(meetings, ensure_ascii=False, indent=1) + "\n").encode()
            elif suffix not in FILE_TYPES:
                raise CommandError(f"{out}: the name must end in .json, .csv or .xlsx.", returncode=2)
            elif class_list := ClassList.objects.filter(term=term).first():
                content = as_class_list(class_list, state, suffix)
            else:
                raise CommandError(f"The term “{code}” was not made from a class list. Write .json.", returncode=2)
            Path(out).write_bytes(content)
        except OSError as error:
            raise CommandError(f"{out}: {error.strerror}", returncode=2) from None
        except InputError as error:
            raise CommandError(str(error), returncode=2) from None
        if missing := len(state.everything) - len(meetings):
            self.stderr.write(f"Sessions that have no time yet, and are left out: {missing}.")
