"""The rules that planners state, and the keys that are shorthand for such rules. Each type measures itself."""

from collections.abc import Callable, Iterable, Iterator
from itertools import combinations
from typing import Any

from optimizer.attendees import Attendee, StatedLimit
from optimizer.criteria import RULE_CRITERIA, Side
from optimizer.rules import Limit, Relation, Rule
from optimizer.rules.limit import marks_of
from optimizer.rules.placement import Placement
from optimizer.rules.relation import Meeting, PairRelation, WholeRelation
from optimizer.scoring.cases import Case
from optimizer.scoring.week import Use, Week, uses_in

Misses = Iterator[tuple[int, list[Use]]]
"""The parts of a rule's amount, each with the uses that cause it."""


def hard_rules(week: Week) -> Iterator[Case]:
    return cases_of(week, week.problem.attendees, week.problem.relations, hard=True)


def weighted_rules(week: Week) -> Iterator[Case]:
    return cases_of(week, week.problem.attendees, week.problem.relations, hard=False)


def cases_of(week: Week, attendees: Iterable[Attendee], relations: Iterable[Relation], hard: bool) -> Iterator[Case]:
    """Measure the hard or the weighted ones among these attendees' limits and these relations."""
    for attendee in attendees:
        for stated in attendee.limits:
            if stated.limit.hard == hard:
                for amount, uses in _limit_misses(week, attendee, stated.limit):
                    yield _limit_case(week, attendee, stated, amount, uses)
    for relation in relations:
        if relation.hard == hard:
            for amount, uses in _relation_misses(week, relation):
                yield _case(week, relation, relation.paying_side, amount, uses)


def _case(week: Week, rule: Rule, side: Side, amount: float, uses: list[Use], **subject: Any) -> Case:
    if rule.weight is None:
        return week.case(rule.type, uses, rule=rule.id, amount=amount, **subject)
    return week.case(RULE_CRITERIA[side], uses, rule=rule.id, amount=rule.weight * amount, **subject)


def _limit_case(week: Week, attendee: Attendee, stated: StatedLimit, amount: int, uses: list[Use]) -> Case:
    subject: dict[str, str] = {attendee.kind: attendee.id}
    if not stated.shorthand:
        share = 1 if stated.limit.hard else attendee.share
        return _case(week, stated.limit, attendee.side, share * amount, uses, **subject)
    if stated.shorthand == "period_group":
        subject["group"] = stated.limit.id
    return week.case(stated.shorthand, uses, amount=amount, **subject)


def _limit_misses(week: Week, attendee: Attendee, limit: Limit) -> Misses:
    counted = limit.counted_periods(week.grid)
    everything = week.diary_of(limit.counted_courses(attendee.courses))
    periods = {period: uses for period, uses in everything.items() if period in counted}
    sites = {period: _site(week, uses[0]) for period, uses in periods.items()}

    def day_total(busy: list[int]) -> int:
        day = week.grid.with_pauses(week.grid.day(busy[0]))
        return limit.day_total(marks_of(day, {period: sites[period] for period in busy}, attendee.away))

    days = week.by_day(periods).values()
    if limit.summed != "week":
        for busy in days:
            if amount := day_total(busy):
                yield amount, uses_in(periods, *(_trimmed(busy, day_total) if limit.holds_for_part else busy))
    elif days and (amount := limit.outside(sum(map(day_total, days)))):
        yield amount, uses_in(periods, *periods)


def _site(week: Week, use: Use) -> str | None:
    return week.problem.room[use.room].site if use.room else None


def _trimmed(busy: list[int], day_total: Callable[[list[int]], int]) -> list[int]:
    """Leave out the periods at the beginning and the end of a day that play no part in its amount."""
    amount = day_total(busy)
    while len(busy) > 1 and day_total(busy[1:]) == amount:
        busy = busy[1:]
    while len(busy) > 1 and day_total(busy[:-1]) == amount:
        busy = busy[:-1]
    return busy


def _relation_misses(week: Week, relation: Relation) -> Misses:
    courses = [sorted(week.starts[code]) for code in relation.courses if week.starts[code]]
    starts = [use for own in courses for use in own]
    if isinstance(relation, PairRelation):
        meetings = sorted((_meeting(week, use, relation.role(use.course)), use) for use in starts)
        for (first, one), (second, other) in combinations(meetings, 2):
            if amount := relation.pair_amount(first, second):
                yield amount, [one, other]
    elif isinstance(relation, Placement):
        for use in starts:
            periods = week.grid.held(use.period, week.problem.course[use.course].length)
            if amount := relation.period_amount(periods) + (relation.room_amount(use.room) if use.room else 0):
                yield amount, [use]
    elif starts:
        assert isinstance(relation, WholeRelation)
        if amount := relation.amount([[_meeting(week, use) for use in own] for own in courses]):
            yield amount, starts


def _meeting(week: Week, start: Use, role: int = 0) -> Meeting:
    return week.problem.meeting(start.period, week.problem.course[start.course].length, start.room, role)
