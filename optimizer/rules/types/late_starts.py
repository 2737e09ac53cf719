"""A limit on the days that somebody starts after their first possible period."""

from itertools import accumulate
from typing import Literal

from optimizer.mip.model.linear import Sum, total
from optimizer.rules.limit import DayVariables, Limit, Mark, Step
from optimizer.text import Text, say

_BEGUN = -1


class LateStarts(Limit):
    type: Literal["late_starts"]

    title = say("Late starts")
    explanation = say(
        "Counts the days that begin one period late, closed and unavailable ones aside. A still later start always "
        "misses the most that is allowed."
    )
    summed = "week"
    needs_absences = True
    asked_of_lecturers = False

    def demand(self) -> Text:
        if self.max == 0:
            return say("Always starts in the first period")
        return self.with_range(
            say("Starts in the first period, or on %(range)s day in the second"),
            say("Starts in the first period, or on %(range)s days in the second"),
        )

    def read(self, memory: int, mark: Mark) -> Step:
        """The memory is the number of free periods before the first class.

        A start after the second period also uses up all that is allowed, so the week misses the limit in any case.
        """
        if memory == _BEGUN:
            return Step(_BEGUN)
        if mark.busy:
            return Step(_BEGUN, value=memory + (self.max or 0) if memory > 1 else memory)
        return Step(memory + 1 if mark is Mark.FREE else memory)

    def model_day(self, day: DayVariables) -> Sum:
        begun = list(accumulate(day.busy, lambda earlier, busy: day.model.any_of([earlier, busy])))
        waits = [begun[-1] - now for now, away in zip(begun, day.away, strict=True) if not away]
        return total(waits) + (self.max or 0) * total(waits[1:2])
