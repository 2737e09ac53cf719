"""A limit on how long somebody's day is, from the first class to the last."""

from collections.abc import Sequence
from typing import Literal

from optimizer.mip.model.linear import Sum, total
from optimizer.rules.limit import DayVariables, Limit, Mark, Step
from optimizer.text import Text, say


class Span(Limit):
    type: Literal["span"]

    title = say("Length of a day")
    explanation = say("Counts the periods from a day’s first class to its last, with the free ones between.")
    summed = "day"

    def demand(self) -> Text:
        return self.with_range(
            say("Has days of %(range)s period, from first class to last"),
            say("Has days of %(range)s periods, from first class to last"),
        )

    def read(self, memory: int, mark: Mark) -> Step:
        """The memory is how far this period lies after the last busy one, and 0 before the first."""
        if mark.busy:
            return Step(1, value=memory or 1)
        return Step(memory + 1 if memory else 0)

    def model_day(self, day: DayVariables) -> Sum:
        return total(day.within)

    @property
    def holds_for_part(self) -> bool:
        return (self.min or 0) <= 1

    def most_periods(self, usable: Sequence[int], counted: Sequence[int]) -> int:
        return sum(usable) if self.max is None else sum(usable) - sum(max(0, count - self.max) for count in counted)
