"""Each lecturer's personal link. It is made when it is first needed, whether or not the term has a round."""

from typing import Any

from django.db.models import F, QuerySet

from planning.terms.models import Lecturer, Term
from preferences.models import Invitation, Round, new_token


def invitations_in(term: Term) -> QuerySet[Invitation]:
    """Return an invitation for each of the term's lecturers."""
    return _invitations(term, term.lecturers.all()).order_by("lecturer__name", "lecturer__code")


def invitation_of(lecturer: Lecturer) -> Invitation:
    return _invitations(lecturer.term, Lecturer.objects.filter(pk=lecturer.pk)).get()


def _invitations(term: Term, lecturers: QuerySet[Lecturer]) -> QuerySet[Invitation]:
    """Create those that are missing. A lecturer with a new address gets a new link, which is not yet sent."""
    if missing := list(lecturers.filter(invitation=None)):
        new = [Invitation(lecturer=lecturer, email=lecturer.email) for lecturer in missing]
        Invitation.objects.bulk_create(new, ignore_conflicts=True)
    invitations = Invitation.objects.filter(lecturer__in=lecturers)
    if (round := Round.objects.filter(term=term).first()) and invitations.filter(round=None).exists():
        invitations.filter(round=None).update(round=round)
    for invitation in invitations.exclude(email=F("lecturer__email")):
        renew_link(invitation)
    return invitations.select_related("lecturer__term", "round")


def revoke_link(invitation: Invitation) -> None:
    invitation.link_seed = None
    invitation.save(update_fields=["link_seed"])


def renew_link(invitation: Invitation) -> None:
    invitation.link_seed, invitation.email = new_token(), invitation.lecturer.email
    invitation.mail = invitation.invited_at = invitation.reminded_at = None
    invitation.save(update_fields=["link_seed", "email", "mail", "invited_at", "reminded_at"])


def follow_addresses(former: dict[int, str], **_: Any) -> None:
    """Replace these lecturers' links at once, so that changing an address back does not revive the old one."""
    for invitation in Invitation.objects.filter(lecturer__in=former).select_related("lecturer"):
        renew_link(invitation)
