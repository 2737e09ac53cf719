"""Turns each relation into a table, by asking its class about every way in which two sessions can lie."""

from collections.abc import Hashable, Sequence
from itertools import product

from optimizer.grid import Grid
from optimizer.rules.relation import Meeting, PairRelation
from optimizer.search.kernel.state import Member, Relation
from optimizer.search.tables.blocks import Blocks
from optimizer.search.tables.unit_rules import add_rule, costs_of


def moments(grid: Grid) -> tuple[int, ...]:
    """Days lie so far apart here that no difference of slots can be mistaken for a difference of days."""
    return tuple(grid.day(period) * (2 * grid.slots - 1) + grid.slot(period) for period in range(grid.size))


def add_relations(blocks: Blocks) -> None:
    problem = blocks.problem
    farthest = moments(problem.grid)[-1]
    distances = 2 * farthest + 1
    tables: dict[Hashable, tuple[int, ...]] = {}
    for rule in problem.relations:
        assert isinstance(rule, PairRelation)
        for share, courses in problem.weeks_of(problem.course[code] for code in rule.courses):
            lengths = sorted({course.length for course in courses})
            key = (rule.parameters(), *lengths)
            if key not in tables:
                tables[key] = _pair_amounts(rule, problem.grid, lengths)
            other_room = len(tables[key]) // 2 if rule.needs_rooms else 0
            relation = Relation(*costs_of(problem, rule, rule.paying_side, share), tables[key], other_room)
            for piece in blocks.pieces_of(courses):
                kind = lengths.index(piece.length)
                row, column = kind * len(lengths) * distances + farthest, kind * distances
                relation.members += (Member(relation, piece.unit, piece.offset, row, column),)
                add_rule(piece.unit, rule, relation.members[-1])


def _pair_amounts(rule: PairRelation, grid: Grid, lengths: Sequence[int]) -> tuple[int, ...]:
    rooms = ("one", "another") if rule.needs_rooms else ("one",)
    days_later, slots_later = range(1 - grid.days, grid.days), range(1 - grid.slots, grid.slots)
    amounts = []
    for room, length, its_length, days, slots in product(rooms, lengths, lengths, days_later, slots_later):
        start, its_start = max(0, -slots), max(0, slots)
        own = Meeting(max(0, -days), start, start + length, "one")
        other = Meeting(max(0, days), its_start, its_start + its_length, room)
        amounts.append(rule.pair_amount(*sorted((own, other))))
    return tuple(amounts)
