"""What a timetable's own page spells out, even where it costs nothing."""

from dataclasses import dataclass

from django.utils.translation import gettext

from optimizer import Problem
from optimizer.scoring import Case, Score
from optimizer.scoring.burdens import courses_affected
from planning.choosing.missed_rules import missed_rules
from planning.choosing.names import course_name, in_week
from planning.terms.shown_days import shown_period


@dataclass(frozen=True)
class UnmetWish:
    text: str
    case: Case
    cost: float


def unmet_wishes(problem: Problem, score: Score) -> list[UnmetWish]:
    """List the tutorial sessions that nobody can attend, and then the missed weighted rules, the costliest first."""
    found = [
        UnmetWish(_unattendable_text(problem, case), case, case.amount * problem.weight[case.name])
        for case in score.cases
        if case.name == "unattendable_tutorial"
    ]
    return found + [UnmetWish(rule.text, rule.case, rule.cost) for rule in missed_rules(problem, score.cases)]


def _unattendable_text(problem: Problem, case: Case) -> str:
    parts = {
        "course": course_name(problem, courses_affected(problem, case)[0]),
        "period": shown_period(case.periods[0], problem),
    }
    return in_week(case, gettext("None of its students can attend %(course)s at %(period)s.") % parts)
