"""What a planner does with a round."""

from datetime import datetime, timedelta
from typing import Any

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from planning.terms.models import Lecturer, Term
from planning.terms.revising import lock
from preferences.mails import can_mail, write
from preferences.models import Invitation, Round
from preferences.personal_links import invitations_in
from timetable_site.accounts.models import User

REMINDER_PAUSE = timedelta(minutes=10)
"""Nobody is reminded again within this time, so a double click sends one mail."""


@transaction.atomic
def open_round(term: Term, user: User | None, deadline: datetime, **options: Any) -> Round:
    """Open the term's round unless it has one, and invite its lecturers."""
    lock(term)
    values = {"deadline": deadline, "contact": user, "term_revision": term.revision, **options}
    round, _ = Round.objects.get_or_create(term=term, defaults=values)
    invite(round)
    return round


def close_round(round: Round) -> None:
    Round.objects.filter(pk=round.pk).update(deadline=min(round.deadline, timezone.now()))
    round.invitations.update(reopened_until=None)


def invitations_of(round: Round) -> QuerySet[Invitation]:
    return invitations_in(round.term)


def expected(round: Round) -> QuerySet[Invitation]:
    """Return the invitations of the lecturers who teach something."""
    return invitations_of(round).filter(lecturer__in=Lecturer.objects.filter(teaching__course__term=round.term_id))


def to_invite(round: Round) -> QuerySet[Invitation]:
    return _reachable(round).filter(invited_at=None)


def to_remind(round: Round) -> QuerySet[Invitation]:
    lately = timezone.now() - REMINDER_PAUSE
    return _reachable(round).exclude(invited_at=None).filter(Q(reminded_at=None) | Q(reminded_at__lt=lately))


def _reachable(round: Round) -> QuerySet[Invitation]:
    """Return the invitations of those who have not submitted, still can, and have an address and a link."""
    missing = expected(round).filter(submitted_at=None).exclude(email="").exclude(link_seed=None)
    return missing if round.is_open else missing.filter(reopened_until__gt=timezone.now())


@transaction.atomic
def invite(round: Round) -> int:
    lock(round.term)
    return sum(send_link(invitation) for invitation in to_invite(round))


@transaction.atomic
def remind(round: Round) -> int:
    lock(round.term)
    return sum(send_link(invitation, reminder=True) for invitation in to_remind(round))


def send_link(invitation: Invitation, *, reminder: bool = False) -> bool:
    """Mail the invitation to the round or, once the lecturer can no longer answer, just the link to their week."""
    if not (can_mail(invitation) and invitation.link):
        return False
    if not invitation.is_open:
        invitation.mail = write(invitation, "link")
        invitation.save(update_fields=["mail"])
        return True
    stamp = "reminded_at" if reminder else "invited_at"
    invitation.mail = write(invitation, "invitation", reminder=reminder)
    setattr(invitation, stamp, timezone.now())
    invitation.save(update_fields=["mail", stamp])
    return True


def reopen(invitation: Invitation, until: datetime) -> bool:
    """Give one lecturer a later deadline. Returns whether a mail tells them so."""
    invitation.reopened_until = until
    invitation.save(update_fields=["reopened_until"])
    return send_link(invitation)
