"""Packs a graph of dataclasses into one block of memory."""

from array import array
from collections import deque
from collections.abc import Sequence
from typing import Any

import numpy as np

from optimizer.search.native.field_offsets import WORD, fields_of, size


def _signed(number: int) -> int:
    """A mask with its 64th bit set is a negative word."""
    return number - (1 << 64) if 1 << 63 <= number < 1 << 64 else number


def _packed(numbers: Sequence[int]) -> bytes:
    try:
        return array("q", numbers).tobytes()
    except OverflowError:
        return array("q", map(_signed, numbers)).tobytes()


class Image:
    """The packed form of `root` and all that it refers to.

    An object that is shared in Python is stored once. So are equal tuples of numbers, which keeps a large term in the
    processor's cache. Of the sequences, only lists may be written to.
    """

    def __init__(self, root: object) -> None:
        self.root = root
        self.offsets: dict[int, int] = {}
        self.words = array("q")
        self.pointers = array("q")
        self._constants: dict[bytes, int] = {}
        self._pending: deque[Any] = deque()
        self._reserve(root)
        while self._pending:
            self._fill(self._pending.popleft())

    def _reserve(self, value: Any) -> int:
        if id(value) not in self.offsets:
            self.offsets[id(value)] = len(self.words)
            self.words.frombytes(bytes(WORD * size(value.__class__)))
            self._pending.append(value)
        return self.offsets[id(value)]

    def _fill(self, value: Any) -> None:
        base = self.offsets[id(value)]
        for name, field in fields_of(value.__class__).items():
            at, content = base + field.offset, getattr(value, name)
            if field.sequence:
                self._point(at, self._sequence(content, field.item))
                self.words[at + 1] = len(content)
            elif field.item is float:
                self.words[at] = array("q", array("d", [content]).tobytes())[0]
            elif field.item in (int, bool):
                self.words[at] = _signed(content)
            else:
                self._point(at, self._reserve(content))

    def _sequence(self, items: Any, item_type: Any) -> int:
        if id(items) not in self.offsets:
            start = self.offsets[id(items)] = len(self.words)
            if item_type in (int, bool, float):
                content = array("d", items).tobytes() if item_type is float else _packed(items)
                if isinstance(items, tuple):
                    self.offsets[id(items)] = self._constants.setdefault(content, start)
                if self.offsets[id(items)] == start:
                    self.words.frombytes(content)
            else:
                self.words.frombytes(bytes(WORD * len(items)))
                for i, item in enumerate(items):
                    self._point(start + i, self._reserve(item))
        return self.offsets[id(items)]

    def _point(self, at: int, target: int) -> None:
        self.words[at] = target * WORD
        self.pointers.append(at)


class Arena:
    """One thread's own copy of an image, in which the offsets have become real addresses."""

    def __init__(self, image: Image) -> None:
        self._image = image
        self._words = np.array(image.words, np.int64)
        self.address: int = self._words.ctypes.data
        self._pointers = np.frombuffer(image.pointers, np.int64)
        self._words[self._pointers] += self.address

    def view(self, owner: Any, name: str) -> np.ndarray:
        """Return a writable array over this arena's copy of a field of numbers. A single number has length one."""
        field, content = fields_of(owner.__class__)[name], getattr(owner, name)
        if field.sequence:
            start, count = self._image.offsets[id(content)], len(content)
        else:
            start, count = self._image.offsets[id(owner)] + field.offset, 1
        words = self._words[start : start + count]
        return words.view(np.float64) if field.item is float else words
