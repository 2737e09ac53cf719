"""The entries that stay in a conflict only because the term might be stricter without them.

They are the long pause, which group is part of which, the absences that excuse gaps, and the courses that might fill a
gap. The planner is told about one of them only if the rest, entered without it, would have a timetable. A course
is also told if another of the entries matters only because of it.
"""

from collections.abc import Iterator, Sequence

from optimizer.diagnosis.cohorts import links_between
from optimizer.diagnosis.demands import Demand, as_entered, demands_of, may_help, with_courses
from optimizer.mip.model.options import Options
from optimizer.rules import Limit
from optimizer.rules.base import Range

Doubtful = Demand | str
"""It is an entry, or the code of a course with all the entries that say whose it is."""


class Context:
    def __init__(self, courses: Options, demands: Sequence[Demand]) -> None:
        self.courses = courses
        self.problem = courses.problem
        self.entries = list(demands_of(courses))
        self.rules = [self.problem.rule[demand.owner] for demand in demands if demand.kind == "rule"]
        self.certain = {*demands, *self._links_that_count(demands)}
        self.doubtful: list[Doubtful] = [
            *self._plain_courses(demands),
            *(entry for entry in self.entries if entry not in self.certain and self._is_context(entry)),
        ]

    def told(self, kept: Sequence[Doubtful]) -> list[Demand]:
        """Return the conflict's entries, with only these of the doubtful ones."""
        dropped = set(self.doubtful).difference(kept)
        return [
            entry
            for entry in self.entries
            if (entry in self.certain or entry in kept) and _course_assigned_by(entry) not in dropped
        ]

    def term(self, kept: Sequence[Doubtful], without: Demand | None = None) -> Options:
        """Return the term that has just what the planner would be told, or all of that but one entry."""
        codes = [code for code in self.problem.course if code in kept or code not in self.doubtful]
        fewer = with_courses(self.courses, codes).problem.changed(rules=self.problem.rules)
        return as_entered(Options(fewer), [entry for entry in self.told(kept) if entry != without])

    def _is_context(self, entry: Demand) -> bool:
        if entry.field == "closed" or (entry.field == "unavailable" and entry.kind in ("lecturer", "curriculum")):
            return any(isinstance(rule, Limit) and rule.needs_absences for rule in self.rules)
        return may_help(self.problem, entry)

    def _plain_courses(self, demands: Sequence[Demand]) -> list[str]:
        """Return the courses of which the conflict says only whose they are. Each counts towards a rule's minimum."""
        whole = [rule for rule in self.rules if not rule.holds_for_part]
        if not whole or any(isinstance(rule, Range) and rule.min for rule in whole):
            return []
        restricted = {code for demand in demands if not _course_assigned_by(demand) for code in _courses_in(demand)}
        return [code for code in self.problem.course if code not in restricted]

    def _links_that_count(self, demands: Sequence[Demand]) -> Iterator[Demand]:
        """Tutorial seats and some limits get stricter when a cohort loses a group, so these links are always told."""
        whole = any(d.kind == "rule" and d.field == "curriculum" and not self._holds_for_part(d) for d in demands)
        if whole or any(demand.field == "size" for demand in demands):
            named = {demand.owner for demand in demands if demand.kind == "curriculum"}
            named |= {d.value for d in demands if d.kind == "rule" and d.field == "curriculum"}
            for code in named.intersection(self.problem.curriculum):
                yield from links_between(self.problem, code, named)

    def _holds_for_part(self, demand: Demand) -> bool:
        return self.problem.rule[demand.owner].holds_for_part


def _course_assigned_by(demand: Demand) -> str | None:
    """Return the course that the demand gives to a lecturer, a curriculum or a rule, if it does that."""
    if (demand.kind, demand.field) == ("course", "lecturers"):
        return demand.owner
    return demand.value if (demand.kind, demand.field) in (("curriculum", "mandatory"), ("rule", "course")) else None


def _courses_in(demand: Demand) -> Iterator[str]:
    if demand.kind == "course":
        yield demand.owner
    if demand.field == "followed_by":
        yield demand.value
    if demand.field == "different_days":
        yield from demand.value
