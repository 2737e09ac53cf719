"""Who bears a timetable's costs."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from optimizer import Problem
from optimizer.criteria import LECTURER_WEIGHTS
from optimizer.fronts import TOLERANCE
from optimizer.scoring import Case
from optimizer.scoring.burdens import amount_for_group, courses_affected
from planning.choosing.comparables import Comparable
from planning.choosing.missed_rules import MissedRule, missed_rules
from planning.choosing.trade_offs import gains_and_losses
from planning.runs.costs import Cost
from planning.runs.grids import name_of, title_of

KINDS = ("lecturer", "curriculum")


@dataclass
class Burden:
    """The cases that cost one lecturer or smallest group of students something.

    A case that concerns several counts in full for each of them, and so does that of one group in a cohort.
    """

    kind: str
    code: str
    name: str
    periods: float
    """The periods per week that a lecturer teaches, or that a curriculum's courses fill."""
    cases: list[Case] = field(default_factory=list)
    costs: list[Cost] = field(default_factory=list)
    """The cost of the cases by criterion, the largest first."""
    missed_rules: list[MissedRule] = field(default_factory=list)

    @property
    def total(self) -> float:
        return sum(cost.value for cost in self.costs)

    @property
    def per_period(self) -> float:
        return self.total / self.periods if self.periods else 0


def burdens(comparable: Comparable, kind: str) -> list[Burden]:
    """List the burdens of all lecturers or all smallest groups that have any teaching, the worst off first."""
    problem = comparable.problem
    found: dict[str, Burden] = {}
    concerned: dict[str, list[str]] = defaultdict(list)
    for code, name, courses in _members(problem, kind):
        periods = sum(c.sessions * c.length * problem.share(c) for c in map(problem.course.__getitem__, courses))
        found[code] = Burden(kind, code, name, periods)
        for course in courses:
            concerned[course].append(code)
    for case in comparable.score.cases:
        if case.amount and problem.weight[case.name] and (case.name in LECTURER_WEIGHTS) == (kind == "lecturer"):
            named = getattr(case, kind)
            affected = courses_affected(problem, case)
            for code in [named] if named else {code for course in affected for code in concerned[course]}:
                found[code].cases.append(case)
    for burden in found.values():
        amounts: dict[str, float] = defaultdict(float)
        for case in burden.cases:
            amounts[case.name] += amount_for_group(problem, case)
        burden.costs = sorted((Cost(n, a, problem.weight[n]) for n, a in amounts.items()), key=lambda cost: -cost.value)
        burden.missed_rules = missed_rules(problem, burden.cases)
    return sorted((burden for burden in found.values() if burden.periods), key=lambda b: (-b.total, b.name))


def _members(problem: Problem, kind: str) -> Iterator[tuple[str, str, list[str]]]:
    if kind == "lecturer":
        return ((t.id, name_of(t), [course.id for course in problem.taught_by[t.id]]) for t in problem.lecturers)
    return ((g.id, title_of(problem, g), [*g.mandatory, *g.elective]) for g in problem.groups)


@dataclass(frozen=True)
class Shift:
    burden: Burden
    before: float
    gains: list[Cost]
    losses: list[Cost]
    """These two are the counts that fall and those that rise."""

    @property
    def change(self) -> float:
        return self.burden.total - self.before


@dataclass(frozen=True)
class Shifts:
    """Who gains and who loses between two timetables, the most affected first.

    Only those who are in both timetables count.
    """

    kind: str
    winners: list[Shift]
    losers: list[Shift]
    unaffected: int


def _shift(problem: Problem, before: Burden, after: Burden) -> Shift:
    changes: dict[str, float] = defaultdict(float)
    for sign, burden in ((-1, before), (1, after)):
        for cost in burden.costs:
            changes[cost.criterion] += sign * cost.amount
    return Shift(after, before.total, *gains_and_losses(problem, changes))


def shifts(before: Comparable, after: Comparable, kind: str) -> Shifts:
    earlier = {burden.code: burden for burden in burdens(before, kind)}
    both = [_shift(after.problem, earlier[one.code], one) for one in burdens(after, kind) if one.code in earlier]
    changed = sorted((shift for shift in both if abs(shift.change) > TOLERANCE), key=lambda shift: -abs(shift.change))
    winners, losers = [s for s in changed if s.change < 0], [s for s in changed if s.change > 0]
    return Shifts(kind, winners, losers, len(both) - len(changed))
