"""Codes that are made from names, for a planner who gives none."""

import re
from collections.abc import Collection
from itertools import chain, count

from optimizer import limits
from planning.terms.models import Term
from planning.terms.similar_names import words_of
from planning.terms.storage.layout import KINDS

_STEM_LENGTH = 16
_ROMAN = re.compile(r"[ivx]+")
_FILLERS = {"and", "of", "the", "to", "for", "in", "und", "der", "die", "das", "des", "für", "zur", "von"}


def stem_of(kind: str, name: str) -> str:
    """A lecturer's surname, a room's name in capitals, or else an abbreviation: "Linear Algebra 2" gives LA2."""
    if kind == "lecturer":
        stem = "".join(words_of(name.partition(",")[0], titles=False)[-1:])
    elif kind == "room":
        stem = "-".join(words_of(name))
    else:
        words = [word for word in words_of(name) if word not in _FILLERS]
        long = [word for word in words if word.isalpha() and not _ROMAN.fullmatch(word)]
        stem = "".join(word[: 3 if len(long) == 1 else 1] if word in long else word for word in words)
    return stem.upper()[:_STEM_LENGTH].rstrip("-") or kind.upper()


def unused(stem: str, taken: Collection[str], longest: int = limits.ID_LENGTH) -> str:
    """The stem or, if that is taken in any case of letters, the stem with a number from 2 on."""
    folded = {code.casefold() for code in taken}
    endings = chain([""], (f"-{number}" for number in count(2)))
    codes = (stem[: longest - len(ending)] + ending for ending in endings)
    return next(code for code in codes if code.casefold() not in folded)


def codes_like(term: Term, kind: str, stem: str) -> set[str]:
    """The codes in use that could clash with one that is made from this stem."""
    similar = KINDS[kind].model.objects.filter(term=term, code__istartswith=stem[:_STEM_LENGTH])
    return set(similar.values_list("code", flat=True))


def code_for(term: Term, kind: str, name: str) -> str:
    stem = stem_of(kind, name)
    return unused(stem, codes_like(term, kind, stem))
