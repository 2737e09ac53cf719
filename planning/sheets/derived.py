"""The column that suits a field of a record."""

from datetime import date

from django.utils import translation

from optimizer import limits
from optimizer.descriptions import Description
from optimizer.text import Text
from planning.sheets import formats as f
from planning.sheets.formats import Format
from planning.sheets.shapes import Column
from planning.sheets.tables.periods import Spans

ENTRIES = ("room", "lecturer", "course", "curriculum")
"""A cell may name only those of these that the term has."""
_SPANS = {"unavailable": Spans.BLOCK, "closed": Spans.BLOCK, "fixed": Spans.START, "previous": Spans.START}
_PLAIN = {bool: f.BOOLEAN, float: f.AMOUNT, date: f.DATE}


def column_for(field: Description, cell_format: Format | None = None) -> Column:
    """A cell is left blank for a default that means “nothing special”, such as 0 or “no”."""
    headers = (field.about and field.about.headers) or "|".join(in_both_languages(field.label))
    blank = field.default if field.shape == "single" and field.value_type in (bool, int, float) else None
    return Column(field.name, cell_format or _format(field), headers, required=field.required, blank=blank)


def in_both_languages(text: Text) -> tuple[str, str]:
    with translation.override("de"):
        return str(text), text.render(translation.gettext)


def _format(field: Description) -> Format:
    if field.shape == "single":
        return _single(field)
    if field.shape == "mapping" and field.refers == "course":
        return f.ELECTIVES
    if field.shape == "list" and field.refers in ENTRIES:
        return f.references_or_all(field.refers) if field.allows_all else f.references(field.refers)
    if field.shape == "list" and field.refers == "period":
        return f.periods(_SPANS.get(field.name, Spans.FILL))
    if field.shape == "list" and field.refers:
        return f.STARTS if field.refers == "slot" else f.CODES
    raise TypeError(f"The sheet must give a format for “{field.name}”.")


def _single(field: Description) -> Format:
    if field.choices:
        return f.choice(**{value: in_both_languages(label) for value, label in field.choice_labels.items()})
    if field.refers in ENTRIES:
        return f.reference(field.refers)
    if field.name == "department":
        return f.DEPARTMENT
    if field.refers == "module":
        return f.MODULE
    if (field.longest or 0) > limits.NAME_LENGTH:
        return f.NOTES
    if field.value_type is int:
        return f.POSITIVE if field.minimum else f.COUNT
    return _PLAIN.get(field.value_type) or (f.CODE if field.longest == limits.ID_LENGTH else f.NAME)
