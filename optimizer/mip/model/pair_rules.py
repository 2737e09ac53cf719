"""The relations between pairs of sessions, as rows if they are hard and as costs if they are weighted.

A relation does not ask whose sessions they are. So the rows count the sessions of all its courses together, and their
number grows with the times of the week and not with the pairs of courses.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property

from optimizer.mip.model.linear import ZERO, Model, Sum, total
from optimizer.mip.model.pair_table import Time
from optimizer.mip.model.variables import Variables
from optimizer.records import Course
from optimizer.rules.relation import PairRelation
from optimizer.rules.rows import Rows


class Pairs:
    """One relation on those of its courses that run in one week."""

    def __init__(self, variables: Variables, rule: PairRelation, courses: tuple[Course, ...]) -> None:
        self.variables = variables
        self.model = variables.model
        self.rule = rule
        self.table = variables.options.pair_table(rule, frozenset((c.length, rule.role(c.id)) for c in courses))
        self.courses = courses
        self.sessions = sum(course.sessions for course in courses)

    def _forbid_pairs(self) -> None:
        """Let at most one group of each clique be used, and by one session only if two in it would count."""
        used = {}
        for group in sorted({group for clique in self.table.cliques for group in clique}):
            counts = self._counts[group]
            if (group, group) in self.table.amounts:
                used[group] = total(counts.values())
            else:
                most = max((self._most_of(code, count) for code, count in counts.items()), default=1)
                used[group] = self.model.any_of(counts.values(), most)
        for clique in self.table.cliques:
            self.model.at_most(total(used[group] for group in clique), 1)

    def amount_of_periods(self) -> Sum:
        """Return the amount that the sessions would have in one room. For a hard rule, rows keep it at 0."""
        if self.rule.hard:
            self._forbid_pairs()
            return ZERO
        cliques, rest = self.table.split
        parts = [amount * _pairs_among(self.model, *self._sessions_in(clique)) for amount, clique in cliques]
        partners: dict[int, dict[int, int]] = defaultdict(dict)
        for (first, second), amount in rest.items():
            if self._counts[first] and self._counts[second]:
                partners[first][second] = amount
        for group, amounts in partners.items():
            most = max(amounts.values()) * self._sessions_in(list(amounts))[1]
            each = total(amount * count for other, amount in amounts.items() for count in self._counts[other].values())
            singles = self.model.one_by_one(*self._sessions_in([group]))
            if len(singles) > 2:
                each = self.model.shortened(each)
            parts += [self.model.excess(each - most * (1 - single), most=most) for single in singles]
        return total(parts)

    def amount_of_rooms(self) -> Sum:
        """Return what is added because rooms differ. For a hard rule that is 0, and rows that keep it so are added."""
        anywhere: dict[Time, Sum] = defaultdict(lambda: ZERO)
        held: dict[Time, dict[str, Sum]] = defaultdict(dict)
        for course in self.variables.measurable(self.rule, self.courses):
            for start, rooms in ({} if course.no_room else self.variables.place[course.id]).items():
                time = self._time(course, start)
                anywhere[time] += self.variables.start[course.id][start]
                held[time] |= {room: chosen + held[time].get(room, 0) for room, chosen in rooms.items()}
        rows, parts = Rows(self.model, self.rule.hard), []
        for time, rooms in held.items():
            amounts = {other: amount for other, amount in self.table.for_two_rooms[time].items() if other in held}
            for room, chosen in rooms.items():
                elsewhere = {other: anywhere[other] - held[other].get(room, 0) for other in amounts}
                if time in amounts:
                    # Two sessions at the same time are one pair, so only one of their rooms counts it.
                    elsewhere[time] = total(there for other, there in rooms.items() if other > room)
                if each := total(amount * elsewhere[other] for other, amount in amounts.items()):
                    most = min(self.model.span(each)[1], max(amounts.values()) * self.sessions)
                    parts.append(rows.miss(each - most * (1 - chosen)))
        return total(parts)

    @cached_property
    def _counts(self) -> Mapping[int, Mapping[str, Sum]]:
        """Per group of times and per course, this is the number of sessions that it has there."""
        counts: dict[int, dict[str, Sum]] = defaultdict(dict)
        for course in self.courses:
            for start, count in self.variables.start[course.id].items():
                own = counts[self.table.group_of[self._time(course, start)]]
                own[course.id] = count + own.get(course.id, 0)
        return counts

    def _sessions_in(self, groups: Sequence[int]) -> tuple[Sum, int]:
        """Return the number of sessions in these groups of times, and the most that it can be."""
        parts = defaultdict(list)
        for group in groups:
            for code, count in self._counts[group].items():
                parts[code].append(count)
        counts = {code: total(own) for code, own in parts.items()}
        return total(counts.values()), sum(self._most_of(code, count) for code, count in counts.items())

    def _most_of(self, code: str, count: Sum) -> int:
        return min(self.variables.problem.course[code].sessions, int(self.model.span(count)[1]))

    def _time(self, course: Course, start: int) -> Time:
        return (*self.variables.meeting(course, start)[:3], self.rule.role(course.id))


def _pairs_among(model: Model, count: Sum, most: int) -> Sum:
    """Return the number of pairs among `count` sessions. It is convex, so a row per whole step describes it exactly."""
    if most > 3:
        count = model.shortened(count)
    steps = (step * count - step * (step + 1) // 2 for step in range(1, most))
    return model.excess(*steps, most=most * (most - 1) // 2)
