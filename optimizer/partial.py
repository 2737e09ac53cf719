"""What a run that finds no timetable can still offer: as much of one as it could place, and what was hardest."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Literal, cast

from optimizer.errors import Entry, Finding, PartialTimetable
from optimizer.problem import Problem
from optimizer.run import Run
from optimizer.scoring import Case, score
from optimizer.search.placers import Placers
from optimizer.text import say
from optimizer.timetable import Session, Sessions

MOST_NAMED = 5
"""So many courses are named as the hardest, and as many rules."""
LEAST_SHARE = 0.1
"""Whatever had less than this share of the trouble that the hardest had is not named."""


def partial_timetable(run: Run, placers: Placers) -> PartialTimetable:
    problem = run.problem
    sessions = keeping_the_rules(problem, placers.sessions())
    placed = Counter(session.course for session in sessions)
    unplaced = tuple(course.id for course in problem.courses if placed[course.id] < course.sessions)
    return PartialTimetable(sessions, unplaced, tuple(_hardest(problem, placers, unplaced if sessions else ())))


def keeping_the_rules(problem: Problem, sessions: Sessions) -> Sessions:
    """Take sessions out until no rule is broken, other than by the missing ones."""
    while cases := [case for case in score(problem, sessions).violations if _has_culprit(problem, case)]:
        left = list(sessions)
        for case in cases:
            involved = [session for session in sessions if _is_involved(problem, session, case)]
            # Taking one out may have mended this case too, which the next round will show.
            if all(session in left for session in involved):
                left.remove(min(reversed(involved), key=lambda session: problem.course[session.course].length))
        sessions = tuple(left)
    return sessions


def _has_culprit(problem: Problem, case: Case) -> bool:
    if case.name == "session_count":
        return len(case.periods) > problem.course[case.courses[0]].sessions
    return case.name != "fixed_period"


def _is_involved(problem: Problem, session: Session, case: Case) -> bool:
    if session.course not in case.courses:
        return False
    held = problem.grid.held(problem.grid.number[session.period], problem.course[session.course].length)
    return any(period in case.periods for period in held)


def _hardest(problem: Problem, placers: Placers, unplaced: Sequence[str]) -> Iterator[Finding]:
    """Courses that can go nowhere come first. Other unplaced ones that gained no weight count if nothing else does."""
    courses, limits = placers.trouble_by_course(), placers.trouble_by_limit()
    least = LEAST_SHARE * max([0, *courses.values(), *(trouble for trouble, *_ in limits)])
    hardest = sorted((code for code in courses if courses[code] > least), key=lambda code: -courses[code])
    for code in (list(dict.fromkeys(placers.courses_without_a_place() + hardest)) or unplaced)[:MOST_NAMED]:
        yield Finding(text=say("“%(code)s” was hard to place.", code=code), entries=(Entry(kind="course", id=code),))
    findings = []
    for trouble, rule, kind, subject in sorted(limits, key=lambda item: -item[0]):
        if trouble > least:
            entries = [Entry(kind=cast(Literal["lecturer", "curriculum"], kind), id=subject)]
            if problem.rule.get(rule.id) is rule:
                entries.append(Entry(kind="rule", id=rule.id))
            text = say("This rule was hard to keep for “%(code)s”: %(rule)s.", code=subject, rule=rule.sentence())
            if (finding := Finding(text=text, entries=tuple(entries))) not in findings:
                findings.append(finding)
        if len(findings) == MOST_NAMED:
            break
    yield from findings
