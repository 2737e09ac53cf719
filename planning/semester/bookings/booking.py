"""What a file of bookings says, whatever its format."""

from collections.abc import Callable
from dataclasses import dataclass, field
from hashlib import sha256
from typing import Any, NamedTuple

from optimizer.errors import InputError
from optimizer.text import say
from planning.publishing.dated.events import DateValues

FILE_BYTES = 2_000_000
MOST_IN_FILE = 2_000
"""The limit on a file's dates, and also on its rows or entries."""


class Line(NamedTuple):
    place: str
    """Where it stands in the file, such as "Row 3"."""
    date: DateValues


class LeftOut(NamedTuple):
    place: str
    name: str
    reason: str


@dataclass
class Booking:
    source: str
    """By this it is known again in a later file."""
    values: dict[str, Any]
    """Those of its `EventValues` that the file states. The others stay as a planner has set them."""
    replaces: Callable[[DateValues, list[Line]], bool]
    """Tells whether a date that was stored earlier gives way to the lines."""
    lines: list[Line] = field(default_factory=list)


@dataclass
class Contents:
    bookings: list[Booking] = field(default_factory=list)
    left_out: list[LeftOut] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def source_of(kind: str, *identity: object) -> str:
    return f"{kind}:{sha256(repr(identity).encode()).hexdigest()}"


def check_count(count: int) -> None:
    if count > MOST_IN_FILE:
        raise InputError.at("", say("A file may have at most %(limit)s bookings or dates.", limit=MOST_IN_FILE))
