"""Several values in one cell. They are separated by semicolons, commas or line breaks, and may be in quotes."""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeVar

from optimizer.text import Text
from planning.sheets.tables import BadValue
from planning.sheets.tables.cells import trimmed

Value = TypeVar("Value")

_QUOTED = re.compile(r'\s*"((?:[^"]|"")+)"\s*(?:[;,\n]|\Z)')
_TO_SEMICOLON, _TO_COMMA = re.compile(r"([^;\n]*)[;\n]?"), re.compile(r"([^;,\n]*)[;,\n]?")


class Item(NamedTuple):
    text: str
    quoted: bool = False


def split(text: str, is_whole: Callable[[str], bool] | None = None) -> list[Item]:
    """A comma does not separate within a value that `is_whole`, such as the code “Lovelace, Ada”."""
    items, position = [], 0
    while position < len(text):
        if match := _QUOTED.match(text, position):
            items.append(Item(match[1].replace('""', '"'), quoted=True))
        else:
            match = _TO_SEMICOLON.match(text, position, position + 200)
            if not (match and is_whole and is_whole(trimmed(match[1]))):
                match = _TO_COMMA.match(text, position)
            assert match
            items.append(Item(trimmed(match[1])))
        position = match.end()
    return [item for item in items if item.text]


def joined(values: Iterable[str], *, quote_all: bool = False) -> str:
    return "; ".join(
        '"{}"'.format(value.replace('"', '""')) if quote_all or re.search('[;,"]', value) else value for value in values
    )


def each(items: Iterable[Item], read: Callable[[str], Value]) -> list[Value]:
    """Raises BadValue with a cause for every item that is bad."""
    values = []
    causes: list[Text] = []
    for item in items:
        try:
            values.append(read(item.text))
        except BadValue as error:
            causes += error.causes
    if causes:
        raise BadValue(*causes)
    return values
