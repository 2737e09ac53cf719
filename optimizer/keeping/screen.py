"""A quick first look at the returns of sessions to their periods, since a full rating takes milliseconds.

It leaves rooms aside, and stops at the first clash or the first criterion that gets worse. So it passes over a return
whose loss in one criterion is made up for in another. That session's move has at least gained something.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property

from optimizer.fronts import TOLERANCE
from optimizer.problem import Problem
from optimizer.rating.excerpt import Excerpt, Surroundings
from optimizer.rating.judge import Check
from optimizer.rating.moves import Move, chain_of, courses_in, fits
from optimizer.scoring import CRITERIA, courses, lecturers, rules
from optimizer.scoring.local import period_counts
from optimizer.scoring.week import Week
from optimizer.timetable import Session, Sessions

LEFT_ASIDE = (courses.periods_and_rooms, courses.extra_room, lecturers.room_change)


class Screen:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._surroundings: dict[frozenset[str], Surroundings] = {}
        self._open: dict[str, frozenset[int]] = {}
        self._chained = {code for c in problem.courses if c.followed_by for code in (c.id, c.followed_by)}

    def are_related(self, one: str, other: str) -> bool:
        """Tell whether two courses share a lecturer, a group or a module, and no chain of follow-ups is involved."""
        return self._chained.isdisjoint((one, other)) and not self._owners[one].isdisjoint(self._owners[other])

    def passing(self, sessions: Sessions, returns: Sequence[dict[Session, str]]) -> list[dict[Session, str]]:
        for surroundings in self._surroundings.values():
            surroundings.diaries.clear()
        weeks = [(name, Week(self.problem, sessions, name)) for name in self.problem.fullest_weeks]
        chained = [session for session in sessions if session.course in self._chained]
        found = []
        for periods in returns:
            move = self._move(chained, periods)
            if move and self._suits_the_courses(move):
                if (codes := courses_in(move)) not in self._surroundings:
                    self._surroundings[codes] = Surroundings(self.problem, codes)
                around = self._surroundings[codes]
                pairs = ((Excerpt(week, name, around, {}), Excerpt(week, name, around, move)) for name, week in weeks)
                if all(self._is_harmless(before, after) for before, after in pairs):
                    found.append(periods)
        return found

    def _move(self, chained: Sequence[Session], periods: Mapping[Session, str]) -> Move | None:
        """Return the move with its follow-ups, or None if a session cannot start where it would go."""
        problem, move = self.problem, {}
        for held, period in periods.items():
            start = problem.grid.number[period]
            chain = chain_of(problem, chained, held) if held.course in self._chained else {held: 0}
            if not fits(problem, chain, start):
                return None
            for session, offset in chain.items():
                if session.course not in self._open:
                    self._open[session.course] = frozenset(problem.open_starts(problem.course[session.course]))
                if start + offset not in self._open[session.course]:
                    return None
                move[session] = session._replace(period=problem.grid.labels[start + offset])
        return move

    def _suits_the_courses(self, move: Move) -> bool:
        problem = self.problem
        rises: dict[str, float] = defaultdict(float)
        for old, new in move.items():
            course = problem.course[old.course]
            for sign, session in ((-1, old), (1, new)):
                for period in problem.grid.held(problem.grid.number[session.period], course.length):
                    for name, amount in period_counts(problem, course, period):
                        rises[name] += sign * amount * problem.weight[name]
        return all(rise <= TOLERANCE for rise in rises.values())

    def _is_harmless(self, before: Week, after: Week) -> bool:
        def cost(check: Check, week: Week) -> float:
            return sum(self.problem.weight[case.name] * case.amount for case in check(week))

        def rises(check: Check) -> bool:
            return (new := cost(check, after)) > 0 and new > cost(check, before) + TOLERANCE

        # The checks of curricula take longest, so they come last.
        if any(rules.lecturer_clash(after)) or any(rises(check) for check in CRITERIA if check not in LEFT_ASIDE):
            return False
        return not (any(rules.module_clash(after)) or any(rules.curriculum_clash(after)))

    @cached_property
    def _owners(self) -> dict[str, set[tuple[str, str]]]:
        owners = {course.id: {("module", course.module or course.id)} for course in self.problem.courses}
        for attendee in self.problem.attendees:
            for course in attendee.courses:
                owners[course.id].add((attendee.kind, attendee.id))
        return owners
