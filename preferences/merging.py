"""How submitted answers reach the term.

An answer takes effect at once, unless it restricts others, contradicts a co-lecturer or would undo a planner's edit.
Those wait for a planner: see `approvals`.
"""

import threading
import time
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from django.db import transaction
from django.db.models import F, QuerySet

from planning.terms.changes import same
from planning.terms.data import read_settings, typed_records
from planning.terms.excerpts import Edits
from planning.terms.forms.periods import WeekGrid
from planning.terms.models import Term
from planning.terms.revising import lock
from planning.terms.saving import save_entries
from planning.terms.schema import CourseData, LecturerData, json_value
from preferences.models import Answer, Invitation
from preferences.planner_edits import SOURCE, PlannerEdits
from preferences.questions import PERIOD_FIELDS, RESTRICTING

_MERGING = threading.Lock()
PAUSE = 0.3
"""Seconds between two merges in a rush. SQLite has one writer and no queue, so without a gap the other submissions
could not be stored to share the next merge, and a run's heartbeat could be kept waiting too."""


def answers_in(term: Term) -> QuerySet[Answer]:
    return Answer.objects.filter(invitation__round__term=term).select_related("course", "invitation__lecturer")


def of_current_lecturers(answers: QuerySet[Answer]) -> QuerySet[Answer]:
    """Keep the answers about courses, except those of somebody who no longer teaches the course."""
    return answers.filter(course__teaching__lecturer=F("invitation__lecturer"))


def records_for(term: Term, answers: Sequence[Answer]) -> dict[Answer, LecturerData | CourseData]:
    """The record that each answer is about, unless it has just been deleted."""
    lecturers = typed_records(term, LecturerData, {a.entry.pk for a in answers if not a.course_id})
    courses = typed_records(term, CourseData, {a.course_id for a in answers if a.course_id})
    found = {a: courses.get(a.course_id) if a.course_id else lecturers.get(a.entry.pk) for a in answers}
    return {answer: record for answer, record in found.items() if record}


def team_wish(team: Sequence[Answer], grid: WeekGrid) -> list[str]:
    wished = {period for answer in team for period in answer.value or ()}
    return [period for period in grid.periods if period in wished]


def merge_answers(term: Term) -> None:
    """Deal with all the term's new answers in one revision. Call it outside a transaction."""
    new, crowded = answers_in(term).filter(state=Answer.State.NEW), _MERGING.locked()
    with _MERGING:
        if not new.exists():
            return
        if crowded:
            time.sleep(PAUSE)
        _revise(term, new)


@transaction.atomic
def _revise(term: Term, new: QuerySet[Answer]) -> None:
    lock(term)
    senders = list(Invitation.objects.select_for_update().filter(pk__in=new.values("invitation")).order_by("pk"))
    if not (answers := list(new.filter(invitation__in=senders))):
        return
    values = _merged(term, answers, PlannerEdits(term, [answer.entry for answer in answers]))
    save_entries(term, values, senders[0].entered_by if len(senders) == 1 else None, source=SOURCE)
    for state, reason in {(answer.state, answer.reason) for answer in answers}:
        alike = [answer.pk for answer in answers if (answer.state, answer.reason) == (state, reason)]
        Answer.objects.filter(pk__in=alike).update(state=state, reason=reason)


def _merged(term: Term, answers: list[Answer], edits: PlannerEdits) -> Edits:
    """Set the state of each answer, and return the values that take effect at once."""
    records, grid = records_for(term, answers), WeekGrid.of(read_settings(term))
    values: dict[tuple[str, str], dict[str, Any]] = defaultdict(dict)
    courses = {answer.course_id for answer in answers}
    teams: dict[tuple[int | None, str], list[Answer]] = {}
    for answer in of_current_lecturers(Answer.objects.filter(course__in=courses)).exclude(state=Answer.State.DECLINED):
        teams.setdefault((answer.course_id, answer.field), []).append(answer)
    for answer in answers:
        values["lecturer", answer.invitation.lecturer.code]["unconfirmed"] = False
        new, team = values[answer.entry.KIND, answer.entry.code], teams.get((answer.course_id, answer.field), [])
        now = new.get(answer.field, json_value(records[answer], answer.field))
        wanted: Any = answer.value
        if answer.field in PERIOD_FIELDS:
            wanted = team_wish(team if answer.field == "preferred" else [answer], grid)
        answer.reason = _why_wait(answer, wanted, now, team, edits)
        answer.state = Answer.State.WAITING if answer.reason else Answer.State.APPLIED
        if not answer.reason and not same(answer.field, wanted, now):
            new[answer.field] = wanted
        elif answer.reason and answer.field == "unavailable":
            # One disputed period must not hold back the others.
            disputed = edits.periods(answer.entry)
            new["unavailable"] = [p for p in grid.periods if p in (now if p in disputed else wanted)]
    return values


def _why_wait(answer: Answer, wanted: Any, now: Any, team: list[Answer], edits: PlannerEdits) -> str:
    field = answer.field
    if same(field, wanted, now):
        return ""
    if field in RESTRICTING:
        return Answer.Reason.RESTRICTS
    if field == "continuity" and any(other.value != wanted for other in team):
        return Answer.Reason.CONTRADICTS
    if field == "unavailable":
        return Answer.Reason.EDITED if edits.periods(answer.entry) & (set(wanted) ^ set(now)) else ""
    return Answer.Reason.EDITED if edits.cover(answer.entry, field) else ""
