"""How submitted answers reach the term.

An answer takes effect at once, unless it restricts others, contradicts a co-lecturer or would undo a planner's edit.
Those wait for a planner: see `approvals`.
"""

import threading
import time
from collections.abc import Sequence
from typing import Any

from django.db import transaction
from django.db.models import F, QuerySet

from planning.terms.changes import same
from planning.terms.forms.periods import WeekGrid
from planning.terms.models import Term
from planning.terms.revising import lock, revising
from planning.terms.schema import Data, Record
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


def records_in(data: Data) -> dict[tuple[str, str], Record]:
    return {(kind, record["id"]): record for kind in ("lecturer", "course") for record in data[f"{kind}s"]}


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
    with revising(term, senders[0].entered_by if len(senders) == 1 else None, SOURCE) as revision:
        _merge(answers, revision.data, PlannerEdits(term, [answer.entry for answer in answers]))
    for state, reason in {(answer.state, answer.reason) for answer in answers}:
        alike = [answer.pk for answer in answers if (answer.state, answer.reason) == (state, reason)]
        Answer.objects.filter(pk__in=alike).update(state=state, reason=reason)


def _merge(answers: list[Answer], data: Data, edits: PlannerEdits) -> None:
    records, grid = records_in(data), WeekGrid.of(data)
    courses = {answer.course_id for answer in answers}
    teams: dict[tuple[int | None, str], list[Answer]] = {}
    for answer in of_current_lecturers(Answer.objects.filter(course__in=courses)).exclude(state=Answer.State.DECLINED):
        teams.setdefault((answer.course_id, answer.field), []).append(answer)
    for answer in answers:
        records["lecturer", answer.invitation.lecturer.code]["unconfirmed"] = False
        record, team = records[answer.entry.KIND, answer.entry.code], teams.get((answer.course_id, answer.field), [])
        wanted: Any = answer.value
        if answer.field in PERIOD_FIELDS:
            wanted = team_wish(team if answer.field == "preferred" else [answer], grid)
        answer.reason = _why_wait(answer, wanted, record, team, edits)
        answer.state = Answer.State.WAITING if answer.reason else Answer.State.APPLIED
        if not answer.reason and not same(answer.field, wanted, record[answer.field]):
            record[answer.field] = wanted
        elif answer.reason and answer.field == "unavailable":
            # One disputed period must not hold back the others.
            disputed = edits.periods(answer.entry)
            record["unavailable"] = [
                p for p in grid.periods if p in (record["unavailable"] if p in disputed else wanted)
            ]


def _why_wait(answer: Answer, wanted: Any, record: Record, team: list[Answer], edits: PlannerEdits) -> str:
    field, now = answer.field, record[answer.field]
    if same(field, wanted, now):
        return ""
    if field in RESTRICTING:
        return Answer.Reason.RESTRICTS
    if field == "continuity" and any(other.value != wanted for other in team):
        return Answer.Reason.CONTRADICTS
    if field == "unavailable":
        return Answer.Reason.EDITED if edits.periods(answer.entry) & (set(wanted) ^ set(now)) else ""
    return Answer.Reason.EDITED if edits.cover(answer.entry, field) else ""
