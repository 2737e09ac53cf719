"""The hard rules that concern periods alone, one function each. Those of availability are in `options`.

The numbers of constraints are those of the paper's Section 4.4.
"""

from collections import Counter
from collections.abc import Iterator

from optimizer.mip.model.cliques import maximal_cliques
from optimizer.mip.model.limit_rules import limits_on_periods
from optimizer.mip.model.linear import ZERO, Sum, total
from optimizer.mip.model.open_sessions import closed_sessions
from optimizer.mip.model.options import most_at_once
from optimizer.mip.model.relations import relations_on_periods
from optimizer.mip.model.variables import Variables

Groups = Iterator[tuple[str, ...]]


def session_count(variables: Variables) -> None:
    """Each course has exactly its number of sessions (constraint 21)."""
    for course in variables.problem.courses:
        variables.model.exactly(total(variables.start[course.id].values()), course.sessions)


def fixed_period(variables: Variables) -> None:
    """A session starts in each fixed period (constraint 31)."""
    for course in variables.problem.courses:
        for label in course.fixed:
            variables.model.at_least(variables.start[course.id].get(variables.grid.number[label], ZERO), 1)


def pinned_period(variables: Variables) -> None:
    for (course, label, _), count in Counter(variables.options.pins).items():
        if label:
            variables.model.at_least(variables.start[course].get(variables.grid.number[label], ZERO), count)


def lecturer_clash(variables: Variables) -> Groups:
    """A lecturer's courses never overlap (constraint 30)."""
    for courses in variables.problem.taught_by.values():
        yield tuple(course.id for course in courses)


def module_clash(variables: Variables) -> Groups:
    """In a part of a module, only tutorials may overlap each other (constraints 49 and 50)."""
    for courses in variables.problem.module_parts:
        for tutorial in [course.id for course in courses if not course.plenary] or [""]:
            yield tuple(course.id for course in courses if course.plenary or course.id == tutorial)


def curriculum_clash(variables: Variables) -> Groups:
    """Mandatory courses never overlap (constraint 48). A tutorial with one session leaves no pick, so it is one."""
    for group in variables.problem.groups:
        yield tuple(code for code in group.mandatory if variables.problem.course[code].attended_by_all)


def exclusive_groups(variables: Variables) -> Groups:
    """Yield groups of courses of which no two overlap in a week in which both run."""
    for rule in (lecturer_clash, module_clash, curriculum_clash):
        yield from rule(variables)


def no_clashes(variables: Variables) -> None:
    """State the three rules above together, with a row per period and clique of courses that exclude each other."""
    groups = list(exclusive_groups(variables))
    cliques = (
        tuple(sorted(clique))
        for week in variables.problem.fullest_weeks
        for clique in maximal_cliques(variables.in_week(group, week) for group in groups)
    )
    for clique in dict.fromkeys(cliques):
        for meeting in variables.diary(clique):
            variables.model.at_most(meeting, 1)


def tutorial_reachable(variables: Variables) -> None:
    """A group's picks overlap neither each other nor what it must attend (constraints 53 and 54)."""
    problem = variables.problem
    weeks = (
        (courses, variables.grid.numbers(group.unavailable))
        for group in problem.groups
        for courses in variables.fullest(group.mandatory)
    )
    for courses, away in dict.fromkeys(weeks):
        if repeated := [code for code in courses if not problem.course[code].attended_by_all]:
            others = variables.diary([code for code in courses if code not in repeated])
            for attended in zip(others, *(_pick(variables, tutorial, away) for tutorial in repeated), strict=True):
                variables.model.at_most(total(attended), 1)


def _pick(variables: Variables, tutorial: str, away: frozenset[int]) -> list[Sum]:
    """Return, per period, whether the one session that a group picks holds it (constraints 51 and 52)."""
    length = variables.problem.course[tutorial].length
    starts = (start for start in variables.start[tutorial] if away.isdisjoint(range(start, start + length)))
    picks = {start: variables.model.variable() for start in starts}
    variables.model.exactly(total(picks.values()), 1)
    for period, pick in picks.items():
        variables.model.at_most(pick - variables.start[tutorial][period], 0)
    return [
        total(picks.get(start, ZERO) for start in variables.covering(tutorial, period))
        for period in range(variables.grid.size)
    ]


def tutorial_seats(variables: Variables) -> None:
    """Enough of a tutorial's sessions are open to a curriculum to seat its students."""
    for demand in variables.problem.seat_demands:
        for _, closed in closed_sessions(variables, demand, only_fullest=True):
            variables.model.at_most(closed, demand.tutorial.sessions - demand.needed)


def different_days(variables: Variables) -> None:
    """The two courses share no day (constraint 56)."""
    problem = variables.problem
    for first, second in dict.fromkeys(problem.different_days):
        if problem.share(problem.course[first], problem.course[second]):
            for one, other in zip(variables.days(first), variables.days(second), strict=True):
                variables.model.at_most(one + other, 1)


def follow_up(variables: Variables) -> None:
    """A session of the follow-up starts where each session ends, on the same day (constraints 57 and 58).

    With no room to tell them apart, one session of the follow-up serves all that end together.
    """
    for course in variables.problem.courses:
        if course.followed_by:
            same_place = course.no_room == variables.problem.course[course.followed_by].no_room
            served = most_at_once(course) if course.no_room else 1
            for period, count in variables.start[course.id].items():
                following = ZERO
                if same_place and variables.grid.fits(period, course.length + 1):
                    following = variables.start[course.followed_by].get(period + course.length, ZERO)
                variables.model.at_most(count - served * following, 0)


RULES = (
    session_count,
    fixed_period,
    pinned_period,
    no_clashes,
    tutorial_reachable,
    tutorial_seats,
    different_days,
    follow_up,
    limits_on_periods,
    relations_on_periods,
)
