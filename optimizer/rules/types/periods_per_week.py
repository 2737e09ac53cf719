"""A limit on the number of periods in which somebody is busy in a week. A period group is shorthand for it."""

from collections.abc import Sequence
from typing import Annotated, Literal

from optimizer.descriptions import About
from optimizer.fields import Periods
from optimizer.grid import Grid
from optimizer.mip.model.linear import Sum, total
from optimizer.rules.limit import DayVariables, Limit, Mark, Step
from optimizer.text import Text, say


class PeriodsPerWeek(Limit):
    type: Literal["periods_per_week"]
    periods: Annotated[
        Periods, About(say("Only in these periods"), say("With none picked, the whole week is counted."))
    ] = ()

    title = say("Periods a week")
    explanation = say("Counts the classes in chosen periods of the week, such as evenings and Friday afternoon.")
    summed = "week"

    def demand(self) -> Text:
        demand = self.with_range(say("Has %(range)s period a week"), say("Has %(range)s periods a week"))
        if self.periods:
            return say("%(rule)s among %(periods)s", rule=demand, periods=", ".join(self.periods))
        return demand

    def counted_periods(self, grid: Grid) -> frozenset[int]:
        in_slots = super().counted_periods(grid)
        return in_slots & grid.numbers(self.periods) if self.periods else in_slots

    def read(self, memory: int, mark: Mark) -> Step:
        return Step(0, value=1 if mark.busy else None)

    def model_day(self, day: DayVariables) -> Sum:
        return total(day.busy)

    @property
    def holds_for_part(self) -> bool:
        return (self.min or 0) <= 1

    def most_periods(self, usable: Sequence[int], counted: Sequence[int]) -> int:
        return sum(usable) - max(0, sum(counted) - self.max) if self.max is not None else sum(usable)
