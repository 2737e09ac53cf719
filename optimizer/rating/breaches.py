"""Violations are added up for each rule and subject, so that a move can be compared with the present."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from optimizer.scoring import RULES, Case, rules

RULES_OF_A_MOVE = tuple(rules.inside_one_day if rule is rules.session_count else rule for rule in RULES)
"""No move adds a session to a course or loses one, so a wrong number of sessions is left out."""
RULES_OF_A_ROOM = (rules.room_clash, rules.room_unavailable, rules.room_conflict)
"""These rules limit the use of rooms, whichever courses are in them."""
_NAMES_OF_A_ROOMS_RULES = frozenset(rule.__name__ for rule in RULES_OF_A_ROOM)


class Subject(NamedTuple):
    """It names a rule, and whom or what that rule is measured for."""

    name: str
    rule: str | None = None
    lecturer: str | None = None
    curriculum: str | None = None
    group: str | None = None
    rooms: frozenset[str] = frozenset()
    courses: frozenset[str] = frozenset()


def subject_of(case: Case) -> Subject:
    """A relation is measured on all its courses together, so it is its own subject."""
    if case.rule or case.lecturer or case.curriculum or case.group:
        return Subject(case.name, case.rule, case.lecturer, case.curriculum, case.group)
    if case.name in _NAMES_OF_A_ROOMS_RULES:
        return Subject(case.name, rooms=frozenset(case.rooms))
    if case.name == "room_suitable":
        return Subject(case.name, rooms=frozenset(case.rooms), courses=frozenset(case.courses))
    return Subject(case.name, courses=frozenset(case.courses))


class Breaches:
    """These are the violations in one week, or in a part of it."""

    def __init__(self, cases: Iterable[Case]) -> None:
        self.cases = list(cases)
        self.amounts: dict[Subject, float] = {}
        for case in self.cases:
            subject = subject_of(case)
            self.amounts[subject] = self.amounts.get(subject, 0) + case.amount

    def change(self, before: "Breaches", subject: Subject) -> float:
        return self.amounts.get(subject, 0) - before.amounts.get(subject, 0)

    def worse_than(self, before: "Breaches") -> list[Case]:
        """Return the cases that are new, of the subjects whose amount has grown."""
        if not before.cases:
            return self.cases
        unchanged, new = Counter(case.key() for case in before.cases), []
        for case in self.cases:
            unchanged[case.key()] -= 1
            if unchanged[case.key()] < 0 and self.change(before, subject_of(case)) > 0:
                new.append(case)
        return new
