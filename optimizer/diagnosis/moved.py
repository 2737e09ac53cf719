"""The courses that gave up last year's period, with the reason where there is a simple one."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from optimizer.diagnosis.courses import set_periods
from optimizer.diagnosis.demands import with_courses
from optimizer.diagnosis.groups import Group, exclusive_groups
from optimizer.diagnosis.obstacles import obstacles
from optimizer.diagnosis.sentences import describe_rule
from optimizer.diagnosis.wording import course_entry, finding, times, with_reason
from optimizer.errors import Finding
from optimizer.mip.model.options import Options
from optimizer.problem import Problem
from optimizer.records import Course
from optimizer.rules import Relation
from optimizer.scoring.local import is_perturbation
from optimizer.scoring.stated_rules import hard_rules
from optimizer.scoring.week import Week
from optimizer.text import say
from optimizer.timetable import Pin, Session


def moved_courses(problem: Problem, sessions: Sequence[Session], pins: Sequence[Pin] = ()) -> tuple[Finding, ...]:
    if not problem.has_previous:
        return ()
    placed = _Placed(Options(problem, pins), sessions)
    findings = []
    for course in problem.courses:
        now = placed.starts[course.id]
        if not (new := [label for label in now if is_perturbation(course, label)]):
            continue
        if not (left := [label for label in course.previous if label not in now]):
            text = say(
                "“%(course)s” has more sessions than last year: it adds %(new)s.",
                course=course.id,
                new=times(problem, new),
            )
            findings.append(finding(text, course_entry(course.id, "sessions")))
            continue
        text = say(
            "“%(course)s” moves from %(old)s to %(new)s.",
            course=course.id,
            old=times(problem, left),
            new=times(problem, new),
        )
        entries = [course_entry(course.id, "previous")]
        if why := next((why for label in left for why in placed.reasons(course, problem.grid.number[label])), None):
            text = with_reason(text, why.text)
            entries += why.entries
        findings.append(finding(text, *entries))
    return tuple(findings)


class _Placed:
    def __init__(self, options: Options, sessions: Sequence[Session]) -> None:
        self.options = options
        self.problem = options.problem
        self.sessions = sessions
        self.starts: dict[str, list[str]] = defaultdict(list)
        self.held: dict[str, set[int]] = defaultdict(set)
        for code, label, _ in sessions:
            start = self.problem.grid.number[label]
            self.starts[code].append(label)
            self.held[code].update(range(start, start + self.problem.course[code].length))
        self.groups: dict[str, list[Group]] = defaultdict(list)
        for group in exclusive_groups(self.problem, self.problem.courses):
            for course in group.courses:
                self.groups[course.id].append(group)

    def reasons(self, course: Course, start: int) -> Iterator[Finding]:
        """Yield the reasons why the course is not in that period, the plainest first."""
        yield from obstacles(self.options, course, start)
        if len(fixed := set_periods(self.options, course)) >= course.sessions:
            yield finding(say("It is fixed there."), *fixed.values())
        yield from self._follow_ups(course, start)
        yield from self._rivals(course, start)
        yield from self._stated_rules(course, start)

    def _follow_ups(self, course: Course, start: int) -> Iterator[Finding]:
        grid = self.problem.grid
        if course.followed_by and not (
            grid.fits(start, course.length + 1) and start + course.length in self.options.starts[course.followed_by]
        ):
            text = say("Its follow-up “%(other)s” cannot be taught straight after it then.", other=course.followed_by)
            yield finding(text, course_entry(course.id, "followed_by"))
        for leader in self.problem.courses:
            if leader.followed_by == course.id and leader.sessions == course.sessions:
                text = say("It must come straight after “%(other)s”.", other=leader.id)
                yield finding(text, course_entry(leader.id, "followed_by"))

    def _rivals(self, course: Course, start: int) -> Iterator[Finding]:
        grid = self.problem.grid
        for group in self.groups[course.id]:
            for other in group.courses:
                if other is not course and self.held[other.id].intersection(range(start, start + course.length)):
                    owner = group.owner(self.problem, [course, other])
                    text = say("%(who)s has “%(other)s” then.", who=owner.name, other=other.id)
                    yield finding(text, course_entry(other.id), *owner.entries)
        for pair in self.problem.different_days:
            if course.id in pair:
                (code,) = set(pair) - {course.id}
                together = self.problem.share(course, self.problem.course[code])
                if together and grid.day(start) in map(grid.day, self.held[code]):
                    text = say("It must not share that day with “%(other)s”.", other=code)
                    yield finding(text, course_entry(course.id, "different_days"))

    def _stated_rules(self, course: Course, start: int) -> Iterator[Finding]:
        """Yield the hard rules that moving a session back would break, whichever room it got."""
        problem = self.problem
        codes = {code for rule in problem.relations if rule.hard and course.id in rule.courses for code in rule.courses}
        for group in self.groups[course.id]:
            if any(not stated.shorthand for stated in group.limits):
                codes.update(other.id for other in group.courses)
        if not codes:
            return
        moved = next(own for own in self.sessions if own.course == course.id and is_perturbation(course, own.period))
        back = moved._replace(period=problem.grid.labels[start])
        sessions = [back if own is moved else own for own in self.sessions if own.course in codes]
        part = with_courses(self.options, codes).problem
        for case in (case for week in part.weeks for case in hard_rules(Week(part, sessions, week))):
            if case.rule and course.id in case.courses and not (rule := problem.rule[case.rule]).needs_rooms:
                if case.lecturer:
                    yield describe_rule(rule, "lecturer", [case.lecturer])
                elif case.curriculum:
                    yield describe_rule(rule, "curriculum", [case.curriculum])
                elif isinstance(rule, Relation):
                    yield describe_rule(rule, "course", [code for code in case.courses if code in rule.courses])
