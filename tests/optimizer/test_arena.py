"""The block of memory that holds the search's state."""

from dataclasses import dataclass

from optimizer.search.native.arena import Arena, Image


@dataclass
class Part:
    fixed: tuple[int, ...]
    changing: list[int]


@dataclass
class Whole:
    parts: tuple[Part, ...]


def twins():
    return [Part(tuple(range(50)), [1, 2]) for _ in range(2)]


def test_equal_tuples_are_stored_once():
    a, b = twins()
    shared = Image(Whole((a, b)))
    apart = Image(Whole((a, Part(tuple(range(1, 51)), [1, 2]))))
    assert len(apart.words) - len(shared.words) == 50
    assert Arena(shared).view(b, "fixed").tolist() == list(range(50))


def test_writing_to_a_list_changes_neither_its_equal_nor_another_threads():
    a, b = twins()
    image = Image(Whole((a, b)))
    mine, theirs = Arena(image), Arena(image)
    mine.view(a, "changing")[0] = 9
    assert mine.view(a, "changing").tolist() == [9, 2]
    assert mine.view(b, "changing").tolist() == theirs.view(a, "changing").tolist() == [1, 2]
