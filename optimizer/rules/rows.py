"""Lets a type of rule state its part of a MIP once, whether a rule of that type is hard or weighted."""

from dataclasses import dataclass

from optimizer.mip.model.linear import ONE, ZERO, Model, Sum
from optimizer.rules.base import Range


@dataclass(frozen=True)
class Rows:
    model: Model
    hard: bool

    def miss(self, *amounts: Sum) -> Sum:
        """The greatest of the amounts, or 0 if none is positive. For a hard rule, rows keep them all at 0 or below."""
        if self.hard:
            for amount in amounts:
                self.model.at_most(amount, 0)
            return ZERO
        most = max((self.model.span(amount)[1] for amount in amounts), default=0)
        return self.model.excess(*amounts, most=int(most))

    def outside(self, allowed: Range, value: Sum, applies: Sum = ONE) -> Sum:
        """The distance from the value to the range. Where `applies` is 0, the value must be 0 and nothing is missed."""
        amounts = []
        if allowed.max is not None and self.model.span(value)[1] > allowed.max:
            amounts.append(value - allowed.max * applies)
        if allowed.min:
            amounts.append(allowed.min * applies - value)
        return self.miss(*amounts)
