"""Lets a type of rule state its part of a MIP once, whether a rule of that type is hard or weighted."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from optimizer.mip.model.linear import ONE, ZERO, Model, Sum
from optimizer.rules.base import Range


@dataclass(frozen=True)
class Rows:
    model: Model
    hard: bool

    def miss(self, *amounts: Sum) -> Sum:
        """Return the greatest of the amounts, or 0 if none is positive. For a hard rule, rows keep all at 0 or below.

        The result is exact only when it is minimised, so it may be added to an amount but never subtracted.
        """
        if self.hard:
            for amount in amounts:
                self.model.at_most(amount, 0)
            return ZERO
        most = max((self.model.span(amount)[1] for amount in amounts), default=0)
        return self.model.excess(*amounts, most=int(most))

    def outside(self, allowed: Range, value: Sum, applies: Sum = ONE) -> Sum:
        """Return the distance from the value to the range. Where `applies` is 0, both the value and that are 0."""
        amounts = []
        if allowed.max is not None and self.model.span(value)[1] > allowed.max:
            amounts.append(value - allowed.max * applies)
        if allowed.min:
            amounts.append(allowed.min * applies - value)
        return self.miss(*amounts)


@dataclass(frozen=True)
class DayVariables:
    """One day of one lecturer or curriculum in a MIP. Each list has an item per period."""

    rows: Rows
    busy: Sequence[Sum]
    """A period that the limit does not count is never busy."""
    away: Sequence[bool]
    sites: Sequence[Mapping[str, Sum]]
    """These say whether they are at each named site. Only a type that needs rooms is given them."""
    most_sessions: int
    """The day cannot have more sessions than this."""
    make_meets: Callable[[], Sum]

    @property
    def model(self) -> Model:
        return self.rows.model

    @cached_property
    def meets(self) -> Sum:
        """It is 1 if any period is busy. It takes a variable and rows, so it is made only for a type that asks."""
        return self.make_meets()
