"""Timetables side by side. The first is the one that the others are measured against."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from optimizer import Problem, Session
from optimizer.criteria import LECTURER_WEIGHTS, STUDENT_WEIGHTS
from optimizer.fronts import TOLERANCE
from planning.choosing.comparables import Comparable
from planning.choosing.missed_rules import sentence_of
from planning.choosing.names import course_name, place_name
from planning.runs.grids import name_of
from planning.runs.wording import OBJECTIVES
from planning.terms.wording import CRITERIA


@dataclass(frozen=True)
class ComparisonRow:
    label: str
    criterion: str
    """The criterion's name, "changes" for the row of changes, or empty for a group's total."""
    cells: list[tuple[Comparable, float, float]]
    """Each timetable with its figure, and the difference from the first timetable's figure."""
    heading: bool = False
    explanation: str = ""
    rule: str = ""
    """The code of a weighted rule, if the row has only that rule's part of the criterion."""


def comparison_rows(comparables: Sequence[Comparable]) -> list[ComparisonRow]:
    def cells(values: list[float]) -> list[tuple[Comparable, float, float]]:
        return [(comparable, value, value - values[0]) for comparable, value in zip(comparables, values, strict=True)]

    found = []
    for objective, names in (("lecturers", LECTURER_WEIGHTS), ("students", STUDENT_WEIGHTS)):
        found.append(
            ComparisonRow(
                str(OBJECTIVES[objective]), "", cells([getattr(s.score, objective) for s in comparables]), True
            )
        )
        for name in names:
            if any(s.problem.weight[name] and s.score.criteria[name] > TOLERANCE for s in comparables):
                words, counts = CRITERIA[name], cells([s.score.criteria[name] for s in comparables])
                found.append(ComparisonRow(str(words.label), name, counts, explanation=str(words.explanation)))
                for code, label, amounts in _parts_by_rule(comparables, name):
                    found.append(ComparisonRow(label, name, cells(amounts), rule=code))
    if any(comparable.problem.has_previous for comparable in comparables):
        counts = cells([comparable.score.perturbations for comparable in comparables])
        found.append(ComparisonRow(str(OBJECTIVES["perturbations"]), "changes", counts, True))
    return found


def _parts_by_rule(comparables: Sequence[Comparable], criterion: str) -> Iterator[tuple[str, str, list[float]]]:
    """Yield the code and the words of each rule that adds to the criterion, with what it adds in each timetable."""
    amounts: dict[str, list[float]] = defaultdict(lambda: [0] * len(comparables))
    labels = {}
    for column, comparable in enumerate(comparables):
        for case in comparable.score.cases:
            if case.rule and case.amount and case.name == criterion:
                amounts[case.rule][column] += case.amount
                if case.rule not in labels:
                    rule = comparable.problem.rule[case.rule]
                    labels[case.rule] = f"{name_of(rule)}: {sentence_of(rule)}"
    return ((code, labels[code], amounts[code]) for code in sorted(amounts))


@dataclass(frozen=True)
class Difference:
    """One course's sessions that are not in every timetable."""

    course: str
    places: list[list[tuple[str, str]]]
    """For each timetable, the periods and room names of those sessions."""

    @property
    def room_only(self) -> bool:
        return len({tuple(sorted(period for period, _ in places)) for places in self.places}) == 1


def differences(timetables: Sequence[tuple[Problem, Sequence[Session]]]) -> list[Difference]:
    """List the courses in which the timetables differ. Those that differ only in their room come last."""
    counts = [Counter(sessions) for _, sessions in timetables]
    shared = counts[0]
    for count in counts[1:]:
        shared = shared & count
    places: dict[str, list[list[tuple[str, str]]]] = defaultdict(lambda: [[] for _ in timetables])
    names = {}
    for column, ((problem, _), count) in enumerate(zip(timetables, counts, strict=True)):
        for session in sorted((count - shared).elements(), key=lambda s: problem.grid.number.get(s.period, -1)):
            names[session.course] = course_name(problem, session.course)
            if session.period:
                places[session.course][column].append((session.period, place_name(problem, session)))
    return sorted((Difference(names[code], own) for code, own in places.items()), key=lambda d: (d.room_only, d.course))
