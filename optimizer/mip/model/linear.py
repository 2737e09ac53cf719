"""A linear model over bounded whole numbers that belongs to no solver."""

import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from optimizer.clock import Clock


class Sum:
    """A linear expression: a factor per variable number, and a constant. It is never changed once made."""

    __slots__ = ("constant", "terms")

    def __init__(self, terms: dict[int, float], constant: float = 0) -> None:
        self.terms = terms
        self.constant = constant

    def __bool__(self) -> bool:
        """A sum is false if it is plainly zero."""
        return bool(self.terms or self.constant)

    def __add__(self, other: "Sum | float") -> "Sum":
        return total((self, other)) if isinstance(other, Sum) else Sum(self.terms, self.constant + other)

    def __sub__(self, other: "Sum | float") -> "Sum":
        return self + -1 * other

    def __rsub__(self, other: float) -> "Sum":
        return -1 * self + other

    def __rmul__(self, factor: float) -> "Sum":
        if not factor:
            return ZERO
        return Sum({variable: factor * own for variable, own in self.terms.items()}, factor * self.constant)

    def value(self, values: Sequence[float]) -> float:
        return self.constant + sum(coefficient * values[variable] for variable, coefficient in self.terms.items())


ZERO = Sum({})
ONE = Sum({}, 1)


def total(parts: Iterable[Sum]) -> Sum:
    terms: dict[int, float] = {}
    constant: float = 0
    for part in parts:
        constant += part.constant
        for variable, coefficient in part.terms.items():
            terms[variable] = terms.get(variable, 0) + coefficient
    return Sum(terms, constant)


def fingerprint(amount: Sum) -> Hashable:
    """Return a key that is equal for equal sums."""
    return amount.constant, frozenset(amount.terms.items())


class Row(NamedTuple):
    terms: dict[int, float]
    low: float
    high: float


class OutOfTime(Exception):
    """The clock ran out while a model was being built."""


class Model:
    def __init__(self, clock: Clock | None = None) -> None:
        """Building a large model takes a while, so it raises OutOfTime once the clock has expired."""
        self.clock = clock
        self.upper: list[int] = []
        self.rows: list[Row] = []

    def variable(self, upper: int = 1) -> Sum:
        """Add a variable, which is a whole number from 0 to `upper`."""
        self._watch(len(self.upper))
        self.upper.append(upper)
        return Sum({len(self.upper) - 1: 1})

    def span(self, amount: Sum) -> tuple[float, float]:
        """Return the amount's least and greatest value, going by the variables' ranges alone."""
        low = high = amount.constant
        for variable, coefficient in amount.terms.items():
            if coefficient > 0:
                high += coefficient * self.upper[variable]
            else:
                low += coefficient * self.upper[variable]
        return low, high

    def between(self, low: float, amount: Sum, high: float) -> None:
        least, most = self.span(amount)
        if least < low or most > high:
            self._watch(len(self.rows))
            self.rows.append(Row(amount.terms, low - amount.constant, high - amount.constant))

    def at_most(self, amount: Sum, limit: float) -> None:
        self.between(-math.inf, amount, limit)

    def at_least(self, amount: Sum, limit: float) -> None:
        self.between(limit, amount, math.inf)

    def exactly(self, amount: Sum, value: float) -> None:
        self.between(value, amount, value)

    def any_of(self, amounts: Iterable[Sum], most: int = 1) -> Sum:
        """Return what is exactly 1 if one of the amounts, each from 0 to `most`, is positive, and else 0."""
        parts = [amount for amount in amounts if amount]
        if len(parts) <= 1 and (most == 1 or not parts):
            return total(parts)
        flag = self.variable()
        for part in parts:
            self.at_most(part - most * flag, 0)
        self.at_most(flag - total(parts), 0)
        return flag

    def excess(self, *amounts: Sum, most: int = 1) -> Sum:
        """Return what is at least 0 and each amount, none of which exceeds `most`. Minimised, it is their greatest."""
        parts = [amount for amount in amounts if self.span(amount)[1] > 0]
        if not parts or (len(parts) == 1 and self.span(parts[0])[0] >= 0):
            return total(parts)
        cover = self.variable(most)
        for part in parts:
            self.at_most(part - cover, 0)
        return cover

    def shortened(self, amount: Sum, most: int | None = None) -> Sum:
        """Return one variable in place of a long sum that many rows repeat. The sum is from 0 to `most`."""
        if len(amount.terms) < 4:
            return amount
        count = self.variable(most or int(self.span(amount)[1]))
        self.exactly(amount - count, 0)
        return count

    def one_by_one(self, count: Sum, most: int) -> list[Sum]:
        """Return amounts of 0 or 1 that add up to the count, which is at most `most`. The ones come first."""
        if not count.terms:
            return [ONE] * int(count.constant)
        if most == 1:
            return [count]
        singles = [self.variable() for _ in range(most)]
        self.exactly(total(singles) - count, 0)
        for earlier, later in pairwise(singles):
            self.at_most(later - earlier, 0)
        return singles

    def _watch(self, count: int) -> None:
        if count % 1024 == 0 and self.clock and self.clock.expired:
            raise OutOfTime


Hint = dict[int, int]
"""These are values of some variables, for a solver to start from."""


@dataclass(frozen=True)
class Outcome:
    values: Sequence[int] | None = None
    """This is the best solution found."""
    bound: float = -math.inf
    """No solution has a lower objective. It is infinite if there is none at all."""
    finished: bool = False
    """This says whether the solver ended of its own accord: optimal, within the gap, or infeasible."""

    @property
    def infeasible(self) -> bool:
        return self.bound == math.inf
