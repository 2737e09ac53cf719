"""How submitted answers reach the term.

An answer takes effect at once, unless it restricts others, contradicts a co-lecturer or would undo a planner's edit.
Those wait for a planner: see `approvals`.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import F, QuerySet

from planning.terms.change_rights import for_lecturers
from planning.terms.changes import same
from planning.terms.data import read_settings, typed_records
from planning.terms.excerpts import Edits
from planning.terms.forms.periods import WeekGrid
from planning.terms.models import Term
from planning.terms.revising import lock
from planning.terms.saving import save_entries
from planning.terms.schema import CourseData, LecturerData
from preferences.asked_limits import LIMIT_TYPES, edited_by_planner, store_limit, stored_limits
from preferences.models import Answer, Invitation
from preferences.planner_edits import SOURCE, PlannerEdits
from preferences.questions import PERIOD_FIELDS, RESTRICTING, Question, Questionnaire


def answers_in(term: Term) -> QuerySet[Answer]:
    return Answer.objects.filter(invitation__round__term=term).select_related("course", "invitation__lecturer")


def of_current_lecturers(answers: QuerySet[Answer]) -> QuerySet[Answer]:
    """Keep the answers about courses, except those of somebody who no longer teaches the course."""
    return answers.filter(course__teaching__lecturer=F("invitation__lecturer"))


def present_values(term: Term, answers: Sequence[Answer]) -> dict[Answer, Any]:
    """What the term holds in place of each answer, unless the entry that it is about has just been deleted."""
    lecturers = typed_records(term, LecturerData, {a.entry.pk for a in answers if not a.course_id})
    courses = typed_records(term, CourseData, {a.course_id for a in answers if a.course_id})
    limits = stored_limits(term, {a.invitation.lecturer for a in answers if a.field in LIMIT_TYPES})
    present = {}
    for answer in answers:
        if record := courses.get(answer.course_id) if answer.course_id else lecturers.get(answer.entry.pk):
            limit = limits[answer.entry.pk].get(answer.field) if answer.field in LIMIT_TYPES else None
            present[answer] = Question(answer.field, answer.course_id, record, limit).present
    return present


def team_wish(team: Sequence[Answer], grid: WeekGrid) -> list[str]:
    wished = {period for answer in team for period in answer.value or ()}
    return [period for period in grid.periods if period in wished]


def merge_answers(term: Term, **_: Any) -> None:
    """Deal with all the term's new answers in one revision, and one more for each planner who entered some."""
    new = answers_in(term).filter(state=Answer.State.NEW)
    if not new.exists():
        return
    with transaction.atomic(), for_lecturers():
        lock(term)
        senders = list(Invitation.objects.select_for_update().filter(pk__in=new.values("invitation")).order_by("pk"))
        by_author = defaultdict(list)
        for answer in new.filter(invitation__in=senders):
            by_author[answer.invitation.entered_by_id].append(answer)
        for answers in by_author.values():
            _apply(term, answers)


def foresee(asked: Questionnaire) -> None:
    """Give one lecturer's new answers the states that merging will give them, without storing anything."""
    new = {a: q.present for q in asked.questions if (a := asked.answers.get(q.name)) and a in asked.new_answers}
    for answer in new:
        answer.course = asked.taught.get(answer.course_id or 0)
    if new:
        _merged(asked.term, new, WeekGrid.of(asked.settings))


def _apply(term: Term, answers: list[Answer]) -> None:
    present, author = present_values(term, answers), answers[0].invitation.entered_by
    values = _merged(term, present, WeekGrid.of(read_settings(term)))
    try:
        save_entries(term, values, author, source=SOURCE)
    except ValidationError:
        # The term changed while an answer was on its way. That answer goes to the planner, and holds no other back.
        if half := len(answers) // 2:
            _apply(term, answers[:half])
            _apply(term, answers[half:])
            return
        answers[0].state, answers[0].reason = Answer.State.WAITING, Answer.Reason.UNFIT
    for answer in answers:
        if answer.field in LIMIT_TYPES and answer.state == Answer.State.APPLIED and answer.value != present[answer]:
            store_limit(term, answer.invitation.lecturer, answer.field, answer.value, author)
    for state, reason in {(answer.state, answer.reason) for answer in answers}:
        alike = [answer.pk for answer in answers if (answer.state, answer.reason) == (state, reason)]
        Answer.objects.filter(pk__in=alike).update(state=state, reason=reason)


def _merged(term: Term, present: Mapping[Answer, Any], grid: WeekGrid) -> Edits:
    """Set the state of each answer, and return the values of lecturers and courses that take effect at once."""
    answers = list(present)
    edits = PlannerEdits(term, [answer.entry for answer in answers])
    values: dict[tuple[str, str], dict[str, Any]] = defaultdict(dict)
    courses = {answer.course_id for answer in answers}
    teams: dict[tuple[int | None, str], list[Answer]] = {}
    for answer in of_current_lecturers(Answer.objects.filter(course__in=courses)).exclude(state=Answer.State.DECLINED):
        teams.setdefault((answer.course_id, answer.field), []).append(answer)
    for answer in answers:
        values["lecturer", answer.invitation.lecturer.code]["unconfirmed"] = False
        new, team = values[answer.entry.KIND, answer.entry.code], teams.get((answer.course_id, answer.field), [])
        now = new.get(answer.field, present[answer])
        wanted: Any = answer.value
        if answer.field in PERIOD_FIELDS:
            wanted = team_wish(team if answer.field == "preferred" else [answer], grid)
        answer.reason = _why_wait(term, answer, wanted, now, team, edits)
        answer.state = Answer.State.WAITING if answer.reason else Answer.State.APPLIED
        if not answer.reason and answer.field not in LIMIT_TYPES and not same(answer.field, wanted, now):
            new[answer.field] = wanted
        elif answer.reason and answer.field == "unavailable":
            # One disputed period must not hold back the others.
            disputed = edits.periods(answer.entry)
            new["unavailable"] = [p for p in grid.periods if p in (now if p in disputed else wanted)]
    return values


def _why_wait(term: Term, answer: Answer, wanted: Any, now: Any, team: list[Answer], edits: PlannerEdits) -> str:
    field = answer.field
    if same(field, wanted, now):
        return ""
    if field in LIMIT_TYPES and wanted is None:  # withdrawing a limit restricts nobody
        return Answer.Reason.EDITED if edited_by_planner(term, answer.invitation.lecturer, field) else ""
    if field in RESTRICTING:
        return Answer.Reason.RESTRICTS
    if field == "continuity" and any(other.value != wanted for other in team):
        return Answer.Reason.CONTRADICTS
    if field == "unavailable":
        return Answer.Reason.EDITED if edits.periods(answer.entry) & (set(wanted) ^ set(now)) else ""
    return Answer.Reason.EDITED if edits.cover(answer.entry, field) else ""
