"""The search box of every list."""

import re
import unicodedata

from django.db.models import Q

from optimizer import limits

MOST_WORDS = 10
_PLAIN_LETTERS = str.maketrans({"ł": "l", "ı": "i", "ø": "o", "æ": "ae", "đ": "d"})


def plain(text: str) -> str:
    """Return the text in lower case and without accents."""
    letters = unicodedata.normalize("NFKD", text.casefold()).translate(_PLAIN_LETTERS)
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def search_words(query: str) -> list[str]:
    """Some keyboards and pasted texts give an Ö as two characters, which this joins."""
    return unicodedata.normalize("NFC", query[: limits.NAME_LENGTH]).split()[:MOST_WORDS]


def searching(query: str, lookups: tuple[str, ...]) -> list[Q]:
    """A condition per word. It is a regular expression because SQLite's LIKE tells Ö from ö."""
    return [
        Q(*((f"{lookup}__iregex", re.escape(word)) for lookup in lookups), _connector=Q.OR)
        for word in search_words(query)
    ]
