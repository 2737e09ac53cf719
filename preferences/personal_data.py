"""A lecturer's invitations, drafts and answers. Survey responses belong to nobody."""

from typing import Any

from preferences.models import Invitation
from timetable_site.accounts.privacy import Person

_FIELDS = ("email", "invited_at", "reminded_at", "reopened_until", "submitted_at", "draft", "comment", "general_wish")


def export(person: Person) -> dict[str, Any]:
    invitations = Invitation.objects.filter(lecturer__in=person.lecturer_ids).order_by("pk")
    return {
        "invitations": [
            {
                "term": invitation.lecturer.term.code,
                **{field: getattr(invitation, field) for field in _FIELDS},
                "answers": list(invitation.answers.values("course__code", "field", "value", "state")),
            }
            for invitation in invitations
        ]
    }


def erase(person: Person) -> None:
    Invitation.objects.filter(lecturer__in=person.lecturer_ids).delete()
