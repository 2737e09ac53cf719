"""A limit on how often somebody goes from one site to another on a day."""

from typing import Literal

from optimizer.mip.model.linear import Sum
from optimizer.rules.limit import DayVariables, Limit, Mark, Step
from optimizer.text import Text, say


class SiteChanges(Limit):
    """The limits per day and per week count the same changes."""

    needs_rooms = True

    def read(self, memory: int, mark: Mark) -> Step:
        return Step(0, value=1 if mark is Mark.NEW_SITE else None)

    def model_day(self, day: DayVariables) -> Sum:
        return day.site_changes

    @property
    def holds_for_part(self) -> bool:
        return not self.min


class SiteChangesPerDay(SiteChanges):
    type: Literal["site_changes_per_day"]

    title = say("Changes of site a day")
    explanation = say("Counts how often the next class of a day is at another site, with or without a break.")
    summed = "day"

    def demand(self) -> Text:
        if self.max == 0:
            return say("Stays at one site all day")
        return self.with_range(say("Has %(range)s change of site a day"), say("Has %(range)s changes of site a day"))
