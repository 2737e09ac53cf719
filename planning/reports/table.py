"""A report as rows and columns, from which its page and its files are made."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple

from django.utils.formats import number_format
from django.utils.translation import gettext as _

from planning.sheets.tables import Page

Unit = Literal["count", "amount", "percent"]


class Column(NamedTuple):
    key: str
    label: str
    unit: Unit = "amount"
    rare: bool = False
    """A page leaves such a column out if it is zero throughout. A file always has it."""


class Row(NamedTuple):
    code: str
    name: str
    department: str
    figures: dict[str, float | None]
    """By the key of their column. None means that the figure does not apply."""


@dataclass(frozen=True)
class Report:
    title: str
    subject: str
    """What a row is about, as the heading of the first column."""
    columns: list[Column]
    """The rows are sorted by the first, unless the reader chooses another."""
    rows: list[Row]
    totals: list[tuple[str, str]]
    """A few figures about all rows, each with its label."""
    charts: dict[str, Any]
    """What `reports/charts.js` draws. Its text is escaped, because Plotly reads it as HTML."""

    @cached_property
    def page_columns(self) -> list[Column]:
        return [c for c in self.columns if not c.rare or any(round(row.figures[c.key] or 0, 2) for row in self.rows)]

    def sorted_rows(self, key: str, *, descending: bool) -> list[Row]:
        """Sort by a column, or by name. Rows without that figure come last."""
        by_name = sorted(self.rows, key=lambda row: (row.name.casefold(), row.code))
        if key == "name":
            return by_name[::-1] if descending else by_name
        sign = -1 if descending else 1
        return sorted(by_name, key=lambda row: (row.figures[key] is None, sign * (row.figures[key] or 0)))

    def as_page(self, rows: Sequence[Row], basis: str) -> Page:
        labels = [f"{column.label} (%)" if column.unit == "percent" else column.label for column in self.columns]
        cells = [
            [row.code, row.name, row.department, *(_rounded(row.figures[column.key]) for column in self.columns), basis]
            for row in rows
        ]
        return Page(self.title, [_("Code"), _("Name"), _("Department"), *labels, _("Timetable")], cells, range(3))


def _rounded(figure: float | None) -> float | None:
    return None if figure is None else round(figure, 2)


def shown(figure: float | None, unit: Unit = "amount") -> str:
    if figure is None:
        return "–"
    text = number_format(round(figure, 1 if unit == "amount" else None), int(unit == "amount"), force_grouping=True)
    return f"{text}\N{NARROW NO-BREAK SPACE}%" if unit == "percent" else text


def percent(part: float, whole: float) -> float | None:
    return 100 * part / whole if whole else None
