"""A limit on the periods that somebody has without a break."""

from typing import Literal

from optimizer.mip.model.linear import ZERO, Sum, total
from optimizer.rules.limit import DayVariables, Limit, Mark, Step
from optimizer.text import Text, say


class InARow(Limit):
    type: Literal["in_a_row"]

    title = say("Periods in a row")
    explanation = say("Counts the periods of each stretch of classes without a break.")
    summed = None

    def demand(self) -> Text:
        return self.with_range(say("Has %(range)s period in a row"), say("Has %(range)s periods in a row"))

    def read(self, memory: int, mark: Mark) -> Step:
        """The memory is the length of the present run."""
        return Step(memory + 1) if mark.busy else Step(0, value=memory or None)

    def model_day(self, day: DayVariables) -> Sum:
        """A run that is too long fills one window of `max` + 1 periods for each period too many."""
        busy, amounts = [ZERO, *day.busy, ZERO], []
        for first in range(1, len(busy) - 1):
            if self.max is not None and first + self.max < len(busy) - 1:
                amounts.append(day.rows.miss(total(busy[first : first + self.max + 1]) - self.max))
            for length in range(1, min(self.min or 0, len(busy) - first)):
                run = total(busy[first : first + length]) - busy[first - 1] - busy[first + length]
                amounts.append(self.outside(length) * day.rows.miss(run - (length - 1)))
        return total(amounts)

    @property
    def holds_for_part(self) -> bool:
        return (self.min or 0) <= 1
