"""The tables behind the built-in hard rules that tie sessions to each other."""

from collections.abc import Iterator

from optimizer.search.kernel.state import Piece, Tutorial, TutorialPlan
from optimizer.search.tables.blocks import Blocks, cells, units_of


def add_claims(blocks: Blocks) -> int:
    """Give each set of sessions that may not overlap a row of `Search.holder`, and return the number of rows."""
    kept: dict[Piece, list[frozenset[Piece]]] = {}
    rows = 0
    for clique in sorted(_cliques(blocks), key=len, reverse=True):
        members = frozenset(clique)
        if len(units_of(clique)) > 1 and not any(members <= other for other in kept.get(clique[0], ())):
            for piece in clique:
                kept.setdefault(piece, []).append(members)
                piece.unit.claims += tuple(rows * blocks.problem.grid.size + cell for cell in cells(piece))
            rows += 1
    return rows


def _cliques(blocks: Blocks) -> Iterator[tuple[Piece, ...]]:
    problem = blocks.problem
    for attendee in problem.attendees:
        yield from (blocks.pieces_of(courses) for _, courses in problem.weeks_of(attendee.courses))
    for module in problem.modules:
        for _, courses in problem.weeks_of(module):
            plenary = blocks.pieces_of([course for course in courses if course.plenary])
            yield plenary
            yield from ((*plenary, piece) for piece in blocks.pieces_of([c for c in courses if not c.plenary]))


def add_tutorial_plans(blocks: Blocks) -> None:
    problem = blocks.problem
    for curriculum in problem.curricula:
        for _, courses in problem.weeks_of(problem.course[code] for code in curriculum.mandatory):
            choices = sorted((c for c in courses if not c.attended_by_all), key=lambda c: c.sessions)
            if choices:
                certain = blocks.pieces_of([c for c in courses if c.attended_by_all])
                tutorials = tuple(Tutorial(blocks.pieces[course.id]) for course in choices)
                plan = TutorialPlan(certain, tutorials, [0] * problem.grid.days)
                for unit in units_of(blocks.pieces_of(courses)):
                    unit.tutorial_plans += (plan,)
