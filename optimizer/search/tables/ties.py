"""Which units the compound moves should take along with one another."""

from optimizer.search.kernel.state import Lecturer, Unit
from optimizer.search.tables.blocks import Blocks


def add_ties(blocks: Blocks) -> None:
    """The units must already have their relations, and the costs of their lecturers and courses."""
    units = [block.unit for block in blocks.all]
    taught: dict[Lecturer, dict[Unit, None]] = {}
    for unit in units:
        for teaching in unit.teaching:
            taught.setdefault(teaching.lecturer, {})[unit] = None
    for unit in units:
        lecturers = dict.fromkeys(teaching.lecturer for teaching in unit.teaching)
        colleagues = [other for lecturer in lecturers for other in taught[lecturer] if other is not unit]
        if blocks.problem.weight["room_change"]:
            unit.colleagues = tuple(dict.fromkeys(colleagues))
        courses = (c for own in unit.courses for c in (own, *own.apart, *(link.other for link in own.links)))
        relations = (member.relation for member in (*unit.hard.relations, *unit.weighted.relations))
        related = (other.unit for relation in relations for other in relation.members)
        tied = (*colleagues, *(piece.unit for course in courses for piece in course.pieces), *related)
        unit.partners = tuple(other for other in tied if other is not unit and len(other.starts) > 1)
