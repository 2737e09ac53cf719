"""The hard rules that concern periods alone, one function each. Those of availability are in `options`.

The numbers of constraints are those of the paper's Section 4.4.
"""

from collections import Counter
from collections.abc import Iterator

from optimizer.mip.model.cliques import maximal_cliques
from optimizer.mip.model.limit_rules import limits_on_periods
from optimizer.mip.model.linear import ZERO, Sum, total
from optimizer.mip.model.pair_rules import relations_on_periods
from optimizer.mip.model.variables import Variables
from optimizer.records import WeekName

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


def lecturer_clash(variables: Variables, week: WeekName) -> Groups:
    """A lecturer's courses never overlap (constraint 30)."""
    for courses in variables.problem.taught_by.values():
        yield variables.in_week((course.id for course in courses), week)


def module_clash(variables: Variables, week: WeekName) -> Groups:
    """A module has at most one tutorial course, so none of its courses overlap (constraints 49 and 50)."""
    for courses in variables.problem.modules:
        yield variables.in_week((course.id for course in courses), week)


def curriculum_clash(variables: Variables, week: WeekName) -> Groups:
    """Mandatory courses never overlap (constraint 48). A tutorial with one session leaves no pick, so it is one."""
    for curriculum in variables.problem.curricula:
        courses = (variables.problem.course[code] for code in variables.in_week(curriculum.mandatory, week))
        yield tuple(course.id for course in courses if course.attended_by_all)


def exclusive_groups(variables: Variables, week: WeekName) -> Groups:
    for rule in (lecturer_clash, module_clash, curriculum_clash):
        yield from rule(variables, week)


def no_clashes(variables: Variables) -> None:
    """State the three rules above together, with a row per period and clique of courses that exclude each other."""
    cliques = (
        tuple(sorted(clique))
        for week in variables.problem.weeks
        for clique in maximal_cliques(exclusive_groups(variables, week))
    )
    for clique in dict.fromkeys(cliques):
        for meeting in variables.diary(clique):
            variables.model.at_most(meeting, 1)


def tutorial_reachable(variables: Variables) -> None:
    """A curriculum's picks overlap neither each other nor what it must attend (constraints 53 and 54)."""
    problem = variables.problem
    groups = (variables.in_week(own.mandatory, week) for own in problem.curricula for week in problem.weeks)
    for group in dict.fromkeys(groups):
        if repeated := [code for code in group if not problem.course[code].attended_by_all]:
            others = variables.diary([code for code in group if code not in repeated])
            for attended in zip(others, *(_pick(variables, tutorial) for tutorial in repeated), strict=True):
                variables.model.at_most(total(attended), 1)


def _pick(variables: Variables, tutorial: str) -> list[Sum]:
    """Return, per period, whether the one session that a curriculum picks holds it (constraints 51 and 52)."""
    picks = {period: variables.model.variable() for period in variables.start[tutorial]}
    variables.model.exactly(total(picks.values()), 1)
    for period, pick in picks.items():
        variables.model.at_most(pick - variables.start[tutorial][period], 0)
    return [
        total(picks[start] for start in variables.covering(tutorial, period)) for period in range(variables.grid.size)
    ]


def different_days(variables: Variables) -> None:
    """The two courses share no day (constraint 56)."""
    problem = variables.problem
    pairs = (pair for week in problem.weeks for pair in variables.pairs(problem.different_days, week))
    for first, second in dict.fromkeys(pairs):
        for one, other in zip(variables.days(first), variables.days(second), strict=True):
            variables.model.at_most(one + other, 1)


def follow_up(variables: Variables) -> None:
    """A session of the follow-up starts where each session ends, on the same day (constraints 57 and 58)."""
    for course in variables.problem.courses:
        if course.followed_by:
            for period, count in variables.start[course.id].items():
                following = ZERO
                if variables.grid.fits(period, course.length + 1):
                    following = variables.start[course.followed_by].get(period + course.length, ZERO)
                variables.model.at_most(count - following, 0)


RULES = (
    session_count,
    fixed_period,
    pinned_period,
    no_clashes,
    tutorial_reachable,
    different_days,
    follow_up,
    limits_on_periods,
    relations_on_periods,
)
