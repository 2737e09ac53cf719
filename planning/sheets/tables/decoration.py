"""Rows that are there for the eye and are no entries: totals, headings and footnotes."""

import re
from collections.abc import Container
from contextlib import suppress
from math import isclose

from optimizer.formats.decoding import shown
from optimizer.text import Text, say
from planning.sheets.tables.cells import BadValue, Cell
from planning.sheets.tables.rows import Row

_WORD = (
    r"(?:(?:grand|sub|gesamt|zwischen|teil|end)[ -]?)?(?:totals?|sum|summe|gesamt|insgesamt|ergebnis|anzahl|count|[Σ∑])"
)
_TOTAL = re.compile(rf"{_WORD}(?:\W+[0-9]+(?: \w+)?)?\W*", re.IGNORECASE)
_PART_TOTAL = re.compile(rf"{_WORD}\W.*|.*\W{_WORD}\W*", re.IGNORECASE)
_REMARK = re.compile(
    r"(?:[*†‡#¹²³]+|\(?[0-9*]\)|-{2,}|={2,}).*\w.* .*|[*†‡#]+ \w+|.*\w:"
    r"|(?:notes?|nb|source|legend|key|as of|(?:last )?updated"
    r"|hinweise?|anmerkung(?:en)?|quelle|stand|legende)(?::| [0-9]).+",
    re.IGNORECASE | re.DOTALL,
)
_LONGEST = 300


def without_decoration(
    rows: list[Row], code_key: str = "", known: Container[str] = (), *, is_export: bool = False
) -> tuple[list[Row], list[Text]]:
    """Return the rows that are entries, and a note on each of the others.

    A row whose code is `known` is an entry, whatever it looks like. In a table that `is_export`, a code that stands
    alone is never taken for a heading, because an entry may have nothing else.
    """
    entries: list[Row] = []
    notes: list[Text] = []
    since = 0  # the first entry after the latest heading or total
    usual = _UsualCodes([row[code_key].text for row in rows if row[code_key] and len(_filled(row)) > 1])
    for row in rows:
        filled = _filled(row)
        label = filled[0].text[:_LONGEST]
        values = {"place": row.header.place(row.number), "text": shown(label)}
        is_alone = len(filled) == 1 and sum(map(bool, row.header.cells)) > 1
        is_odd = is_alone and bool(row[code_key]) and usual.differ_from(label, is_last=row is rows[-1])
        is_total = _is_total(row, entries, since, code_key)
        is_remark = len(filled) == 1 and (filled[0].is_wide or _REMARK.fullmatch(label) or (is_odd and not is_export))
        if (is_total or is_remark or is_odd) and row[code_key].text in known:
            entries.append(row)
        elif is_total:
            notes.append(say("%(place)s: “%(text)s” is left out as a total.", **values))
            since = len(entries)
        elif is_remark:
            notes.append(say("%(place)s: “%(text)s” is left out as a heading or a remark.", **values))
            since = len(entries)
        else:
            entries.append(row)
            if is_odd or _TOTAL.fullmatch(label):
                notes.append(say("%(place)s: “%(text)s” is taken as an entry. Delete the row if it is none.", **values))
    return entries, notes


class _UsualCodes:
    """What the codes of a table's fuller rows have in common."""

    def __init__(self, codes: list[str]) -> None:
        self.are_several = len(codes) > 1
        self.have_digits = all(re.search("[0-9]", code) for code in codes)
        self.most_words = max((len(code.split()) for code in codes), default=0)

    def differ_from(self, text: str, *, is_last: bool) -> bool:
        """A heading has rows below it, so a single word in the last row is a code."""
        is_sentence = len(text.split()) > self.most_words + 1
        is_title = self.have_digits and not re.search("[0-9]", text) and not text.isupper() and not is_last
        return self.are_several and (is_sentence or is_title)


def _filled(row: Row) -> list[Cell]:
    return [cell for cell in row.cells if cell]


def _number(cell: Cell) -> float | None:
    with suppress(BadValue):
        return cell.as_number() if cell.text[:1].isdigit() else None
    return None


def _is_total(row: Row, above: list[Row], since: int, code_key: str) -> bool:
    """The label alone does not decide, because an entry may be called “Total Quality”."""
    filled = _filled(row)
    is_named = any(_TOTAL.fullmatch(cell.text[:_LONGEST]) for cell in filled[:2])
    is_unlabelled = bool(code_key) and not row[code_key]
    if not above or not (is_named or is_unlabelled or _PART_TOTAL.fullmatch(filled[0].text[:_LONGEST])):
        return False
    numbers = {key: number for key in row.header.positions if (number := _number(row[key])) is not None}
    if sum(_number(cell) is None for cell in filled) > (2 if is_named else 0 if is_unlabelled else 1):
        return False
    if is_named and (len(filled) == 1 or len(above) in numbers.values()):
        return True
    for key, number in numbers.items():
        column = [_number(other[key]) or 0 for other in above[-_LONGEST * 20 :]]
        part = column[max(0, since - len(above) + len(column)) :]
        if isclose(number, sum(column)) or (part and isclose(number, sum(part))):
            return True
        # A total leaves out the rows that are hidden or filtered.
        if is_named and number <= sum(column):
            return True
    return False
