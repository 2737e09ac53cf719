"""Telling lecturers of changes on single dates, in one mail for all that a planner does in one go."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import timedelta

from django.db.models import Q
from django.utils import timezone

from planning.publishing.dated.meeting import ids
from planning.publishing.dated.snapshots import news_of
from planning.publishing.models import Update, UpdateMail
from planning.publishing.notifying import languages_of, links_for
from planning.terms.models import Lecturer, Term
from timetable_site.mail.models import Mail
from timetable_site.mail.outbox import queue_mail

WAIT = timedelta(minutes=5)
"""How long a mail waits for further changes. Adding one to it does not make it wait longer."""


def tell_lecturers(term: Term, updates: Sequence[Update]) -> None:
    """Tell whoever holds one of these meetings or held it before. Nobody is told of what is already past."""
    own, today = defaultdict(list), term.today()
    for update in updates:
        sides = [side for news in news_of([update]) for side in news.sides]
        if any(side.date >= today for side in sides):
            for pk in frozenset().union(*(ids(side.lecturers) for side in sides)):
                own[pk].append(update.pk)
    languages = languages_of(term) if own else {}
    for lecturer in term.lecturers.filter(pk__in=own).exclude(email=""):
        _tell(term, lecturer, own[lecturer.pk], languages)


def _tell(term: Term, lecturer: Lecturer, update_ids: list[int], languages: dict[str, str]) -> None:
    now = timezone.now()
    due_at = now + WAIT
    if earlier := UpdateMail.objects.filter(lecturer=lecturer).select_related("mail").first():
        # Without a mail server a mail is stored as failed. A sender counts an attempt before it sends.
        unsent = Mail.objects.filter(~Q(state=Mail.State.SENT), pk=earlier.mail_id, attempts=0, due_at__gt=now)
        if unsent.select_for_update().exists():
            unsent.delete()
            update_ids, due_at = earlier.update_ids + update_ids, earlier.mail.due_at
    found = news_of(Update.objects.filter(pk__in=update_ids))
    if found := [news for news in found if any(lecturer.pk in ids(side.lecturers) for side in news.sides)]:
        found.sort(key=lambda news: (news.meeting.date, news.meeting.start))
        context = {"term": term, "lecturer": lecturer, "news": found} | links_for(term, lecturer, languages)
        mail = queue_mail(lecturer.email, "publishing/dates_notice.txt", context, languages.get(lecturer.email, ""))
        Mail.objects.filter(pk=mail.pk).update(due_at=due_at)
        UpdateMail.objects.update_or_create(lecturer=lecturer, defaults={"mail": mail, "update_ids": update_ids})
