"""A lecturer's invitations, drafts, answers and requests. Survey responses belong to nobody."""

from typing import Any

from preferences.models import DateRequest, Invitation
from timetable_site.accounts.mentions import mentions, parts_of
from timetable_site.accounts.privacy import Person

_FIELDS = ("email", "invited_at", "reminded_at", "reopened_until", "submitted_at", "draft", "comment", "general_wish")
_REQUEST_FIELDS = (
    *("kind", "title", "starts_on", "ends_on", "start", "end", "new_date", "new_start", "new_room__code"),
    *("reason", "note", "asked_at", "state", "reply", "decided_at"),
)
_TEXTS = ("reason", "note", "reply")


def export(person: Person) -> dict[str, Any]:
    invitations = Invitation.objects.filter(lecturer__in=person.lecturer_ids).order_by("pk")
    requests = DateRequest.objects.filter(lecturer__in=person.lecturer_ids)
    return {
        "invitations": [
            {
                "term": invitation.lecturer.term.code,
                **{field: getattr(invitation, field) for field in _FIELDS},
                "answers": list(invitation.answers.values("course__code", "field", "value", "state")),
            }
            for invitation in invitations
        ],
        "date_requests": list(requests.values("lecturer__term__code", *_REQUEST_FIELDS)),
    }


def erase(person: Person) -> None:
    Invitation.objects.filter(lecturer__in=person.lecturer_ids).delete()
    DateRequest.objects.filter(lecturer__in=person.lecturer_ids).delete()
    # A colleague's request may name the person, for example as a stand-in.
    names = {*person.addresses, *(part for entry in person.entries for part in (entry.name, *parts_of(entry.name)))}
    for request in DateRequest.objects.filter(lecturer__term__in={entry.term_id for entry in person.entries}):
        if naming := [field for field in _TEXTS if mentions(getattr(request, field), names)]:
            DateRequest.objects.filter(pk=request.pk).update(**dict.fromkeys(naming, ""))
