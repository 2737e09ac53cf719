"""The tables behind the hard rules that tie sessions to each other."""

from collections.abc import Iterator

from optimizer.problem import Problem
from optimizer.search.kernel.state import Attendee, PeriodGroup, Piece, Tutorial, TutorialPlan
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
    groups = list(problem.taught_by.values())
    for curriculum in problem.curricula:
        # A tutorial with a single session leaves its students no choice.
        courses = [problem.course[code] for code in curriculum.mandatory]
        groups.append([course for course in courses if course.plenary or course.sessions == 1])
    for group in groups:
        yield from (blocks.pieces_of(courses) for _, courses in blocks.weeks_of(group))
    for module in problem.modules:
        for _, courses in blocks.weeks_of(list(module)):
            plenary = blocks.pieces_of([course for course in courses if course.plenary])
            yield plenary
            yield from ((*plenary, piece) for piece in blocks.pieces_of([c for c in courses if not c.plenary]))


def add_attendees(blocks: Blocks) -> None:
    problem = blocks.problem
    groups = tuple(
        PeriodGroup(tuple(int(label in group.periods) for label in problem.grid.labels), group.max)
        for group in problem.period_groups
    )
    people = [(problem.taught_by[lecturer.id], lecturer.max_per_day, groups) for lecturer in problem.lecturers]
    for curriculum in problem.curricula:
        plenary = [problem.course[code] for code in curriculum.mandatory if problem.course[code].plenary]
        people.append((plenary, curriculum.max_per_day, ()))
    everyone = bool(problem.lunch) or has_sites(problem)
    for own, most, own_groups in people:
        for _, courses in blocks.weeks_of(own):
            load = sum(course.sessions * course.length for course in courses)
            binding = tuple(group for group in own_groups if load > group.most)
            if everyone or binding or (most is not None and load > most):
                attendee = Attendee(blocks.pieces_of(courses), load if most is None else most, binding)
                for unit in units_of(attendee.pieces):
                    unit.attendees += (attendee,)


def has_sites(problem: Problem) -> bool:
    return len({room.site for room in problem.rooms} - {None}) > 1


def add_tutorial_plans(blocks: Blocks) -> None:
    problem = blocks.problem
    for curriculum in problem.curricula:
        for _, courses in blocks.weeks_of([problem.course[code] for code in curriculum.mandatory]):
            choices = sorted((c for c in courses if not c.plenary and c.sessions > 1), key=lambda c: c.sessions)
            if choices:
                certain = blocks.pieces_of([c for c in courses if c.plenary or c.sessions == 1])
                tutorials = tuple(Tutorial(blocks.pieces[course.id]) for course in choices)
                plan = TutorialPlan(certain, tutorials, [0] * problem.grid.days)
                for unit in units_of(blocks.pieces_of(courses)):
                    unit.tutorial_plans += (plan,)
