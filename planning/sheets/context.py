"""What a cell can refer to: the term's week, and the codes that the term will have after the import."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from functools import cached_property
from math import isfinite

from optimizer.formats.consistency import unknown
from optimizer.formats.decoding import shown
from optimizer.text import Text, say
from planning.sheets.names import Names
from planning.sheets.tables import BadValue, Week
from timetable_site.accounts.models import Department

# Finding the nearest code compares it with every valid one. A file full of errors must not take minutes.
_COMPARISONS = 300_000


@dataclass
class Context:
    days: list[str]
    """Those before the import."""
    week: Week | None = None
    """None while the days or slots are at fault: periods are then not checked, as every one would be wrong."""
    known: dict[str, Collection[str]] = field(default_factory=dict)
    names: dict[str, Names] = field(default_factory=dict)
    has_dates: bool = False
    length: int = 1
    """The number of slots in a session of the course whose row is being read."""
    _causes: dict[tuple[str, str], Text] = field(default_factory=dict)
    _compared: int = 0

    @cached_property
    def _departments(self) -> dict[str, str]:
        names = list(Department.objects.values_list("name", flat=True))
        return {name.casefold(): name for name in names} | {name: name for name in names}

    def department(self, name: str) -> str:
        """The name as the site spells it or, for a new department, as it was first written."""
        return self._departments.get(name) or self._departments.setdefault(name.casefold(), name)

    def is_entry(self, kind: str) -> Callable[[str], bool]:
        return lambda text: text in self.known[kind] or text in self.names[kind]

    def reference(self, kind: str, code: str) -> str:
        known = self.known[kind]
        if code in known:
            return code
        if kind in self.names and (named := self.names[kind].code_of(code)):
            return named
        if (kind, code) not in self._causes:
            self._compared += len(known)
            near = [other for other in known if same_number(code, other)] if self._compared < _COMPARISONS else []
            _, cause = next(unknown(kind, (), [code], known if self._compared < _COMPARISONS and not near else ()))
            hint = say("%(cause)s Did you mean “%(match)s”?", cause=cause, match=shown(near[0])) if near else cause
            self._causes[kind, code] = hint
        raise BadValue(self._causes[kind, code])


def as_excel_saves(code: str) -> float | None:
    """The number that Excel makes of a code such as 007 or 1.10."""
    try:
        number = float(code.replace(",", "."))
    except ValueError:
        return None
    return number if isfinite(number) else None


def same_number(code: str, other: str) -> bool:
    number = as_excel_saves(code)
    return number is not None and number == as_excel_saves(other)
