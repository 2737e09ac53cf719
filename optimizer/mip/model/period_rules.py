"""The hard rules that concern periods alone, one function each. Those of availability are in `options`."""

from collections import Counter
from collections.abc import Iterator

from optimizer.mip.model.cliques import maximal_cliques
from optimizer.mip.model.linear import ZERO, Sum, total
from optimizer.mip.model.variables import Variables
from optimizer.problem import WeekName

Groups = Iterator[tuple[str, ...]]


def session_count(c: Variables) -> None:
    for course in c.problem.courses:
        c.model.exactly(total(c.start[course.id].values()), course.sessions)


def fixed_period(c: Variables) -> None:
    for course in c.problem.courses:
        for label in course.fixed:
            c.model.at_least(c.start[course.id].get(c.grid.number[label], ZERO), 1)


def pinned_period(c: Variables) -> None:
    for (course, label, _), count in Counter(c.options.pins).items():
        if label:
            c.model.at_least(c.start[course].get(c.grid.number[label], ZERO), count)


def lecturer_clash(c: Variables, week: WeekName) -> Groups:
    for courses in c.problem.taught_by.values():
        yield c.in_week((course.id for course in courses), week)


def module_clash(c: Variables, week: WeekName) -> Groups:
    """A module has at most one tutorial course, so none of its courses overlap."""
    for courses in c.problem.modules:
        yield c.in_week((course.id for course in courses), week)


def curriculum_clash(c: Variables, week: WeekName) -> Groups:
    """A tutorial with one session leaves its students no pick, so it counts like a plenary session."""
    for curriculum in c.problem.curricula:
        courses = (c.problem.course[code] for code in c.in_week(curriculum.mandatory, week))
        yield tuple(course.id for course in courses if course.plenary or course.sessions == 1)


def exclusive_groups(c: Variables, week: WeekName) -> Groups:
    for rule in (lecturer_clash, module_clash, curriculum_clash):
        yield from rule(c, week)


def no_clashes(c: Variables) -> None:
    cliques = (
        tuple(sorted(clique)) for week in c.problem.weeks for clique in maximal_cliques(exclusive_groups(c, week))
    )
    for clique in dict.fromkeys(cliques):
        for meeting in c.diary(clique):
            c.model.at_most(meeting, 1)


def tutorial_reachable(c: Variables) -> None:
    groups = (c.in_week(curriculum.mandatory, week) for curriculum in c.problem.curricula for week in c.problem.weeks)
    for group in dict.fromkeys(groups):
        repeated = [
            code for code in group if not c.problem.course[code].plenary and c.problem.course[code].sessions > 1
        ]
        if repeated:
            others = c.diary([code for code in group if code not in repeated])
            for attended in zip(others, *(_pick(c, tutorial) for tutorial in repeated), strict=True):
                c.model.at_most(total(attended), 1)


def _pick(c: Variables, tutorial: str) -> list[Sum]:
    """Per period, whether the one session that a curriculum attends holds it."""
    picks = {period: c.model.variable() for period in c.start[tutorial]}
    c.model.exactly(total(picks.values()), 1)
    for period, pick in picks.items():
        c.model.at_most(pick - c.start[tutorial][period], 0)
    return [total(picks[start] for start in c.covering(tutorial, period)) for period in range(c.grid.size)]


def period_group(c: Variables) -> None:
    for group in c.problem.period_groups:
        periods = sorted(c.grid.numbers(group.periods))
        for _, courses in c.lecturers:
            c.model.at_most(total(c.busy(course)[period] for course in courses for period in periods), group.max)


def different_days(c: Variables) -> None:
    pairs = (pair for week in c.problem.weeks for pair in c.pairs(c.problem.different_days, week))
    for first, second in dict.fromkeys(pairs):
        for one, other in zip(c.days(first), c.days(second), strict=True):
            c.model.at_most(one + other, 1)


def follow_up(c: Variables) -> None:
    for course in c.problem.courses:
        if course.followed_by:
            for period, count in c.start[course.id].items():
                followers = c.start[course.followed_by] if c.grid.fits(period, course.length + 1) else {}
                c.model.at_most(count - followers.get(period + course.length, ZERO), 0)


def daily_limit(c: Variables) -> None:
    for owner, courses in (*c.lecturers, *c.curricula):
        if owner.max_per_day is not None:
            diary = c.diary(courses)
            for day in range(c.grid.days):
                c.model.at_most(total(diary[period] for period in c.grid.periods_on(day)), owner.max_per_day)


def lunch(c: Variables) -> None:
    slots = sorted(c.problem.lunch_slots)
    for _, courses in (*c.lecturers, *c.curricula) if slots else ():
        for periods in map(c.grid.periods_on, range(c.grid.days)):
            taken = total(c.busy(course)[periods[slot]] for course in courses for slot in slots)
            c.model.at_most(taken, len(slots) - 1)


RULES = (
    session_count,
    fixed_period,
    pinned_period,
    no_clashes,
    tutorial_reachable,
    period_group,
    different_days,
    follow_up,
    daily_limit,
    lunch,
)
