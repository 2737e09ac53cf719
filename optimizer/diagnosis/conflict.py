"""A minimal set of the user's entries that cannot all hold.

A solver's own cores are neither minimal nor in the user's terms. So smaller and smaller terms are solved instead: first
with fewer courses, then with fewer of those courses' entries, and last with less of their context.
"""

import math
from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

from optimizer.clock import Clock
from optimizer.diagnosis.checkup import errors_in
from optimizer.diagnosis.context import Context, Doubtful
from optimizer.diagnosis.demands import Demand, demands_of, may_help, with_courses, with_demands
from optimizer.diagnosis.sentences import describe, describe_seats
from optimizer.diagnosis.shrinking import shrink
from optimizer.diagnosis.wording import finding
from optimizer.errors import Finding
from optimizer.mip.model.options import Options
from optimizer.problem import Problem
from optimizer.settings import Settings
from optimizer.text import say
from optimizer.timetable import Pin

SHARE_PER_SOLVE = 0.25
SHARE_FOR_SHRINKING = 0.9
MOST_UNSHRUNK_FINDINGS = 40


class Conflict(NamedTuple):
    courses: Options
    """This is the term, cut down to the courses that take part."""
    demands: list[Demand]
    """These leave no timetable even with all the help that the rest of the term gives, and each is needed for that."""
    named: Options
    """This is the term that the planner is told about. It has no timetable either."""
    told: list[Demand]
    """These are the entries of `named`."""
    minimal: bool
    """It is false if some solve ran out of time, so that an entry may have been kept without need."""


def explain(problem: Problem, pins: Sequence[Pin], clock: Clock) -> list[Finding]:
    """Describe a conflict that dropping any one of its entries resolves. Return nothing if none is proven in time."""
    conflict = find_conflict(Options(problem, pins), clock)
    if conflict is None:
        return []
    named = conflict.named.problem
    findings = [*describe(problem, named.course, conflict.told), *describe_seats(named)]
    if conflict.minimal:
        return findings
    if len(findings) > MOST_UNSHRUNK_FINDINGS:
        return [finding(say("There was too little time to find the entries that conflict. Allow more time."))]
    return [*findings, finding(say("Time ran out while this list was being cut down, so some of it may play no part."))]


def find_conflict(options: Options, clock: Clock) -> Conflict | None:
    shrinking = clock.part(SHARE_FOR_SHRINKING * clock.remaining)
    answers = set()

    def impossible(term: Callable[[], Options]) -> bool:
        answer = None if shrinking.expired else is_impossible(term(), shrinking.part(SHARE_PER_SOLVE * clock.remaining))
        answers.add(answer)
        return bool(answer)

    # Courses with little choice are the likely ones, and the sooner they come, the smaller the terms to solve.
    suspects = sorted(options.problem.course, key=lambda code: len(options.starts[code]) * len(options.rooms[code]))
    codes = shrink(suspects, lambda kept: impossible(lambda: with_courses(options, kept)))
    courses = with_courses(options, codes)
    entries = [demand for demand in demands_of(courses) if not may_help(courses.problem, demand)]
    demands = shrink(entries, lambda kept: impossible(lambda: with_demands(courses, kept)))
    if not is_impossible(with_demands(courses, demands), clock):
        return None
    context = Context(courses, demands)
    needed = _needed_context(context, demands, impossible)
    return Conflict(courses, demands, context.term(needed), context.told(needed), None not in answers)


def _needed_context(
    context: Context, demands: Sequence[Demand], impossible: Callable[[Callable[[], Options]], bool]
) -> list[Doubtful]:
    """Return the doubtful entries without which the rest would have a timetable.

    A course is added to them if, without it, one of the rules would go unnamed or an entry would be named in vain.
    """

    def conflicts(kept: Sequence[Doubtful], without: Demand | None = None) -> bool:
        return impossible(lambda: context.term(kept, without))

    needed = context.doubtful and shrink(context.doubtful, conflicts)
    dropped: list[Doubtful] = [own for own in context.doubtful if isinstance(own, str) and own not in needed]
    if not dropped:
        return needed
    rules = {own.owner for own in demands if own.kind == "rule"}

    @cache
    def matters(demand: Demand) -> bool:
        return not conflicts(needed + dropped, demand)

    def explained_with(courses: list[Doubtful]) -> bool:
        kept = needed + courses
        told = set(context.told(kept)).intersection(demands)
        in_vain = (own for own in demands if own in told and conflicts(kept, own) and matters(own))
        return rules == {own.owner for own in told if own.kind == "rule"} and not any(in_vain) and conflicts(kept)

    return needed if explained_with([]) else needed + shrink(dropped, explained_with)


def is_impossible(options: Options, clock: Clock) -> bool | None:
    """Tell whether the term has no timetable, or return None if the clock expires first."""
    from optimizer.mip.fewest_changes import FewestChanges

    if any(errors_in(options)):
        return True
    search = FewestChanges(options, Settings(threads=1), clock)
    if next(search.timetables(), None) is not None:
        return False
    return True if search.lower == math.inf else None
