"""The record of changes on single dates."""

from collections.abc import Iterable
from datetime import timedelta

from django.utils import timezone

from planning.publishing.dated.meeting import DatedMeeting
from planning.publishing.dated.notices import tell_lecturers
from planning.publishing.dated.snapshots import News, Snapshot, news_of
from planning.publishing.models import Update
from planning.terms.models import Term
from timetable_site.accounts.models import User

Pair = tuple[DatedMeeting | None, DatedMeeting | None]
"""A meeting before and after a change. A side is None if the meeting does not exist then."""

RECENT = timedelta(days=14)


def record_updates(term: Term, pairs: Iterable[Pair], user: User | None, *, notify: bool = True) -> None:
    """Record each pair that differs in anything that readers see. The term must be locked."""
    updates = []
    for pair in pairs:
        before, after = (Snapshot.of(meeting).stored() if meeting else None for meeting in pair)
        if before != after:
            key = next(meeting.key for meeting in pair if meeting)
            updates.append(Update(term=term, user=user, key=key, before=before, after=after))
    Update.objects.bulk_create(updates)
    if notify:
        tell_lecturers(term, updates)


def recent_news(term: Term) -> list[News]:
    """Return the changes of the last two weeks to meetings that are not long past, the latest first."""
    updates = term.updates.filter(at__gte=timezone.now() - RECENT)
    since = term.today() - RECENT
    return [news for news in reversed(news_of(updates, joined=False)) if any(s.date >= since for s in news.sides)]
