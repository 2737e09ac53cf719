"""A limit on the number of days a week on which somebody is busy."""

from collections.abc import Sequence
from typing import Literal

from optimizer.mip.model.linear import Sum
from optimizer.rules.limit import DayVariables, Limit, Mark, Step
from optimizer.text import Text, say


class Days(Limit):
    type: Literal["days"]

    title = say("Days a week")
    explanation = say("Counts the days with at least one class. Limited to the early slots, it counts mornings.")
    summed = "week"

    def demand(self) -> Text:
        if self.curricula:
            return self.with_range(say("Has classes on %(range)s day"), say("Has classes on %(range)s days"))
        return self.with_range(say("Teaches on %(range)s day"), say("Teaches on %(range)s days"))

    def read(self, memory: int, mark: Mark) -> Step:
        """The memory is 1 once the day has been counted."""
        if mark.busy and not memory:
            return Step(1, value=1)
        return Step(memory)

    def model_day(self, day: DayVariables) -> Sum:
        return day.meets

    @property
    def holds_for_part(self) -> bool:
        return not self.min

    def most_periods(self, usable: Sequence[int], counted: Sequence[int]) -> int:
        return sum(usable) - sum(sorted(counted, reverse=True)[self.max :]) if self.max is not None else sum(usable)
