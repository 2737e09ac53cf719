"""Saving a draft and submitting."""

from django.db import transaction
from django.db.models import F
from django.utils import timezone

from planning.terms.changes import same
from preferences.background import MERGER
from preferences.mails import confirm
from preferences.models import Answer, Invitation
from preferences.questions import GENERAL_WISH, Question, Questionnaire, Values
from timetable_site.accounts.models import User


def save_draft(asked: Questionnaire, values: Values) -> bool:
    """Save the unsent changes.

    Return False if a submission came in between, because a slow autosave must not bring back what was changed after it.
    """
    draft = {name: value for name, value in values.items() if not same(name, value, asked.suggested[name])}
    unchanged = Invitation.objects.filter(pk=asked.invitation.pk, submissions=asked.invitation.submissions)
    return bool(unchanged.update(draft=draft))


def submit(asked: Questionnaire, values: Values, entered_by: User | None = None) -> None:
    """Store the answers, which locks only this invitation. They are merged into the term afterwards."""
    invitation = asked.invitation
    with transaction.atomic():
        Invitation.objects.filter(pk=invitation.pk).update(
            draft={},
            comment=values["comment"],
            general_wish=values.get(GENERAL_WISH),
            submissions=F("submissions") + 1,
            submitted_at=timezone.now(),
            entered_by=entered_by,
        )
        stored = {(answer.course_id, answer.field): answer for answer in invitation.answers.all()}
        kept, new = [], []
        for question in asked.questions:
            answer, value = stored.get((question.course, question.field)), values[question.name]
            if answer and _still_stands(answer, question) and same(question.field, answer.value, value):
                kept.append(answer.pk)
            else:
                new.append(Answer(invitation=invitation, course_id=question.course, field=question.field, value=value))
        if len(kept) < len(stored):
            invitation.answers.exclude(pk__in=kept).delete()
        Answer.objects.bulk_create(new)
        confirm(asked, values, entered_by)
        transaction.on_commit(lambda: MERGER.merge_soon(asked.term))


def _still_stands(answer: Answer, question: Question) -> bool:
    """Whether a stored answer is kept when it is given again.

    Repeating it neither renews a request nor undoes its approval. If a planner has since changed what they accepted,
    it is a new request.
    """
    in_force = answer.state == Answer.State.ACCEPTED and same(answer.field, answer.value, question.present)
    return question.pooled or answer.state == Answer.State.WAITING or in_force
