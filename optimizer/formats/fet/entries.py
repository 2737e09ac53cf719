"""Reads the values of an entry in a FET file, in the spelling of any version, and says where one is wrong."""

import re
from collections.abc import Iterator, Mapping
from typing import TypeVar
from xml.etree.ElementTree import Element

from optimizer import limits
from optimizer.errors import InputError
from optimizer.formats.decoding import shown
from optimizer.text import Text, say

T = TypeVar("T")

_SPELLINGS = {
    "Teacher": ("Teacher", "Teacher_Name"),
    "Students": ("Students", "Students_Name"),
    "Subject": ("Subject", "Subject_Name"),
    "Activity_Tag": ("Activity_Tag", "Activity_Tag_Name"),
    "Day": ("Day", "Preferred_Day", "Preferred_Starting_Day", "Selected_Day"),
    "Hour": ("Hour", "Preferred_Hour", "Preferred_Starting_Hour", "Selected_Hour"),
}
_SPACE = re.compile(r"[\s\x00-\x1f\x7f\ufffe\uffff]+")
_WHOLE_NUMBER = re.compile(r"[0-9]{1,10}")


class Entry:
    """An element such as an activity or a constraint. `position` counts from 1 among those of its list."""

    def __init__(self, element: Element, position: int, within: "Entry | None" = None) -> None:
        self.element, self.position, self._within = element, position, within

    def error(self, cause: Text) -> InputError:
        if self._within:
            return self._within.error(cause)
        return InputError.at(f"{shown(self.element.tag)}[{self.position}]", cause)

    def text(self, key: str) -> str:
        """Names are compared exactly, as FET does, so spaces are kept. A missing value is empty."""
        for spelling in _SPELLINGS.get(key) or (key,):
            if (text := self.element.findtext(spelling)) is not None:
                return text
        return ""

    def texts(self, key: str) -> list[str]:
        spellings = _SPELLINGS.get(key) or (key,)
        return [child.text for child in self.element if child.tag in spellings and child.text]

    def parts(self, key: str | None = None) -> Iterator["Entry"]:
        """Yield the children with this tag, or else all that have children themselves."""
        children = self.element.findall(key) if key else (child for child in self.element if len(child))
        return (Entry(child, self.position, self) for child in children)

    def number(self, key: str, default: int | None = None) -> int:
        text = self.text(key).strip()
        if text:
            return self.as_number(text)
        if default is None:
            raise self.missing(key)
        return default

    def as_number(self, text: str) -> int:
        if not _WHOLE_NUMBER.fullmatch(text.strip()):
            raise self.error(say("“%(value)s” is not a whole number.", value=shown(text)))
        return int(text)

    def flag(self, key: str, default: bool = False) -> bool:
        text = self.text(key).strip().lower()
        if text not in ("", "true", "yes", "1", "false", "no", "0"):
            raise self.error(say("“%(value)s” is neither true nor false.", value=shown(text)))
        return text in ("true", "yes", "1") if text else default

    def missing(self, key: str) -> InputError:
        return self.error(say("<%(tag)s> is missing or empty.", tag=key))

    def one(self, key: str, known: Mapping[str, T]) -> T:
        """Return what the entry names under this key."""
        if not (name := self.text(key)):
            raise self.missing(key)
        return self.look_up(key, name, known)

    def each(self, key: str, known: Mapping[str, T]) -> tuple[T, ...]:
        return tuple(self.look_up(key, name, known) for name in dict.fromkeys(self.texts(key)))

    def look_up(self, key: str, name: str, known: Mapping[str, T]) -> T:
        if name not in known:
            raise self.error(
                say("<%(tag)s> names “%(name)s”, which the file does not list.", tag=key, name=shown(name))
            )
        return known[name]


def entries(root: Element, path: str, most: int) -> list[Entry]:
    elements = root.findall(path)
    if len(elements) > most:
        raise InputError.at(path.split("/")[0], say("This has more than %(limit)s entries.", limit=most))
    return [Entry(element, position) for position, element in enumerate(elements, start=1)]


def tidy(name: str, most: int = limits.NAME_LENGTH) -> str:
    """Return free text as one line of at most that many characters."""
    return _SPACE.sub(" ", name).strip()[:most].strip()


class Codes(dict[str, str]):
    """It maps FET's names, which are free text, to codes that are tidy and still differ from each other."""

    def __init__(self) -> None:
        super().__init__()
        self._taken: set[str] = set()
        self._copies: dict[str, int] = {}

    def add(self, name: str) -> str:
        if name not in self:
            self[name] = self.unused(name)
        return self[name]

    def unused(self, name: str) -> str:
        """Return a new code, which no name of the file stands for."""
        code = stem = tidy(name, limits.ID_LENGTH - 20) or "?"
        while code.casefold() in self._taken:
            self._copies[stem] = self._copies.get(stem, 1) + 1
            code = f"{stem} ({self._copies[stem]})"
        self._taken.add(code.casefold())
        return code
