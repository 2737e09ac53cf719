"""The hard rules that planners state, taken apart by subject, and carried into a reduced term if that is safe."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Literal, NamedTuple

from optimizer.attendees import Attendee
from optimizer.descriptions import ALL
from optimizer.problem import Problem
from optimizer.rules import Limit, Relation, Rule

SubjectKind = Literal["lecturer", "curriculum", "course"]

EVERY_CURRICULUM = ""
"""This is the subject of a limit on all curricula. Naming one of them might name a cohort or a group without need."""


class RuleDemand(NamedTuple):
    """One hard rule, for one of its subjects."""

    rule: str
    kind: SubjectKind
    subject: str


def rule_demands(problem: Problem) -> Iterator[RuleDemand]:
    limits = [rule for rule in problem.rules if rule.hard and isinstance(rule, Limit)]
    for limit in limits:
        lecturers = problem.lecturer if limit.lecturers == ALL else limit.lecturers
        yield from (RuleDemand(limit.id, "lecturer", code) for code in lecturers if problem.taught_by.get(code))
        curricula = [EVERY_CURRICULUM] if limit.curricula == ALL else limit.curricula
        yield from (RuleDemand(limit.id, "curriculum", code) for code in curricula)
    for relation in problem.rules:
        if relation.hard and isinstance(relation, Relation):
            yield from (RuleDemand(relation.id, "course", code) for code in relation.courses)


def narrowed(rule: Rule, subjects: Mapping[SubjectKind, Collection[str]]) -> Rule:
    """Return the rule for these subjects alone."""
    if isinstance(rule, Relation):
        return rule.model_copy(update={"courses": tuple(code for code in rule.courses if code in subjects["course"])})
    lecturers, curricula = tuple(subjects.get("lecturer", ())), tuple(subjects.get("curriculum", ()))
    return rule.model_copy(
        update={"lecturers": lecturers, "curricula": ALL if EVERY_CURRICULUM in curricula else curricula}
    )


def rules_for(problem: Problem, demands: Sequence[RuleDemand]) -> tuple[Rule, ...]:
    """Return the rules of these demands, each for the subjects that they name."""
    subjects: dict[str, dict[SubjectKind, list[str]]] = defaultdict(lambda: defaultdict(list))
    for code, kind, subject in demands:
        subjects[code][kind].append(subject)
    return tuple(narrowed(problem.rule[code], own) for code, own in subjects.items())


def with_rules(original: Problem, reduced: Problem, demands: Sequence[RuleDemand]) -> Problem:
    """Return the reduced term with those of the demands that each timetable of the original still meets in it.

    Each of its smallest groups must be one of the original's.
    """
    reduced = reduced.changed(rules=())
    if not demands:
        return reduced
    before, after = ({(own.kind, own.id): own for own in term.attendees} for term in (original, reduced))

    def carried_over(demand: RuleDemand) -> list[RuleDemand]:
        code, kind, subject = demand
        if kind == "course":
            return [demand] if subject in reduced.course else []
        limit = original.rule[code]
        assert isinstance(limit, Limit)
        everyone = [subject]
        if kind == "curriculum":
            groups = reduced.groups if subject == EVERY_CURRICULUM else reduced.groups_in.get(subject, ())
            everyone = [group.id for group in groups]
        present = [(kind, one) for one in everyone if (kind, one) in after]
        safe = [key for key in present if _carries_over(limit, before[key], after[key], original, reduced)]
        return [demand] if safe and len(safe) == len(everyone) else [RuleDemand(code, *key) for key in safe]

    rules = rules_for(original, [kept for demand in demands for kept in carried_over(demand)])
    return reduced.changed(rules=tuple(rule for rule in rules if not _lacks_courses(rule, original.rule[rule.id])))


def _lacks_courses(rule: Rule, whole: Rule) -> bool:
    if isinstance(rule, Relation) and isinstance(whole, Relation):
        return not rule.holds_for_part and rule.courses != whole.courses
    return False


def _carries_over(limit: Limit, before: Attendee, now: Attendee, original: Problem, reduced: Problem) -> bool:
    """A limit such as “at least 3 days” is harder to meet with fewer courses, so it needs all that it looks at."""
    if limit.holds_for_part:
        return True
    courses = limit.counted_courses(now.courses)
    if {course.id for course in courses} != {course.id for course in limit.counted_courses(before.courses)}:
        return False
    if not limit.needs_rooms:
        return True
    without_site = (room for room in reduced.rooms if room.site != original.room[room.id].site)
    return not any(reduced.suits(course, room) for room in without_site for course in courses)
