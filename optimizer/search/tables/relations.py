"""Turns each relation into a table, by asking its class about every way in which sessions can lie."""

from collections.abc import Hashable, Sequence
from functools import partial
from itertools import accumulate, product

from optimizer import rules
from optimizer.records import Course
from optimizer.rules.placement import Placement
from optimizer.rules.relation import DistinctRelation, Meeting, PairRelation, SequenceRelation
from optimizer.search.kernel.state import ABSENT, DISTINCT_ROOMS, DISTINCT_TIMES, PAIRS, SEQUENCE, Member, Relation
from optimizer.search.tables.blocks import Blocks
from optimizer.search.tables.times import day_length, moment
from optimizer.search.tables.unit_rules import add_rule, costs_of

NEVER = 1 << 40
"""This moment is later than any."""
Kind = tuple[int, int]
"""It is the length of a session, and the role of its course in a relation."""


def add_relations(blocks: Blocks, with_costs: bool) -> None:
    problem, tables = blocks.problem, _Tables(blocks)
    for rule in problem.relations:
        if (with_costs or rule.hard) and not isinstance(rule, Placement):
            for share, courses in problem.weeks_of(problem.course[code] for code in rule.courses):
                relation = tables.relation(rule, courses, share)
                for member in relation.members:
                    add_rule(member.unit, rule.hard, relations=member)


class _Tables:
    """Rules with equal parameters share their tables."""

    def __init__(self, blocks: Blocks) -> None:
        self._blocks, self._problem, self._grid = blocks, blocks.problem, blocks.problem.grid
        self._known: dict[Hashable, tuple[int, ...]] = {}

    def relation(self, rule: rules.Relation, courses: Sequence[Course], share: float) -> Relation:
        make = partial(Relation, *costs_of(self._problem, rule, rule.paying_side, share))
        kinds = sorted({(course.length, rule.role(course.id)) for course in courses})
        count = sum(course.sessions for course in courses)
        first_row = row = column = 0
        ranked = True
        if isinstance(rule, PairRelation):
            table = self._pair_amounts(rule, kinds)
            relation = make(PAIRS, table, other_room=len(table) // 2 if rule.needs_rooms else 0)
            column = moment(self._grid, 2 * self._grid.days - 1, 0)
            first_row, row = column // 2, column * len(kinds)
        elif isinstance(rule, DistinctRelation):
            values = self._values(rule)
            shape = DISTINCT_ROOMS if rule.needs_rooms else DISTINCT_TIMES
            relation = make(shape, _by_count(rule, count), values=values, less_own=rule.less_own)
            relation.scratch = [0] * (max(values) + 1)
        else:
            assert isinstance(rule, SequenceRelation)
            lengths = [length for length, _ in kinds]
            relation = make(SEQUENCE, self._next_starts(rule, lengths), firsts_only=rule.firsts_only)
            relation.scratch = list(range(count))
            row, ranked = 2 * self._grid.size, rule.in_listed_order
        relation.members = tuple(
            Member(relation, piece.unit, piece.offset, rank if ranked else 0, first_row + kind * row, kind * column)
            for rank, course in enumerate(courses)
            for kind in [kinds.index((course.length, rule.role(course.id)))]
            for piece in self._blocks.pieces[course.id]
        )
        return relation

    def _pair_amounts(self, rule: PairRelation, kinds: Sequence[Kind]) -> tuple[int, ...]:
        key = (rule.parameters(), *kinds)
        if key not in self._known:
            rooms = ("one", "another") if rule.needs_rooms else ("one",)
            days_later = range(1 - self._grid.days, self._grid.days)
            positions_later = range(-day_length(self._grid), day_length(self._grid))
            cases = product(rooms, kinds, kinds, days_later, positions_later)
            self._known[key] = tuple(_pair_amount(rule, *case) for case in cases)
        return self._known[key]

    def _values(self, rule: DistinctRelation) -> tuple[int, ...]:
        key = rule.parameters()
        if key not in self._known:
            if rule.needs_rooms:
                meetings = [self._problem.meeting(0, 1, room or "") for room in self._blocks.rooms]
            else:
                meetings = [self._problem.meeting(start, 1) for start in range(self._grid.size)]
            numbers: dict[Hashable, int] = {None: ABSENT}
            self._known[key] = tuple(numbers.setdefault(rule.value(one), len(numbers) - 1) for one in meetings)
        return self._known[key]

    def _next_starts(self, rule: SequenceRelation, lengths: Sequence[int]) -> tuple[int, ...]:
        key, grid = (rule.parameters(), *lengths), self._grid
        if key not in self._known:
            table = []
            for length, start in product(lengths, range(grid.size)):
                earliest, latest = rule.next_start(self._problem.meeting(start, length))
                table += [moment(grid, *earliest), moment(grid, *latest) if latest else NEVER]
            self._known[key] = tuple(table)
        return self._known[key]


def _pair_amount(rule: PairRelation, room: str, kind: Kind, its_kind: Kind, days: int, positions: int) -> int:
    """Return the amount of two sessions of which the second starts so many days and positions after the first."""
    start, its_start = max(0, -positions), max(0, positions)
    own = Meeting(max(0, -days), start, start + kind[0], "one", role=kind[1])
    other = Meeting(max(0, days), its_start, its_start + its_kind[0], room, role=its_kind[1])
    return rule.pair_amount(*sorted((own, other)))


def _by_count(rule: DistinctRelation, most: int) -> tuple[int, ...]:
    amounts = [rule.count_amount(count) for count in range(most + 1)]
    least_from = list(accumulate(reversed(amounts), min))
    return (*amounts, *reversed(least_from))
