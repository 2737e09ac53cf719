"""The tables behind `tutorial_seats` and `unattendable_tutorial`."""

from collections import defaultdict
from collections.abc import Hashable, Sequence

from optimizer import groups
from optimizer.records import Course
from optimizer.search.kernel.state import Audience, Taken, Taking, Unit
from optimizer.search.tables.blocks import Blocks, slots_by_unit, units_of
from optimizer.search.tables.times import day_masks
from optimizer.search.tables.unit_rules import add_rule


def add_audiences(blocks: Blocks, with_costs: bool) -> None:
    problem = blocks.problem
    _add(blocks, problem.seat_demands, None)
    if with_costs and (weight := problem.weight["unattendable_tutorial"]):
        _add(blocks, problem.audiences, weight)


def _add(blocks: Blocks, audiences: Sequence[groups.Audience], weight: float | None) -> None:
    """Without a weight, the audiences are hard. Groups and weeks with the same mandatory courses share their days."""
    problem, hard = blocks.problem, weight is None
    days: dict[Hashable, tuple[Taken, list[Unit]]] = {}

    def days_of(group: groups.Group, running: Sequence[Course]) -> Hashable:
        key = (frozenset(course.id for course in running), frozenset(group.unavailable))
        if key not in days:
            taken = Taken(list(day_masks(problem.grid, problem.grid.numbers(group.unavailable))))
            slots = slots_by_unit(blocks.pieces_of(running))
            for unit in slots:
                add_rule(unit, hard, takes=Taking(taken, slots[unit]))
            days[key] = (taken, list(slots))
        return key

    for tutorial, own_groups, _, needed in audiences:
        if tutorial.attended_by_all and any(tutorial.id in group.mandatory for group in own_groups):
            continue  # Other rules keep its only session clear.
        plenary = [[c for code in g.mandatory if (c := problem.course[code]).plenary] for g in own_groups]
        shares: dict[tuple[Hashable, ...], float] = defaultdict(float)
        for week in filter(tutorial.runs_in, problem.weeks):
            running = [[course for course in own if course.runs_in(week)] for own in plenary]
            if all(own or group.unavailable for group, own in zip(own_groups, running, strict=True)):
                shares[tuple(dict.fromkeys(map(days_of, own_groups, running)))] += week.share
        pieces = blocks.pieces[tutorial.id]
        for keys, share in shares.items():
            spare = tutorial.sessions - needed if hard else 0
            audience = Audience(pieces, tuple(days[key][0] for key in keys), spare, share * (weight or 0), [0])
            for unit in dict.fromkeys([*units_of(pieces), *(unit for key in keys for unit in days[key][1])]):
                add_rule(unit, hard, audiences=audience)
