"""Telling lecturers what a new version changes for them."""

from collections.abc import Iterable

from django.urls import reverse

from planning.publishing.differences import Difference, by_lecturer
from planning.publishing.feed_addresses import feed_path
from planning.publishing.models import Notice, Version
from planning.terms.models import Lecturer, Term
from timetable_site.accounts.models import User
from timetable_site.mail.outbox import queue_mail


def notify_lecturers(version: Version, found: Iterable[Difference]) -> None:
    """Send each affected lecturer one mail. It lists all their changes, because many have no account."""
    term, own = version.term, by_lecturer(found)
    days = {day: position for position, day in enumerate(version.problem.days)}
    languages = languages_of(term)
    notices = []
    for lecturer in term.lecturers.filter(pk__in=own):
        notice = Notice(version=version, lecturer=lecturer)
        if lecturer.email:
            differences = sorted(own[lecturer.pk], key=lambda d: (days.get(d.meeting.day, 0), d.meeting.start))
            context = {"term": term, "version": version, "lecturer": lecturer, "differences": differences}
            context |= links_for(term, lecturer, languages)
            notice.mail = queue_mail(
                lecturer.email, "publishing/notice.txt", context, languages.get(lecturer.email, "")
            )
        notices.append(notice)
    Notice.objects.bulk_create(notices)


def notify_of_withdrawal(version: Version) -> None:
    """Tell those who were told of the version."""
    term, languages = version.term, languages_of(version.term)
    for lecturer in term.lecturers.filter(notices__version=version, notices__mail__isnull=False).exclude(email=""):
        context = {"term": term, "version": version, "lecturer": lecturer} | links_for(term, lecturer, languages)
        queue_mail(lecturer.email, "publishing/withdrawn_notice.txt", context, languages.get(lecturer.email, ""))


def languages_of(term: Term) -> dict[str, str]:
    """Return the language of each of the term's lecturers who has an account, by their address."""
    return dict(User.objects.filter(email__in=term.lecturers.values("email")).values_list("email", "language"))


def links_for(term: Term, lecturer: Lecturer, accounts: Iterable[str]) -> dict[str, object]:
    """Return the paths for `notice_links.txt`. `accounts` has the addresses of those who can sign in."""
    if not (publication := getattr(term, "publication", None)):
        return {}
    can_open = "lecturer" in publication.public_kinds or lecturer.email in accounts
    return {
        "page": can_open and reverse("publishing:timetable", args=[term.code]),
        "feed": term.starts_on and term.ends_on and feed_path(publication, "lecturer", lecturer.pk),
    }
