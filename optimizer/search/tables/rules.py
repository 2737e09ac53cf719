"""The tables behind the built-in hard rules that tie sessions to each other."""

from collections.abc import Iterator

from optimizer.search.kernel.state import FollowUp, Piece, Tutorial, TutorialPlan
from optimizer.search.tables.blocks import Blocks, cells, units_of
from optimizer.search.tables.times import day_masks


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
    for module in problem.module_parts:
        for _, courses in problem.weeks_of(module):
            plenary = blocks.pieces_of([course for course in courses if course.plenary])
            yield plenary
            yield from ((*plenary, piece) for piece in blocks.pieces_of([c for c in courses if not c.plenary]))


def add_tutorial_plans(blocks: Blocks) -> None:
    problem, grid, seen = blocks.problem, blocks.problem.grid, set()
    for group in problem.groups:
        away = day_masks(grid, grid.numbers(group.unavailable))
        for _, courses in problem.weeks_of(problem.course[code] for code in group.mandatory):
            choices = sorted((c for c in courses if not c.attended_by_all), key=lambda c: c.sessions)
            key = (away, frozenset(course.id for course in courses))
            if choices and key not in seen:
                seen.add(key)
                certain = blocks.pieces_of(course for course in courses if course.attended_by_all)
                tutorials = tuple(Tutorial(blocks.pieces[course.id]) for course in choices)
                plan = TutorialPlan(certain, tutorials, away, [0] * grid.days)
                for unit in units_of(blocks.pieces_of(courses)):
                    unit.tutorial_plans += (plan,)


def add_follow_ups(blocks: Blocks) -> None:
    for course in blocks.loose_follow_ups:
        assert course.followed_by
        follow_up = FollowUp(blocks.pieces[course.id], blocks.pieces[course.followed_by])
        for unit in units_of((*follow_up.leaders, *follow_up.followers)):
            unit.follow_ups += (follow_up,)
