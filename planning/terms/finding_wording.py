"""The optimizer's findings as a planner reads them. It speaks in codes, and pages speak in names."""

import re
from functools import cached_property

from django.utils.translation import gettext

from optimizer.errors import Entry, Finding
from optimizer.text import Text
from planning.terms.course_names import Naming, distinct_names
from planning.terms.models import Term
from planning.terms.shown_days import shown_period, with_shown_periods
from planning.terms.storage.layout import KINDS

_NAMED = ("course", "lecturer", "room", "curriculum", "module", "rule")


class FindingWording:
    """It uses today's names. A code that the term no longer has stays as it is."""

    def __init__(self, term: Term) -> None:
        self.term = term

    @cached_property
    def _names(self) -> dict[str, dict[str, str]]:
        names = {
            kind: {code: name or code for code, name in self._rows(kind, "code", "name")}
            for kind in _NAMED
            if kind != "course"
        }
        rows = self._rows("course", "code", "name", "module__name", "kind", "label", "group")
        courses = distinct_names(Naming(code, name or module or "", *rest) for code, name, module, *rest in rows)
        return {"course": courses} | names

    def _rows(self, kind: str, *columns: str) -> list[tuple[str, ...]]:
        return list(KINDS[kind].model.objects.filter(term=self.term).values_list(*columns))

    def name_of(self, entry: Entry) -> str:
        return self._names.get(entry.kind, {}).get(entry.id, entry.id)

    def sentence(self, finding: Finding) -> str:
        return self._render(finding.text, finding.entries)

    def _render(self, text: Text, entries: tuple[Entry, ...]) -> str:
        values: dict[str, object] = dict(text.values)
        for key, value in text.values.items():
            if isinstance(value, Text):
                values[key] = self._render(value, entries)
            elif not isinstance(value, str):
                continue
            elif f"“%({key})s”" in text.template:
                values[key] = self._name(value, key, entries)
            elif "“" in value:
                values[key] = self._quoted_names(value, key, entries)
            else:
                parts = (shown_period(part, self.term) for part in value.split(", "))
                values[key] = with_shown_periods(", ".join(parts), self.term)
        return gettext(text.template) % values

    def _quoted_names(self, codes: str, key: str, entries: tuple[Entry, ...]) -> str:
        quoted = gettext("“%(name)s”")
        return re.sub("“(.+?)”", lambda found: quoted % {"name": self._name(found[1], key, entries)}, codes)

    def _name(self, code: str, key: str, entries: tuple[Entry, ...]) -> str:
        """Entries of several kinds may share a code. The placeholder or the finding's entries tell which it is."""
        kinds = [kind for kind in _NAMED if code in self._names[kind]]
        stated = [kind for kind in kinds if key in (kind, KINDS[kind].key)]
        linked = [kind for kind in kinds if any((entry.kind, entry.id) == (kind, code) for entry in entries)]
        fitting = stated or linked or kinds
        return self._names[fitting[0]][code] if len(fitting) == 1 else code
