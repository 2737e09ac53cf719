"""Stored answers follow their periods when a term's days or slots change."""

from typing import Any

from planning.terms.models import Term
from preferences.models import Answer, Invitation, Response
from preferences.questions import PERIOD_FIELDS, field_of


def follow_grid(term: Term, periods: dict[str, str], **_: Any) -> None:
    def moved(labels: Any) -> list[str]:
        return [periods[label] for label in labels if label in periods]

    invitations = list(Invitation.objects.select_for_update(of=["self"]).filter(round__term=term).order_by("pk"))
    for invitation in invitations:
        invitation.draft |= {name: moved(v) for name, v in invitation.draft.items() if field_of(name) in PERIOD_FIELDS}
        invitation.general_wish = invitation.general_wish and moved(invitation.general_wish)
    Invitation.objects.bulk_update(invitations, ["draft", "general_wish"], batch_size=200)

    answers = list(Answer.objects.filter(invitation__round__term=term, field__in=PERIOD_FIELDS))
    for answer in answers:
        answer.value = moved(answer.value)
    Answer.objects.bulk_update(answers, ["value"], batch_size=200)

    responses = list(Response.objects.filter(survey__term=term))
    for response in responses:
        response.periods = {periods[label]: level for label, level in response.periods.items() if label in periods}
    Response.objects.bulk_update(responses, ["periods"], batch_size=200)
