"""Computes where each field of a dataclass lies in memory.

An int, a bool, a float or a reference to another dataclass takes one word. A `tuple[T, ...]` or `list[T]` takes two:
an address and a length. Only lists' items, and numbers in a dataclass that is not frozen, may be changed.
"""

from dataclasses import fields, is_dataclass
from functools import cache
from typing import Any, NamedTuple, get_args, get_origin, get_type_hints

WORD = 8


class Field(NamedTuple):
    offset: int
    item: Any
    """The type of the value or, for a sequence, of its items."""
    sequence: bool
    writable: bool


@cache
def fields_of(cls: Any) -> dict[str, Field]:
    hints, offset, result = get_type_hints(cls), 0, {}
    for field in fields(cls):
        hint = hints[field.name]
        if origin := get_origin(hint):
            result[field.name] = Field(offset, get_args(hint)[0], True, origin is list)
        else:
            writable = not cls.__dataclass_params__.frozen and not is_dataclass(hint)
            result[field.name] = Field(offset, hint, False, writable)
        offset += 2 if origin else 1
    return result


@cache
def size(cls: Any) -> int:
    return sum(2 if field.sequence else 1 for field in fields_of(cls).values())
