"""Collects what a file's constraints demand, while it is still open which activities will form one course."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from optimizer import limits
from optimizer.criteria import Side
from optimizer.errors import InputError
from optimizer.formats.decoding import shown
from optimizer.formats.fet.contents import Activity, Contents, Record
from optimizer.formats.fet.entries import Entry, tidy
from optimizer.text import say

_HIGHEST_WEIGHT = 100


class Inexpressible(Exception):
    """No rule says exactly what this constraint does. It is raised before anything is added for the constraint.

    Its argument, if it has one, is the tag that is to blame.
    """


class Constraint(Entry):
    def __init__(self, element: Element, position: int, section: str) -> None:
        super().__init__(element, position)
        self.kind = element.tag.removeprefix("Constraint")
        self.code = f"{section}-{position}"

    @cached_property
    def percentage(self) -> float:
        if not (text := self.text("Weight_Percentage").strip()):
            raise self.missing("Weight_Percentage")
        try:
            percentage = float(text)
        except ValueError:
            percentage = math.nan
        if not 0 <= percentage <= 100:
            raise self.error(say("“%(value)s” is not a percentage from 0 to 100.", value=shown(text)))
        return percentage

    @property
    def hard(self) -> bool:
        return self.percentage == 100

    @property
    def weight(self) -> int | None:
        """FET gives up on a wish at 90% after about 10 tries, and at 99% after 100. Each further nine adds 20 here."""
        if self.hard:
            return None
        return min(_HIGHEST_WEIGHT, math.ceil(round(-20 * math.log10(1 - self.percentage / 100), 6)))


class Draft(NamedTuple):
    """A rule, with activities in place of its courses."""

    record: Record
    activities: list[int] | None = None
    divisible: bool = False
    """Whether the rule says the same if its courses are shared out among several rules."""


class RoomWish(NamedTuple):
    constraint: Constraint
    rooms: tuple[str, ...]
    side: Side


class Demands:
    def __init__(self, contents: Contents) -> None:
        self.contents = contents
        self.drafts: list[Draft] = []
        self.closed: set[str] = set()
        self.fields: dict[int, Record] = defaultdict(dict)
        """It has for each activity some fields of its course, such as `fixed`. Their values are hashable."""
        self.kept_apart: set[int] = set()
        """Each of these activities has to be a course of its own."""
        self.preferred_rooms: dict[int, list[RoomWish]] = defaultdict(list)
        self.home_rooms: dict[int, list[RoomWish]] = defaultdict(list)
        self.stand_ins: dict[Hashable, str] = {}
        """These rooms stand for having no room. Each is kept by the people whom it is for."""
        self._placements: dict[Hashable, list[int]] = {}
        self._links = 0

    def count_links(self, count: int) -> None:
        """A short constraint can concern every activity, so the size of the file does not bound the work."""
        self._links += count
        if self._links > limits.FET_LINKS:
            cause = say("The constraints concern more than %(limit)s activities in all.", limit=limits.FET_LINKS)
            raise InputError.at("", cause)

    def add(
        self, constraint: Constraint, rule: str, activities: Iterable[Activity] | None = None, /, **more: Any
    ) -> None:
        """Add a rule with the constraint's code and weight, unless `more` has others. A weight of 0 asks nothing."""
        divisible = more.pop("divisible", False)
        name = tidy(constraint.text("Comments"))
        record: Record = {"id": constraint.code, "name": name, "type": rule, "weight": constraint.weight} | more
        numbers = None if activities is None else [activity.id for activity in activities]
        if record["weight"] != 0 and numbers != []:
            self.count_links(len(numbers or ()))
            self.drafts.append(Draft(record, numbers, divisible))

    def place(self, constraint: Constraint, rule: str, activity: Activity, **more: Hashable) -> None:
        """Add a placement of one activity. Equal ones become one rule, so that they do not tell activities apart."""
        key = (rule, constraint.weight, *more.items())
        if key in self._placements:
            self._placements[key].append(activity.id)
        elif more.get("weight", constraint.weight) != 0:
            self.add(constraint, rule, [activity], divisible=True, **more)
            self._placements[key] = self.drafts[-1].activities or []

    def extend(self, activity: Activity, field: str, values: Sequence[str]) -> None:
        fields = self.fields[activity.id]
        self.count_links(1 + len(fields.get(field, ())) // 10)
        fields[field] = tuple(dict.fromkeys((*fields.get(field, ()), *values)))


Translator = Callable[[Demands, Constraint], None]
"""It adds what one constraint demands."""
