"""The hard rules that planners state, taken apart by subject, and carried into a reduced term if that is safe."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Literal, NamedTuple

from optimizer.attendees import Attendee
from optimizer.problem import Problem
from optimizer.rules import Limit, Relation, Rule

SubjectKind = Literal["lecturer", "curriculum", "course"]


class RuleDemand(NamedTuple):
    """One hard rule, for one of its subjects."""

    rule: str
    kind: SubjectKind
    subject: str


def rule_demands(problem: Problem) -> Iterator[RuleDemand]:
    for attendee in problem.attendees:
        for limit, shorthand in attendee.limits:
            if limit.hard and not shorthand and attendee.courses:
                yield RuleDemand(limit.id, attendee.kind, attendee.id)
    for relation in problem.relations:
        if relation.hard:
            yield from (RuleDemand(relation.id, "course", code) for code in relation.courses)


def narrowed(rule: Rule, subjects: Mapping[SubjectKind, Collection[str]]) -> Rule:
    """Return the rule for these subjects alone."""
    if isinstance(rule, Relation):
        return rule.model_copy(update={"courses": tuple(code for code in rule.courses if code in subjects["course"])})
    lecturers, curricula = subjects.get("lecturer", ()), subjects.get("curriculum", ())
    return rule.model_copy(update={"lecturers": tuple(lecturers), "curricula": tuple(curricula)})


def with_rules(original: Problem, reduced: Problem, demands: Sequence[RuleDemand]) -> Problem:
    """Return the reduced term with those of the demands that each timetable of the original still meets in it."""
    reduced = reduced.changed(rules=())
    if not demands:
        return reduced
    before, after = ({(own.kind, own.id): own for own in term.attendees} for term in (original, reduced))
    subjects: dict[str, dict[SubjectKind, list[str]]] = defaultdict(lambda: defaultdict(list))
    for code, kind, subject in demands:
        rule = original.rule[code]
        if kind == "course":
            kept = subject in reduced.course
        else:
            assert isinstance(rule, Limit)
            now = after.get((kind, subject))
            kept = now is not None and _carries_over(rule, before[kind, subject], now, original, reduced)
        if kept:
            subjects[code][kind].append(subject)
    rules = []
    for code, own in subjects.items():
        rule = original.rule[code]
        if not isinstance(rule, Relation) or rule.holds_for_part or len(own["course"]) == len(rule.courses):
            rules.append(narrowed(rule, own))
    return reduced.changed(rules=tuple(rules))


def _carries_over(limit: Limit, before: Attendee, now: Attendee, original: Problem, reduced: Problem) -> bool:
    """A limit such as “at least 3 days” is harder to meet with fewer courses, so it needs all that it looks at."""
    if limit.needs_absences and now.away != before.away:
        return False
    if limit.holds_for_part:
        return True
    courses = limit.counted_courses(now.courses)
    if {course.id for course in courses} != {course.id for course in limit.counted_courses(before.courses)}:
        return False
    if not limit.needs_rooms:
        return True
    without_site = (room for room in reduced.rooms if room.site != original.room[room.id].site)
    return not any(reduced.suits(course, room) for room in without_site for course in courses)
