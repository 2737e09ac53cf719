"""Finding a table's header, and addressing the cells below it by key."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import pairwise

from openpyxl.utils import get_column_letter

from optimizer.errors import Fault
from optimizer.formats.decoding import shown
from optimizer.text import Text, say
from planning.sheets.tables import limits
from planning.sheets.tables.cells import BLANK, Cell, Table, folded

Columns = Mapping[str, Sequence[str]]
_WIDEST = 16_384
_NUMBERINGS = ("nr", "number", "nummer", "id")


def spellings(columns: Columns) -> dict[str, str]:
    """The key for each folded header name. A key is a name too, unless another column is called that."""
    return {folded(key): key for key in columns} | {folded(name): key for key in columns for name in columns[key]}


def further_rows(cause: Text, numbers: Sequence[int]) -> Text:
    """Add to the cause of a fault which other rows have it."""
    named = ", ".join([*map(str, numbers[:6]), *["…"] * (len(numbers) > 6)])
    return say(
        "%(cause)s Further rows with this fault: %(count)s (%(rows)s).", cause=cause, count=len(numbers), rows=named
    )


class Header:
    """The row near the top that names most of the columns. Whatever stands above it is a title."""

    def __init__(self, table: Table, columns: Columns) -> None:
        self.table, self.columns, keys = table, columns, spellings(columns)
        top = [
            {index: key for index, cell in enumerate(cells[:_WIDEST]) if cell and (key := keys.get(folded(cell.text)))}
            for _, cells in table.lines[: limits.TITLE_ROWS + 1]
        ] or [{}]
        # A title such as “Lecturers” may itself be the name of a column. The header is then the wider row.
        self._line = max(range(len(top)), key=lambda i: (len(set(top[i].values())), self._width(i) if top[i] else 0))
        self._found = top[self._line]
        self.number, self.cells = table.lines[self._line] if table.lines else (1, [])
        for index in self._running_numbers()[:1]:
            del self._found[index]
        self.positions = {key: index for index, key in reversed(self._found.items())}

    def rows(self) -> list["Row"]:
        below, names = self.table.lines[self._line + 1 :], [cell.text for cell in self.cells]
        rows = [Row(self, number, cells) for number, cells in below if [cell.text for cell in cells] != names]
        return [row for row in rows if any(row[key] for key in self.positions)]

    def others(self) -> dict[int, str]:
        """The columns whose names are not known."""
        return {
            index: cell.text for index, cell in enumerate(self.cells[:_WIDEST]) if cell and index not in self._found
        }

    def faults(self, required: Collection[str]) -> list[Fault]:
        faults = [
            Fault(self.place(self.number, index), say("The column “%(name)s” is there twice.", name=self.name(key)))
            for index, key in self._found.items()
            if self.positions[key] != index
        ]
        for key in required:
            if key not in self.positions:
                faults.append(
                    Fault(self.place(self.number), say("A column “%(name)s” is needed.", name=self.name(key)))
                )
        if self.table.is_csv and self.positions:
            width = max(index for index, cell in enumerate(self.cells) if cell) + 1
            cause = say("This row has more cells than the header. Put quotation marks around a cell with separators.")
            too_long = [number for number, cells in self.table.lines[self._line :] if any(cells[width:])]
            if len(too_long) > 2:
                cause = further_rows(cause, too_long[1:])
                del too_long[1:]
            faults += [Fault(self.place(number), cause) for number in too_long]
        return faults

    def name(self, key: str) -> str:
        return shown(self.cells[self.positions[key]].text) if key in self.positions else self.columns[key][0]

    def meant(self, name: str) -> str | None:
        """The column that is not there and of which this name looks like a misspelling."""
        missing = {folded(n): n for key, names in self.columns.items() if key not in self.positions for n in names}
        return next((missing[match] for match in get_close_matches(folded(name[:100]), missing, 1, 0.8)), None)

    def place(self, row: int, index: int | None = None) -> Text:
        sheet = shown(self.table.name)
        if index is None:
            return say("%(sheet)s, row %(row)s", sheet=sheet, row=row)
        letter, name = get_column_letter(index + 1), shown(self.cells[index].text)
        return say(
            "%(sheet)s, row %(row)s, column %(letter)s (%(name)s)", sheet=sheet, row=row, letter=letter, name=name
        )

    def _running_numbers(self) -> list[int]:
        """The columns such as “Nr.” that only count the rows, beside another column for the same thing."""
        found = []
        for index, key in self._found.items():
            if list(self._found.values()).count(key) > 1 and folded(self.cells[index].text) in _NUMBERINGS:
                texts = [
                    cells[index].text.rstrip(".") for _, cells in self.table.lines[self._line + 1 :] if cells[index:]
                ]
                numbers = [int(text) for text in texts if text.isdecimal() and len(text) < 7]
                if numbers and all(later > number or later == 1 for number, later in pairwise(numbers)):
                    found.append(index)
        return found

    def _width(self, line: int) -> int:
        return sum(map(bool, self.table.lines[line][1]))


@dataclass(frozen=True, slots=True)
class Row:
    header: Header
    number: int
    cells: list[Cell]
    stand_ins: Mapping[str, Cell] | None = None
    """These count in place of the row's own cells."""

    def __getitem__(self, key: str) -> Cell:
        """A blank cell, if the table has no such column."""
        if self.stand_ins and key in self.stand_ins:
            return self.stand_ins[key]
        index = self.header.positions.get(key, len(self.cells))
        return self.cells[index] if index < len(self.cells) else BLANK

    def fault(self, key: str, cause: Text) -> Fault:
        """Names the sheet, the row and the column."""
        return Fault(self.header.place(self.number, self.header.positions.get(key)), cause)
