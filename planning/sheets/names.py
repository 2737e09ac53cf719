"""Finding an entry by its name where a file has no code for it."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from unicodedata import normalize

from optimizer.formats.decoding import shown
from optimizer.text import Text, say
from planning.sheets.tables import BadValue, Cell, Row
from planning.terms.schema import Record


class Names:
    """The codes of one kind of entry, by name. Case and the kind of space make no difference."""

    def __init__(self, names: Iterable[tuple[str, str]]) -> None:
        self._codes: dict[str, list[str]] = {}
        for code, name in names:
            if name:
                self._codes.setdefault(_plain(name), []).append(code)

    def __contains__(self, name: object) -> bool:
        return _plain(str(name)) in self._codes

    def code_of(self, name: str) -> str | None:
        """Raises BadValue if several entries have the name."""
        codes = self._codes.get(_plain(name), [])
        if len(codes) > 1:
            cause = say(
                "Several entries are called “%(name)s”. Write one of their codes: %(codes)s.",
                name=shown(name),
                codes=", ".join(codes[:10]),
            )
            raise BadValue(cause)
        return codes[0] if codes else None


def with_codes(rows: list[Row], stored: list[Record]) -> tuple[list[Row], list[Text]]:
    """Return the rows, each with the code of the stored entry that it names, and notes on that.

    In a table without a column for codes, the name of a new entry becomes its code.
    """
    names, codes = Names((record["id"], record["name"]) for record in stored), {record["id"] for record in stored}
    listed = Counter(row["id"].text for row in rows)
    result, matched = [], []
    for row in rows:
        has_column = "id" in row.header.positions
        # A row that has both a code and a name says which is which.
        name = row["id"].text or row["name"].text if not (row["id"] and row["name"]) else ""
        try:
            code = names.code_of(name) if row["id"].text not in codes else None
        except BadValue as error:
            result.append(replace(row, stand_ins={"id": Cell(name, fault=error.causes[0])}))
            continue
        if code and not listed[code]:
            matched.append(f"{shown(name)} → {code}")
            row = replace(row, stand_ins={"id": Cell(code, is_literal=True), "name": Cell(_name_of(code, stored))})
        elif not has_column:
            row = replace(row, stand_ins={"id": row["name"]})
        result.append(row)
    shortened = ", ".join(matched[:5] + ["…"] * (len(matched) > 5))
    return result, [say("These rows are matched on their names: %(names)s.", names=shortened)] if matched else []


def _name_of(code: str, stored: list[Record]) -> str:
    return next(record["name"] for record in stored if record["id"] == code)


def _plain(name: str) -> str:
    return " ".join(normalize("NFKC", name).casefold().split())
