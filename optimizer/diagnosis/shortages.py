"""More teaching than a lecturer, a curriculum or a module has periods for."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from optimizer.attendees import StatedLimit
from optimizer.descriptions import ALL
from optimizer.diagnosis.closures import start_closures
from optimizer.diagnosis.cohorts import lines_above
from optimizer.diagnosis.groups import Group, exclusive_groups
from optimizer.diagnosis.sentences import describe_rule, describe_taught_in_turn
from optimizer.diagnosis.stated_rules import EVERY_CURRICULUM
from optimizer.diagnosis.wording import course_entry, finding, joined, quoted
from optimizer.errors import Entry, Finding
from optimizer.grid import Grid
from optimizer.mip.model.options import Options, most_at_once
from optimizer.problem import Problem
from optimizer.records import Course
from optimizer.text import say

Starts = Mapping[str, Collection[int]]


class Load(NamedTuple):
    """These courses must not overlap, and may have to keep a limit."""

    grid: Grid
    courses: Sequence[Course]
    stated: StatedLimit | None = None

    @property
    def needed(self) -> int:
        return sum(course.length * (course.sessions // most_at_once(course)) for course in self.courses)

    def free(self, starts: Starts) -> int:
        """Return the most periods that the courses can use, given the starts that are open to each."""
        periods = set().union(*(_periods_of(course, starts) for course in self.courses))
        if self.stated is None:
            return len(periods)
        limit = self.stated.limit
        return limit.most_periods(self._per_day(periods), self._per_day(periods & limit.counted_periods(self.grid)))

    def missing(self, starts: Starts) -> int:
        return self.needed - self.free(starts)

    def _per_day(self, periods: set[int]) -> list[int]:
        return [len(periods.intersection(self.grid.periods_on(day))) for day in range(self.grid.days)]


def _periods_of(course: Course, starts: Starts) -> Collection[int]:
    own = starts[course.id]
    return own if course.length == 1 else [start + offset for start in own for offset in range(course.length)]


def too_much_for_one_week(options: Options, courses: Sequence[Course]) -> Iterator[Finding]:
    grid = options.problem.grid
    blamed: list[set[str]] = []
    for group in exclusive_groups(options.problem, courses):
        limited = (Load(grid, stated.limit.counted_courses(group.courses), stated) for stated in group.limits)
        for load in (Load(grid, group.courses), *limited):
            if load.missing(options.open) > 0:
                load = _without_bystanders(options, group, load)
                codes = {course.id for course in load.courses}
                if not any(earlier <= codes for earlier in blamed):
                    blamed.append(codes)
                    yield _describe(options, group, load)


def _without_bystanders(options: Options, group: Group, load: Load) -> Load:
    """Return the part of the load that lacks time, without the limit if that is not the reason."""
    if load.stated and not load.stated.limit.holds_for_part:
        return load

    def first_short(selections: Iterable[list[Course]]) -> Load:
        parts = (load._replace(courses=courses) for courses in selections)
        return next((part for part in parts if part.missing(options.open) > 0), load)

    # A cohort's own courses may be too many, whatever its groups add.
    if group.entry.kind == "curriculum":
        lines = lines_above(options.problem, group.entry.id)
        listed = ({code for member in line for code in member.mandatory} for line in lines)
        load = first_short([course for course in load.courses if course.id in codes] for codes in listed)
    # So may the courses that are confined to a few periods.
    usable = {course.id: frozenset(_periods_of(course, options.open)) for course in load.courses}
    confines = sorted(dict.fromkeys(usable.values()), key=len)
    load = first_short([course for course in load.courses if usable[course.id] <= periods] for periods in confines)
    # A course that has enough periods to itself adds nothing to the lack.
    users = Counter(period for course in load.courses for period in usable[course.id])
    for course in [course for course in load.courses if any(users[period] == 1 for period in usable[course.id])]:
        rest = load._replace(courses=[other for other in load.courses if other is not course])
        if rest.missing(options.open) >= load.missing(options.open):
            load = rest
    unlimited = load._replace(stated=None)
    return unlimited if unlimited.missing(options.open) > 0 else load


def _describe(options: Options, group: Group, load: Load) -> Finding:
    problem, codes = options.problem, [course.id for course in load.courses]
    limits = [_describe_limit(problem, group.entry, load.stated)] if load.stated else []
    wholes = [entry.id for limit in limits for entry in limit.entries if entry.kind == "curriculum"]
    owner = group.owner(problem, load.courses, wholes)
    closures = start_closures(options, load.courses)
    causes = closures.needed(lambda left: load.missing(left) > 0)
    reasons = [*limits, *closures.describe(causes)] or [finding(say("No other period is available."))]
    if group.entry.kind == "module":
        missing = load.missing(closures.left_by(causes))
        for course in load.courses:
            if not course.plenary and course.lecturers and course.length * (course.sessions - 1) >= missing:
                reasons.append(describe_taught_in_turn(course, reasons))
    reason = joined([*reasons, *owner.remarks])
    text = say(
        "%(who)s needs %(needed)s periods a week for %(courses)s, but can use only %(free)s. %(limit)s",
        who=owner.name,
        needed=load.needed,
        courses=quoted(codes),
        free=load.free(options.open),
        limit=reason.text,
    )
    return finding(text, *reason.entries, *owner.entries, *map(course_entry, codes))


def _describe_limit(problem: Problem, subject: Entry, stated: StatedLimit) -> Finding:
    limit, most = stated.limit, stated.limit.max or 0
    # A group inherits its limits, so the widest curriculum that states this one is named.
    line = [own[0] for own in lines_above(problem, subject.id)] if subject.kind == "curriculum" else []
    if stated.shorthand == "daily_limit":
        code = next((member.id for member in line if member.max_per_day == most), subject.id)
        entry = Entry(kind=subject.kind, id=code, field="max_per_day")
        return finding(say("The daily limit is %(limit)s.", limit=most), entry)
    if stated.shorthand == "lunch":
        return finding(say("One period a day is kept for lunch."), Entry(kind="term", field="lunch"))
    if stated.shorthand == "period_group":
        text = say("At most %(limit)s may be in the period group “%(name)s”.", limit=most, name=limit.id)
        return finding(text, Entry(kind="period_group", id=limit.id))
    if subject.kind == "lecturer":
        return describe_rule(limit, "lecturer", [subject.id])
    named = [EVERY_CURRICULUM] if limit.curricula == ALL else [one.id for one in line if one.id in limit.curricula]
    return describe_rule(limit, "curriculum", named[:1])
