"""Whether a free text, such as a note or a file's name, names a person."""

import re
import unicodedata
from collections.abc import Iterable

# Chinese, Japanese and Korean put no space after a name, so each of their characters counts as a word.
_UNSPACED = "\u2e80-\ud7ff"
_WORD = re.compile(rf"[{_UNSPACED}]|[^\W\d_{_UNSPACED}]+|\d+")
_SHORTEST_WITH_GENITIVE = 4
"""“Müllers” names Müller, but “Hans” does not name Han."""


def mentions(text: str, names: Iterable[str]) -> bool:
    """Whether one of the names stands in the text as whole words, in any case and with any signs between them."""
    words = f" {_words(text)} "
    return any(
        f" {name} " in words or (len(name) >= _SHORTEST_WITH_GENITIVE and f" {name}s " in words)
        for name in filter(None, map(_words, names))
    )


def parts_of(name: str) -> set[str]:
    """Return the words that may stand for the whole name. Titles, initials and particles such as “von” do not."""
    words = (word for word in name.split() if len(word) > 2 and not word.endswith("."))
    return {word for word in words if name.islower() or not word.islower()}


def _words(text: str) -> str:
    return " ".join(_WORD.findall(unicodedata.normalize("NFKC", text).casefold()))
