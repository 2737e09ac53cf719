"""Lets a type of rule state its part of a MIP once, whether a rule of that type is hard or weighted."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

from optimizer.mip.model.linear import ONE, ZERO, Model, Sum, total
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
    """One day of one lecturer or curriculum in a MIP. Each list has an item per period and per long pause."""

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

    @cached_property
    def within(self) -> list[Sum]:
        """Each is 1 from the day's first busy period to its last."""
        if self.most_sessions < 2:
            return list(self.busy)

        def either(earlier: Sum, busy: Sum) -> Sum:
            return self.model.any_of([earlier, busy])

        begun, remains = list(accumulate(self.busy, either)), list(accumulate(reversed(self.busy), either))
        within = [before + after - begun[-1] for before, after in zip(begun, reversed(remains), strict=True)]
        for inside, busy in zip(within, self.busy, strict=True):
            self.model.at_least(inside - busy, 0)  # Whole numbers keep this anyway, but it tightens the relaxation.
        return within

    @cached_property
    def short_sites(self) -> list[dict[str, Sum]]:
        """These equal `sites`, with a variable in place of each long sum. They are for rows that repeat them often."""
        return [{site: self.model.shortened(held, most=1) for site, held in sites.items()} for sites in self.sites]

    @cached_property
    def site_changes(self) -> Sum:
        """It is the exact number of times that the site differs from the last one before it."""
        if self.most_sessions < 2:
            return ZERO
        model, changes = self.model, []
        last: dict[str, Sum] = {}
        for sites in filter(None, self.short_sites):
            now = self._last_sites(last, sites)
            if last and len(now) > 1:
                changes.append(model.variable())
                model.at_most(changes[-1] - total(last.values()), 0)
                for site, before in last.items():
                    model.at_least(changes[-1] - before + now[site], 0)
                    model.at_most(changes[-1] + before + now[site], 2)
            last = now
        return total(changes)

    def _last_sites(self, last: Mapping[str, Sum], sites: Mapping[str, Sum]) -> dict[str, Sum]:
        """Return whether each site is the last one that they were at, after one more period."""
        now, at_any = dict(sites), total(sites.values())
        for site, before in last.items():
            here = sites.get(site, ZERO)
            stays = self.model.variable()
            self.model.at_least(stays - before + at_any, 0)
            self.model.at_most(stays - before, 0)
            self.model.at_most(stays + at_any, 1)
            now[site] = here + stays
        return now
