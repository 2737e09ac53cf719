"""The numbers by which calendar apps tell that an event has been revised. They never fall."""

from collections import Counter
from datetime import datetime

from django.db.models import Subquery

from planning.publishing.dated.meeting import DatedMeeting
from planning.terms.models import Term
from planning.terms.revising import CALENDAR_FIELDS


def date_edits(term: Term) -> list[datetime]:
    """Return when the term's dates were edited since its first version.

    The dates are not frozen, so each such edit is a revision of every event.
    """
    first = term.versions.order_by("number").values("term_revision")[:1]
    fields = [*CALENDAR_FIELDS, "time_zone"]
    edits = term.changes.filter(kind="term", revision__gt=Subquery(first), values__has_any_keys=fields)
    return list(edits.values_list("at", flat=True))


class Revisions:
    def __init__(self, term: Term) -> None:
        times = date_edits(term)
        self._common = len(times)
        for number, valid_from, *moments in term.versions.values_list(
            "number", "valid_from", "published_at", "withdrawn_at"
        ):
            # A version with a date may cut any series short, and a withdrawal takes back up to `number` revisions.
            self._common += (number if valid_from else 0) + (number if moments[1] else 0)
            times += filter(None, moments)
        updates = list(term.updates.values_list("key", "at"))
        self._updates = Counter(_subject(key) for key, _ in updates)
        self.stamp = max([*times, *(at for _, at in updates)])
        """When anything in the term's calendars last changed."""

    def of(self, meeting: DatedMeeting) -> int:
        versions = meeting.weekly.changed_in - 1 if meeting.weekly else 0
        return self._common + versions + self._updates[_subject(meeting.key)]


def _subject(key: str) -> str:
    """Return the part of a meeting's key that names its weekly session, or its date of an event."""
    return "-".join(key.split("-")[:2])
