"""Telling lecturers what a new version changes for them."""

from collections.abc import Iterable

from django.urls import reverse

from planning.publishing.differences import Difference, by_lecturer
from planning.publishing.feed_addresses import feed_path
from planning.publishing.models import Notice, Version
from timetable_site.accounts.models import User
from timetable_site.mail.outbox import queue_mail


def notify_lecturers(version: Version, found: Iterable[Difference]) -> None:
    """Send each affected lecturer one mail. It lists all their changes, because many have no account."""
    term, own = version.term, by_lecturer(found)
    days = {day: position for position, day in enumerate(version.problem.days)}
    languages = dict(User.objects.filter(email__in=term.lecturers.values("email")).values_list("email", "language"))
    notices = []
    for lecturer in term.lecturers.filter(pk__in=own):
        notice = Notice(version=version, lecturer=lecturer)
        if lecturer.email:
            can_open = term.publication.public or lecturer.email in languages
            context = {
                "term": term,
                "version": version,
                "lecturer": lecturer,
                "differences": sorted(own[lecturer.pk], key=lambda d: (days.get(d.meeting.day, 0), d.meeting.start)),
                "page": can_open and reverse("publishing:timetable", args=[term.code]),
                "feed": term.starts_on and term.ends_on and feed_path(term.publication, "lecturer", lecturer.pk),
            }
            notice.mail = queue_mail(
                lecturer.email, "publishing/notice.txt", context, languages.get(lecturer.email, "")
            )
        notices.append(notice)
    Notice.objects.bulk_create(notices)
