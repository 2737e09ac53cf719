"""Finding the entries that a typed name may be another spelling of."""

import re
import unicodedata
from collections.abc import Mapping
from difflib import SequenceMatcher

MOST_SIMILAR = 4
_LIKENESS = 0.82
_TITLES = {"dr", "prof", "professor", "phd", "pd", "ing", "dipl", "mr", "mrs", "ms", "herr", "frau"}
_NUMBERING = re.compile(r"\d+|[ivx]+|\w")
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})


def words_of(name: str, *, titles: bool = True) -> list[str]:
    """The words and numbers of a name, in small letters."""
    words = re.findall(r"\d+|[^\W\d_]+", unicodedata.normalize("NFKC", name).casefold())
    return words if titles else [word for word in words if word not in _TITLES] or words


def similar_entries(kind: str, typed: str, names: Mapping[str, str]) -> list[str]:
    """The codes of the entries whose code or name is like the typed one, nearest first. `names` is by code.

    Case, accents, punctuation, titles and the order of words do not count. Names that are numbered differently, such
    as "Room 101" and "Room 102" or "Hall A" and "Hall B", are meant to differ.
    """
    own = _plain(kind, typed)
    likeness = {
        code: max(_likeness(kind, own, _plain(kind, text)) for text in (code, name)) for code, name in names.items()
    }
    similar = [code for code in names if likeness[code] >= _LIKENESS]
    return sorted(similar, key=lambda code: -likeness[code])[:MOST_SIMILAR]


def is_respelt(kind: str, typed: str, names: Mapping[str, str]) -> bool:
    """Whether an entry has this very code or name, but for case, accents, spaces and punctuation."""
    own = "".join(_plain(kind, typed)) or typed
    return any(own == ("".join(_plain(kind, text)) or text) for pair in names.items() for text in pair)


def _plain(kind: str, name: str) -> list[str]:
    words = (word.translate(_UMLAUTS) for word in words_of(name, titles=kind != "lecturer"))
    return ["".join(filter(str.isalnum, unicodedata.normalize("NFD", word))) for word in words]


def _likeness(kind: str, one: list[str], other: list[str]) -> float:
    if not (one and other):
        return 0
    if "".join(one) == "".join(other) or sorted(one) == sorted(other):
        return 1
    if kind == "lecturer" and (_shortens(one, other) or _shortens(other, one)):
        return _LIKENESS
    if _numbering(kind, one) != _numbering(kind, other):
        return 0
    return max(_ratio(one, other), _ratio(sorted(one), sorted(other)))


def _ratio(one: list[str], other: list[str]) -> float:
    matcher = SequenceMatcher(None, " ".join(one), " ".join(other))
    if matcher.real_quick_ratio() < _LIKENESS or matcher.quick_ratio() < _LIKENESS:
        return 0
    # In a short name, two letters that are swapped would otherwise count as too much.
    return max(matcher.ratio(), _LIKENESS * (matcher.quick_ratio() == 1))


def _numbering(kind: str, words: list[str]) -> list[str]:
    """A single letter in a person's name is an initial, not a number."""
    return sorted(word for word in words if (word.isdigit() if kind == "lecturer" else _NUMBERING.fullmatch(word)))


def _shortens(short: list[str], full: list[str]) -> bool:
    """Whether the first name is the second with words left out or cut to initials, as "A. Example" is."""
    initials = {word[:1] for word in full if word.isalpha()}
    has_word = any(len(word) > 1 for word in short)
    return has_word and all(word in full or word in initials for word in short)
