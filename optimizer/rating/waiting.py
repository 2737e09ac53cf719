"""Sessions get their places one at a time, so a rule may be broken until the last of them has one."""

from collections.abc import Collection

from optimizer.attendees import StatedLimit
from optimizer.rating.excerpt import Excerpt
from optimizer.rules import Limit, Relation, Rule
from optimizer.rules.base import Range
from optimizer.scoring import Case, stated_rules


def may_be_mended(case: Case, before: Excerpt, after: Excerpt, waiting: Collection[str]) -> bool:
    """Tell whether placing the sessions of the `waiting` courses could undo a violation that a move adds."""
    problem = after.problem
    running = {code for code in waiting if problem.course[code].runs_in(after.name)}
    if case.name == "tutorial_reachable":
        return any(code in running and not problem.course[code].plenary for code in case.courses)
    if not case.rule or (rule := problem.rule[case.rule]).holds_for_part:
        return False
    if isinstance(rule, Limit):
        subject = ("lecturer", case.lecturer) if case.lecturer else ("curriculum", case.curriculum)
        (attendee,) = (one for one in problem.attendees if (one.kind, one.id) == subject)
        concerned = [course.id for course in rule.counted_courses(attendee.courses)]
    else:
        assert isinstance(rule, Relation)
        concerned = list(rule.courses)
    return not running.isdisjoint(concerned) and _excess(rule, case, after) <= _excess(rule, case, before)


def _excess(rule: Rule, case: Case, week: Excerpt) -> float:
    """Return how far the case's subject is above the rule's `max`, if further sessions can only add to that."""
    if not isinstance(rule, Range) or not (upper := rule.model_copy(update={"min": None})).holds_for_part:
        return 0
    if isinstance(upper, Limit):
        part = week.with_rules([one._replace(limits=(StatedLimit(upper),)) for one in week.problem.attendees], [])
    else:
        assert isinstance(upper, Relation)
        part = week.with_rules([], [upper])
    cases = stated_rules.hard_rules(part)
    return sum(c.amount for c in cases if (c.lecturer, c.curriculum) == (case.lecturer, case.curriculum))
