"""The recent changes that a reader may see: on single dates, and through new versions."""

from collections.abc import Callable, Iterator
from datetime import date, datetime
from itertools import pairwise
from typing import NamedTuple

from django.utils import timezone
from django.utils.translation import gettext

from planning.publishing.audience import Reader
from planning.publishing.dated.meeting import DatedMeeting, ids
from planning.publishing.dated.snapshots import News, Seen, Snapshot, changes_in_words
from planning.publishing.dated.updates import RECENT, recent_news
from planning.publishing.models import Version
from planning.students.choice_form import times_in_words

MOST_VERSIONS = 5


class Scope(NamedTuple):
    """Which changes are listed, and whether they may name lecturers."""

    has_session: Callable[[DatedMeeting], bool]
    has_snapshot: Callable[[Snapshot], bool]
    named: bool


class Change(NamedTuple):
    title: str
    kind: str
    when: str
    """The time at which people have known it."""
    texts: list[str]
    is_off: bool
    """Whether it no longer takes place."""
    note: str = ""
    at: datetime | None = None


def whole_term(reader: Reader) -> Scope:
    """Return the scope of all that appears in some timetable which the reader may open."""
    kinds, own = reader.kinds, frozenset(reader.own_ids)

    def is_open(meeting: Seen) -> bool:
        return bool(
            ("curriculum" in kinds and (meeting.shown_to or meeting.course_id))
            or ("room" in kinds and meeting.rooms)
            or ("lecturer" in kinds and meeting.lecturers)
            or own & ids(meeting.lecturers)
        )

    return Scope(is_open, is_open, reader.sees_names)


def on_single_dates(reader: Reader, scope: Scope) -> list[News]:
    return [news for news in recent_news(reader.version.term) if any(map(scope.has_snapshot, news.sides))]


def change_of(news: News, scope: Scope) -> Change:
    before, after, meeting = news.before, news.after, news.meeting
    texts = changes_in_words(before, after, named=scope.named) if before and after else news.texts
    return Change(meeting.title, meeting.kind, meeting.when, texts, not after or after.cancelled, news.note, news.at)


def through_versions(reader: Reader, scope: Scope) -> list[tuple[Version, list[Change]]]:
    """Return the versions that are new or scheduled, the latest first, each with what it changes in the scope."""
    semester, since = reader.semester, reader.version.term.today() - RECENT
    recent = [
        (before, after)
        for before, after in pairwise(semester.versions)
        if after.published_at >= timezone.now() - RECENT or (after.valid_from or date.min) >= since
    ]
    found = ((after, sorted(_between(reader, before, after, scope))) for before, after in recent[::-1][:MOST_VERSIONS])
    return [(version, changes) for version, changes in found if changes]


def _between(reader: Reader, before: Version, after: Version, scope: Scope) -> Iterator[Change]:
    """Compare sessions as calendars do, by course and serial. One that enters or leaves the scope counts too."""
    old, new = reader.semester.weekly(before).by_key, reader.semester.weekly(after).by_key
    for key in old.keys() | new.keys():
        was, now = old.get(key), new.get(key)
        had, has = (bool(side and scope.has_session(side)) for side in (was, now))
        texts = _differences(was, now, scope) if was and now and (had or has) else []
        if had != has and not texts:
            texts = [gettext("New") if has else gettext("No longer here") if now else gettext("No longer held")]
        known = was or now
        if texts and known and known.weekly:
            yield Change((now or known).title, known.kind, _weekly_time(known), texts, not now)


def _differences(was: DatedMeeting, now: DatedMeeting, scope: Scope) -> list[str]:
    assert was.weekly and now.weekly
    texts = []
    if was.weekly.when != now.weekly.when:
        texts.append(gettext("Moved to %(when)s") % {"when": _weekly_time(now)})
    return texts + changes_in_words(was, now._replace(start=was.start, end=was.end), named=scope.named)


def _weekly_time(meeting: DatedMeeting) -> str:
    assert meeting.weekly and meeting.version
    return times_in_words([meeting.weekly], meeting.version.problem.days)[0]
