"""Pricing a move changes the search's state in place. The journal notes each change, so that it can be taken back."""

from optimizer.search.kernel.state import Search
from optimizer.search.native.compiler import inlined
from optimizer.search.native.pointers import address_of, poke


@inlined
def write(s: Search, words: list[int], index: int, value: int) -> None:
    at = s.walk.journal
    s.walk.journal = at + 2
    s.journal[at] = address_of(words, index)
    s.journal[at + 1] = words[index]
    words[index] = value


@inlined
def take_back(s: Search) -> None:
    at = s.walk.journal
    while at:
        at -= 2
        poke(s.journal[at], s.journal[at + 1])
    s.walk.journal = 0
