"""Cuts a list down to the items that are needed for something to go wrong."""

from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")


def shrink(items: list[T], conflicting: Callable[[list[T]], bool]) -> list[T]:
    """Return a minimal part of the items that still conflicts, by halving (QuickXplain). Early items are favoured."""

    def needed(kept: list[T], open_items: list[T], grown: bool) -> list[T]:
        if grown and conflicting(kept):
            return []
        if len(open_items) <= 1:
            return open_items
        first, second = open_items[: len(open_items) // 2], open_items[len(open_items) // 2 :]
        from_second = needed(kept + first, second, True)
        return needed(kept + from_second, first, bool(from_second)) + from_second

    return needed([], items, True)
