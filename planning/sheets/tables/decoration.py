"""Rows that are there for the eye and are no entries: totals, headings and footnotes."""

import re
from collections import defaultdict
from collections.abc import Container
from contextlib import suppress
from math import isclose

from optimizer.formats.decoding import shown
from optimizer.text import Text, say
from planning.sheets.tables.cells import BadValue, Cell
from planning.sheets.tables.rows import Row

_WORD = (
    r"(?:(?:grand|sub|gesamt|zwischen|teil|end)[ -]?)?(?:totals?|sum|summe|gesamt|insgesamt|ergebnis|anzahl|count"
    r"|average|mean|mittelwert|durchschnitt|[Σ∑])"
)
_TOTAL = re.compile(rf"{_WORD}(?:\W+[0-9]+(?: \w+)?)?\W*", re.IGNORECASE)
_PART_TOTAL = re.compile(rf"{_WORD}\W.*|.*\W{_WORD}\W*|[0-9]+ [^\W\d]{{4,}}", re.IGNORECASE)
_REMARK = re.compile(
    r"(?:[*†‡#¹²³]+|\(?[0-9*]\)|-{2,}|={2,}).*\w.* .*|[*†‡#]+ \w+|.*\w:"
    r"|(?:notes?|nb|source|legend|key|as of|(?:last )?updated"
    r"|hinweise?|anmerkung(?:en)?|quelle|stand|legende)(?::| [0-9]).+",
    re.IGNORECASE | re.DOTALL,
)
_MARK = re.compile(r"[*†‡¹²³]+|\([0-9*]\)|[-_–—]{4,}")
_NUMBER = re.compile(r"[0-9][0-9.,'’\s]*")
_LONGEST = 300
_TOTAL_NOTE = say("%(place)s: “%(text)s” is left out as a total.")
_REMARK_NOTE = say("%(place)s: “%(text)s” is left out as a heading or a remark.")
_DOUBT_NOTE = say("%(place)s: “%(text)s” is taken as an entry. Delete the row if it is none.")


def without_decoration(
    rows: list[Row], code_key: str = "", known: Container[str] = (), *, is_export: bool = False
) -> tuple[list[Row], list[Text]]:
    """Return the rows that are entries, and a note on each of the others.

    A row whose code is `known` is an entry, whatever it looks like. In a table that `is_export`, a code is never
    taken for a heading or a footnote's mark just because of its shape.
    """
    entries: list[Row] = []
    notes: list[Text] = []
    sums, usual = _Sums(), _UsualCodes([row[code_key].text for row in rows if row[code_key] and len(_filled(row)) > 1])
    for position, row in enumerate(rows):
        filled = _filled(row)
        label = (row[code_key] or filled[0]).text[:_LONGEST]
        is_alone = len(filled) == 1 and bool(row[code_key]) and sum(map(bool, row.header.cells)) > 1
        is_apart = position > 0 and row.number > rows[position - 1].number + 1
        is_odd = is_alone and usual.differ_from(label, is_last=row is rows[-1], is_apart=is_apart)
        is_total = sums.are_in(row, label, code_key)
        is_remark = _is_remark(filled) or (not is_export and (is_odd or (bool(code_key) and _is_marked(filled))))
        note = None
        if (is_total or is_remark or is_odd) and row[code_key].text in known:
            is_total = is_remark = False
        elif is_total:
            note = _TOTAL_NOTE
        elif is_remark:
            note = _REMARK_NOTE
        elif is_odd or _TOTAL.fullmatch(label):
            note = _DOUBT_NOTE
        if note:
            notes.append(
                note.model_copy(update={"values": {"place": row.header.place(row.number), "text": shown(label)}})
            )
        if is_total or is_remark:
            sums.skip(row)
        else:
            entries.append(row)
            sums.add(row)
    return entries, notes


class _UsualCodes:
    """What the codes of a table's fuller rows have in common."""

    def __init__(self, codes: list[str]) -> None:
        self.are_several = len(codes) > 1
        self.have_digits = all(re.search("[0-9]", code) for code in codes)
        self.are_lower_case = all(code.islower() for code in codes)
        self.most_words = max((len(code.split()) for code in codes), default=0)

    def differ_from(self, text: str, *, is_last: bool, is_apart: bool) -> bool:
        """A heading has rows below it, so a single word in the last row is a code. A few capitals are initials."""
        is_sentence = len(text.split()) > self.most_words + 1 and (self.most_words == 1 or is_apart)
        is_word = not re.search("[0-9]", text) and (len(text) > 4 or not text.isupper())
        is_title = is_word and (self.have_digits or (self.are_lower_case and text[0].isupper()))
        return self.are_several and (is_sentence or (is_title and not is_last))


class _Sums:
    """What the columns of the entries so far add up to, in all and since the latest heading or total."""

    def __init__(self) -> None:
        self.count = 0
        self.whole: dict[str, float] = defaultdict(float)
        self.skipped: dict[str, float] = defaultdict(float)
        self.part: dict[str, float] = defaultdict(float)

    def add(self, row: Row) -> None:
        self.count += 1
        for key, number in _numbers(row).items():
            self.whole[key] += number
            self.part[key] += number

    def skip(self, row: Row) -> None:
        self.part.clear()
        for key, number in _numbers(row).items():
            self.skipped[key] += number

    def are_in(self, row: Row, label: str, code_key: str) -> bool:
        """Tell whether the row is a total. Its label alone does not decide, as an entry may be “Total Quality”."""
        filled = [row[key] for key in row.header.positions if row[key]]
        is_named = bool(_TOTAL.fullmatch(label))
        is_unlabelled = bool(code_key) and not row[code_key]
        if not self.count or not (is_named or is_unlabelled or _PART_TOTAL.fullmatch(label)):
            return False
        if sum(_number(cell) is None for cell in filled) > (2 if is_named else 0 if is_unlabelled else 1):
            return False
        numbers = _numbers(row)
        # A total leaves out the rows that are hidden or filtered, so one that is plainly named may be lower.
        if is_named:
            most = {key: self.whole[key] + self.skipped[key] + 1e-6 for key in numbers}
            return len(filled) == 1 or any(n <= most[key] or n == self.count for key, n in numbers.items())
        return any(n and (isclose(n, self.whole[key]) or isclose(n, self.part[key])) for key, n in numbers.items())


def _is_remark(filled: list[Cell]) -> bool:
    return len(filled) == 1 and (filled[0].is_wide or bool(_REMARK.fullmatch(filled[0].text[:_LONGEST])))


def _is_marked(filled: list[Cell]) -> bool:
    """Tell whether the row begins with a footnote's mark, or is a line of dashes."""
    is_line = all(cell.is_placeholder and not cell.text.isalpha() for cell in filled)
    return is_line or bool(_MARK.fullmatch(filled[0].text))


def _filled(row: Row) -> list[Cell]:
    return [cell for cell in row.cells if cell]


def _number(cell: Cell) -> float | None:
    with suppress(BadValue):
        return cell.as_number() if _NUMBER.fullmatch(cell.text) else None
    return None


def _numbers(row: Row) -> dict[str, float]:
    return {key: number for key in row.header.positions if (number := _number(row[key])) is not None}
