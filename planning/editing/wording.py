"""Moves and steps in a planner's words."""

from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from optimizer import Problem, Session
from optimizer.rating import Rating
from optimizer.rating.rater import ROOM_RULES
from optimizer.scoring import Case
from planning.choosing.names import course_name, place_name
from planning.choosing.wording import violation_text
from planning.editing.models import Step
from planning.terms.shown_days import shown_period
from planning.terms.wording import RULES

UNAVOIDABLE_RULES = (
    "pinned",
    "fixed_period",
    "course_unavailable",
    "lecturer_unavailable",
    "curriculum_unavailable",
    "starts",
    "periods",
)
"""No other session can make way where one of these rules forbids a move, so they are named first."""
ROOM_RULE_NAMES = {"travel", *(rule.__name__ for rule in ROOM_RULES)}
"""Another room might keep these rules, so they are named last."""


class Reason(NamedTuple):
    label: str
    text: str


def reasons_of(problem: Problem, rating: Rating) -> list[Reason]:
    """List why a move is impossible, the most important reason first."""
    cases = sorted(rating.reasons, key=lambda case: (case.name not in UNAVOIDABLE_RULES, case.name in ROOM_RULE_NAMES))
    return list(dict.fromkeys(_reason(problem, case, rating.no_room) for case in cases))


def _reason(problem: Problem, case: Case, no_room: bool) -> Reason:
    if no_room and case.name in ("room_clash", "room_unavailable", "room_conflict"):
        return Reason(_("No free room"), _("No room that it may use is free then."))
    if case.rule:
        return Reason(problem.rule[case.rule].name or str(RULES[case.name].label), violation_text(problem, case))
    labels = {"pinned": _("Pinned"), "session_count": _("Does not fit the day")}
    return Reason(labels.get(case.name) or str(RULES[case.name].label), violation_text(problem, case))


def step_text(problem: Problem, step: Step) -> str:
    if step.action == Step.Action.MOVE:
        return _move_text(problem, Session(*step.details[0]), Session(*step.details[1]), step.details[2])
    if step.action == Step.Action.PIN:
        return _pin_text(problem, *step.details)
    if step.action == Step.Action.TAKE:
        return _("Took a timetable from run %(run)s.") % {"run": step.details[0]}
    return _("Made the draft.")


def _move_text(problem: Problem, old: Session, new: Session, others: int) -> str:
    parts = {
        "course": course_name(problem, new.course),
        "period": shown_period(new.period, problem),
        "room": place_name(problem, new),
    }
    if not new.period:
        text = _("Took %(course)s out of the timetable. It waits for a place.") % parts
    elif old.period == new.period:
        text = _("Put %(course)s into %(room)s at %(period)s.") % parts
    else:
        text = _("Moved %(course)s to %(period)s, %(room)s.") % parts
    along = ngettext("%(count)s other session moved too.", "%(count)s other sessions moved too.", others)
    return f"{text} {along % {'count': others}}" if others else text


def _pin_text(problem: Problem, kind: str, count: int, course: str) -> str:
    if count > 1:
        return (_("Pinned %(count)s sessions.") if kind else _("Unpinned %(count)s sessions.")) % {"count": count}
    texts = {
        "period": _("Pinned the period of %(course)s."),
        "room": _("Pinned the room of %(course)s."),
        "both": _("Pinned the period and room of %(course)s."),
        "": _("Unpinned %(course)s."),
    }
    return texts[kind] % {"course": course_name(problem, course)}
