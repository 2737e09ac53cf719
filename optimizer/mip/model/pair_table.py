"""What a relation counts for each two times of the week, in a form that takes few rows."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from itertools import combinations_with_replacement
from typing import NamedTuple

from optimizer.grid import Grid
from optimizer.mip.model.cliques import maximal_cliques
from optimizer.rules.relation import Meeting, PairRelation

Time = tuple[int, int, int, int]
"""A time is the day of a session, the position of its first slot, the position after its last, and its role."""
Amounts = dict[tuple[int, int], int]
"""This maps two groups of times, the lower first, to what a pair of sessions in them counts, unless that is 0."""


def time_of(meeting: Meeting) -> Time:
    return meeting.day, meeting.start, meeting.end, meeting.role


class Split(NamedTuple):
    """Amounts, written as a sum of two kinds of part."""

    cliques: list[tuple[int, list[int]]]
    """Each has an amount, and the groups within which every pair of sessions counts that amount."""
    rest: Amounts
    """What is left over concerns two different groups."""


class PairTable:
    """Times that the relation cannot tell apart form one group.

    So a relation that looks only at days has a group per day, whatever the number of slots.
    """

    def __init__(self, rule: PairRelation, grid: Grid, kinds: Iterable[tuple[int, int]]) -> None:
        """Each kind of session is a length and a role."""
        self._rule = rule
        self._times = sorted(
            Meeting(day, grid.position(slot), grid.position(slot) + length, "one room", role=role)
            for length, role in kinds
            for day in range(grid.days)
            for slot in range(grid.slots)
            if grid.fits(slot, length)
        )
        alike = defaultdict(list)
        for time in self._times:
            alike[tuple(self._amount(time, other) for other in self._times)].append(time)
        groups = list(alike.values())
        self.group_of = {time_of(time): group for group, times in enumerate(groups) for time in times}
        self.amounts: Amounts = {
            (first, second): amount
            for first, second in combinations_with_replacement(range(len(groups)), 2)
            if (amount := self._amount(groups[first][0], groups[second][0]))
        }
        """These are the amounts for two sessions in the same room, which are the least that they can count."""

    def _amount(self, one: Meeting, other: Meeting) -> int:
        return self._rule.pair_amount(min(one, other), max(one, other))

    @cached_property
    def cliques(self) -> list[list[int]]:
        """Any two groups of a clique have an amount, and any two groups with an amount are together in a clique."""
        return _cliques_of(self.amounts)

    @cached_property
    def split(self) -> Split:
        """Take whole cliques out of the amounts for as long as possible, because their cost has the tightest rows."""
        cliques, rest = [], dict(self.amounts)
        while crowded := {first for first, second in rest if first == second}:
            for clique in _cliques_of(filter(crowded.issuperset, rest)):
                pairs = list(combinations_with_replacement(sorted(clique), 2))
                if least := min(rest[pair] for pair in pairs):
                    cliques.append((least, clique))
                    rest |= {pair: rest[pair] - least for pair in pairs}
            rest = {pair: amount for pair, amount in rest.items() if amount}
        return Split(cliques, rest)

    @cached_property
    def for_two_rooms(self) -> dict[Time, dict[Time, int]]:
        """Per time, and per time that is not earlier, this is what a pair counts more if its rooms differ."""
        more: dict[Time, dict[Time, int]] = {time_of(time): {} for time in self._times}
        for first, second in combinations_with_replacement(self._times, 2):
            if amount := self._amount(first, second._replace(room="other room")) - self._amount(first, second):
                more[time_of(first)][time_of(second)] = amount
        return more


def _cliques_of(pairs: Iterable[tuple[int, int]]) -> list[list[int]]:
    return maximal_cliques(sorted({*pair}) for pair in pairs)
