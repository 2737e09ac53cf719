"""Which weekday a word means, in the common European languages. The names are Unicode's, and come from Babel.

Languages disagree on short names: “Ma” is Monday in Dutch and Tuesday in French. So a word is read in the languages
that fit all the words around it, such as those of a whole column. `languages_of` finds these.
"""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache

from babel.dates import get_day_names

Languages = tuple[str, ...]

_PREFERRED = ("en", "de")
LANGUAGES: Languages = (
    *_PREFERRED,
    *("fr", "es", "it", "pt", "pt_PT", "nl", "ca", "pl", "cs", "sk", "sl", "hr", "hu", "ro", "bg", "el", "tr"),
    *("sv", "da", "nb", "fi", "et", "lv", "lt", "ru", "uk"),
)
# Unicode has neither the day letters of American timetables nor the northern German word for Saturday.
_FURTHER = {"en": {"m": 0, "t": 1, "w": 2, "r": 3, "h": 3, "f": 4, "s": 5, "u": 6}, "de": {"sonnabend": 5}}
_LONGEST_WORD = 24


def weekday_of(name: str, languages: Languages = LANGUAGES) -> int | None:
    """Return 0 for Monday, or None unless this is the name of one weekday. A single letter is not a name."""
    days = weekdays_in(name, languages) if len(_plain(name)) > 1 else ()
    return days[0] if len(days) == 1 else None


@lru_cache(maxsize=4096)
def weekdays_in(word: str, languages: Languages = LANGUAGES) -> tuple[int, ...]:
    """Return the weekdays of one word, such as “Tues” or “MWF”. There are none if the languages disagree on it.

    English and German come first, as the languages of the interface.
    """
    plain = _plain(word)
    for language in _PREFERRED:
        if language in languages and (days := _read(plain, language)):
            return days
    readings = {_read(plain, language) for language in languages} - {()}
    # Among so many languages, nearly any few letters are some language's day letters.
    if languages == LANGUAGES:
        readings = {days for days in readings if len(days) == 1 and len(plain) > 1}
    return readings.pop() if len(readings) == 1 else ()


def languages_of(texts: Iterable[str]) -> Languages:
    """Return the languages that know most of the words in these texts as days."""
    words = {_plain(word) for text in set(texts) for word in re.findall(r"[^\W\d_]+", text)}
    if all(any(_read(word, language) for language in _PREFERRED) for word in words):
        return _PREFERRED if words else LANGUAGES
    known = {language: sum(bool(_read(word, language)) for word in words) for language in LANGUAGES}
    return tuple(language for language in LANGUAGES if known[language] == max(known.values()))


def _plain(word: str) -> str:
    """Return the word without case, accents and a full stop."""
    letters = unicodedata.normalize("NFKD", word.strip().rstrip(".").casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


@lru_cache(maxsize=16384)
def _read(word: str, language: str) -> tuple[int, ...]:
    if len(word) > _LONGEST_WORD:
        return ()
    names = _names(language)
    if word in names:
        return (names[word],)
    if word.endswith("s") and len(word) > 3 and word[:-1] in names:  # as in “Weds” and “montags”
        return (names[word[:-1]],)
    if language == "en" and word.startswith("u"):  # A week may begin on Sunday, as in “UTR”.
        return (6, *rest) if (rest := _run_together(word[1:], language, -1)) and 6 not in rest else ()
    return _run_together(word, language, -1)


def _run_together(word: str, language: str, before: int) -> tuple[int, ...]:
    """Read short names that stand without a gap, as in “TTh” or “MoMi”. They must be in the order of the week."""
    for length in (3, 2, 1):
        name, rest = word[:length], word[length:]
        day = _names(language).get(name, -1)
        if language == "en" and day == before and name in ("t", "s"):  # as in “MTWTFSS”
            day = {"t": 3, "s": 6}[name]
        elif language == "en" and name == "t" and before == 2:
            day = 3
        if day > before and not rest:
            return (day,)
        if day > before and (later := _run_together(rest, language, day)):
            return (day, *later)
    return ()


@cache
def _names(language: str) -> dict[str, int]:
    """Return the weekday of each name, abbreviation and beginning of a name that only one day has in the language."""
    stated: dict[str, set[int]] = {}
    beginnings: dict[str, set[int]] = {}
    for context in ("format", "stand-alone"):
        for width in ("wide", "abbreviated", "short", "narrow"):
            for day, name in get_day_names(width, context, language).items():
                plain = _plain(name)
                stated.setdefault(plain, set()).add(day)
                for length in range(2, len(plain)):
                    beginnings.setdefault(plain[:length], set()).add(day)
    # A letter is used for a day only in a language in which each day has one of its own, as in Spanish.
    if any(len(days) > 1 for name, days in stated.items() if len(name) == 1):
        stated = {name: days for name, days in stated.items() if len(name) > 1}
    names = {name: min(days) for name, days in (beginnings | stated).items() if len(days) == 1}
    return names | _FURTHER.get(language, {})
