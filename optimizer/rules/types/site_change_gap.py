"""A limit on the periods that somebody has for getting from one site to another. `travel` is shorthand for it."""

from itertools import combinations
from typing import Literal

from optimizer.mip.model.linear import ZERO, Sum, total
from optimizer.rules.limit import DayVariables, Limit, Mark, Step
from optimizer.text import Text, say


class SiteChangeGap(Limit):
    type: Literal["site_change_gap"]

    title = say("Time to change site")
    explanation = say("Counts the periods between a class at one site and the next class at another site.")
    summed = None
    needs_rooms = True
    usual_bound = "min"

    def demand(self) -> Text:
        return self.with_range(say("Has %(range)s period to change site"), say("Has %(range)s periods to change site"))

    def read(self, memory: int, mark: Mark) -> Step:
        """The memory is the number of periods since they were last at a site."""
        if mark is Mark.NEW_SITE:
            return Step(0, value=memory)
        return Step(0 if mark is Mark.SAME_SITE else memory + 1)

    def model_day(self, day: DayVariables) -> Sum:
        """They change site from one period to a later one if they are at no site in between."""
        if day.most_sessions < 2:
            return ZERO
        sites = day.sites if self.max is None and (self.min or 0) <= 1 else day.short_sites
        at_any_site = [total(own.values()) for own in sites]
        amounts = []
        for first, last in combinations(range(len(sites)), 2):
            if missed := self.outside(last - first - 1):
                between = total(at_any_site[first + 1 : last])
                changes = (
                    here + elsewhere - between - 1
                    for site, here in sites[first].items()
                    if (elsewhere := total(there for other, there in sites[last].items() if other != site))
                )
                amounts.append(missed * day.rows.miss(*changes))
        return total(amounts)

    @property
    def holds_for_part(self) -> bool:
        return self.max is None
