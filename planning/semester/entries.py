"""Finding a term's rooms, lecturers, curricula and courses by what a person has written."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext

from optimizer.formats.decoding import shown
from planning.publishing.dated.meeting import Ref
from planning.sheets.tables.cells import folded
from planning.terms.labels import KIND_LABELS
from planning.terms.models import Term
from planning.terms.storage.layout import KINDS


class Entries:
    """Each kind is read when it is first needed."""

    def __init__(self, term: Term) -> None:
        self.term = term
        self._rows: dict[str, dict[int, Any]] = {}
        self._names: dict[str, list[dict[str, list[Any]]]] = {}

    def of(self, kind: str) -> dict[int, Any]:
        if kind not in self._rows:
            self._rows[kind] = KINDS[kind].model.objects.filter(term=self.term).in_bulk()
        return self._rows[kind]

    def behind(self, kind: str, refs: Iterable[Ref]) -> list[Any]:
        """Return the entries that a meeting names, as far as they still exist."""
        return [self.of(kind)[ref.id] for ref in refs if ref.id in self.of(kind)]

    def codes(self, kind: str, refs: Iterable[Ref]) -> list[str]:
        return [entry.code for entry in self.behind(kind, refs)]

    def find(self, kind: str, text: str) -> Any:
        """Return the entry with this code, or else the only one with this name. Raises ValidationError."""
        found = self._matches(kind, text)
        if len(found) == 1:
            return found[0]
        words = {"kind": KIND_LABELS[kind], "name": shown(text), "codes": ", ".join(own.code for own in found[:5])}
        if found:
            raise ValidationError(gettext("%(kind)s “%(name)s” can be several. Write the code: %(codes)s.") % words)
        raise ValidationError(gettext("%(kind)s “%(name)s” is not in this term.") % words)

    def find_all(self, kind: str, text: str) -> list[Any]:
        """The text may list several. A name may itself hold a comma, so commas are tried last."""
        for separator in ("\n", ";", ","):
            if separator in text and not self._matches(kind, text):
                parts = (part.strip() for part in text.split(separator))
                return list(dict.fromkeys(own for part in parts for own in self.find_all(kind, part)))
        return [self.find(kind, text)] if text.strip() else []

    def _matches(self, kind: str, text: str) -> list[Any]:
        if kind not in self._names:
            exact, codes, names = self._names[kind] = [defaultdict(list) for _ in range(3)]
            for entry in self.of(kind).values():
                exact[entry.code].append(entry)
                codes[folded(entry.code)].append(entry)
                site = getattr(entry, "site", "")
                for name in {folded(own) for own in (str(entry), f"{entry} {site}", f"{site} {entry}")}:
                    names[name].append(entry)
        exact, codes, names = self._names[kind]
        key = folded(text)
        return exact.get(text) or (key and (codes.get(key) or names.get(key))) or []
