"""Which units the compound moves should take along with one another."""

from collections.abc import Iterable, Iterator

from optimizer.search.kernel.state import (
    DISTINCT_ROOMS,
    DISTINCT_TIMES,
    MAX_MOVERS,
    NOWHERE,
    SEQUENCE,
    Lecturer,
    Relation,
    Unit,
)
from optimizer.search.tables.blocks import Blocks
from optimizer.search.tables.relations import NEVER

MAX_SIBLINGS = 8


def add_ties(blocks: Blocks) -> None:
    """The units must already have their rooms, their rules, and the costs of their lecturers and courses."""
    units = [block.unit for block in blocks.all]
    taught: dict[Lecturer, dict[Unit, None]] = {}
    for unit in units:
        for teaching in unit.teaching:
            taught.setdefault(teaching.lecturer, {})[unit] = None
    for unit in units:
        lecturers = dict.fromkeys(teaching.lecturer for teaching in unit.teaching)
        colleagues = [other for lecturer in lecturers for other in taught[lecturer] if other is not unit]
        relations = [member.relation for member in (*unit.hard.relations, *unit.weighted.relations)]
        if unit.rooms != (NOWHERE,):
            if blocks.problem.weight["room_change"]:
                unit.colleagues = tuple(other for other in dict.fromkeys(colleagues) if other.rooms != (NOWHERE,))
            unit.siblings = _siblings(unit, relations)
        courses = (c for own in unit.courses for c in (own, *own.apart, *(link.other for link in own.links)))
        tied = (*colleagues, *(piece.unit for course in courses for piece in course.pieces), *_members(relations))
        unit.partners = tuple(other for other in tied if other is not unit and len(other.starts) > 1)
        unit.companions = _companions(unit)


def _members(relations: Iterable[Relation]) -> Iterator[Unit]:
    return (member.unit for relation in relations for member in relation.members)


def _siblings(unit: Unit, relations: Iterable[Relation]) -> tuple[int, ...]:
    of_course = (piece.unit for course in unit.courses if course.extra_room_cost for piece in course.pieces)
    of_rules = _members(one for one in relations if one.shape == DISTINCT_ROOMS or one.other_room)
    return tuple(other.index for other in dict.fromkeys([*of_course, *of_rules]) if other is not unit)[:MAX_SIBLINGS]


def _companions(unit: Unit) -> tuple[Unit, ...]:
    """Follow the rigid ties from unit to unit. Where there are more than one move can take, it returns none."""
    found = [unit]
    for one in found:  # The list grows while the loop runs.
        rigid = (member.relation for member in one.hard.relations if _is_rigid(member.relation))
        following = (piece.unit for rule in one.follow_ups for piece in (*rule.leaders, *rule.followers))
        found += [other for other in dict.fromkeys([*_members(rigid), *following]) if other not in found]
        if len(found) > MAX_MOVERS:
            return ()
    return tuple(found[1:])


def _is_rigid(relation: Relation) -> bool:
    """A sequence is rigid if it has a latest start for the next session."""
    return relation.shape == DISTINCT_TIMES or (relation.shape == SEQUENCE and relation.table[1] != NEVER)
