"""Terms whose dates overlap may share rooms and lecturers, although each has its own entries for them.

Two rooms are the same if they have the same code, or the same name and site. Two lecturers are the same if they have
the same address or, unless both have one, the same name. Times are compared as the clock shows them.
"""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from functools import cached_property

from django.db import connection
from django.db.models import Exists, OuterRef, Q, QuerySet

from planning.publishing.dated.meeting import DatedMeeting, Ref
from planning.publishing.dated.semester import Semester
from planning.publishing.models import DateChange, EventDate, Version
from planning.terms import change_sources
from planning.terms.models import Change, Term
from planning.terms.revising import lock

BOOKING_LOCK = 0x46_57_42
"""The number of a lock in PostgreSQL. Any will do that no other program uses in this database."""


def lock_overlapping(term: Term) -> None:
    """Inside a transaction, wait for all who may book what this term uses, then lock the term and bring it up to date.

    An event may lie outside its term's dates, so all terms share the first lock. Call this before `revising.lock`, or
    two transactions could wait for each other. On SQLite, a transaction keeps all other writers out anyway.
    """
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [BOOKING_LOCK])
    lock(term)


def terms_beside(term: Term, first: date, last: date) -> QuerySet[Term]:
    """Return the other terms that may hold something from `first` to `last`. The fictional demo holds nothing real."""
    is_demo = Exists(Change.objects.filter(term=OuterRef("pk"), revision=1, source=change_sources.DEMO))
    published = Exists(Version.objects.filter(term=OuterRef("pk")))
    events = Exists(EventDate.objects.filter(event__term=OuterRef("pk"), date__range=(first, last)))
    moved = Exists(DateChange.objects.filter(term=OuterRef("pk"), new_date__range=(first, last)))
    others = Term.objects.exclude(pk=term.pk).exclude(is_demo)
    return others.filter(Q(published, starts_on__lte=last, ends_on__gte=first) | events | moved)


class OtherTerm:
    """Another term's meetings, in this term's rooms and with this term's lecturers."""

    def __init__(self, own: Term, other: Term) -> None:
        self.own, self.term = own, other
        self.semester = Semester(other)

    def meetings(self, first: date, last: date) -> Iterator[DatedMeeting]:
        """Yield those that use anything shared. Their rooms and lecturers are replaced by this term's entries."""
        rooms, lecturers = self._rooms, self._lecturers

        def shares(meeting: DatedMeeting) -> bool:
            return any(r.id in rooms for r in meeting.rooms) or any(who.id in lecturers for who in meeting.lecturers)

        for meeting in self.semester.meetings(first, last, shares) if rooms or lecturers else ():
            if not meeting.cancelled:
                yield meeting._replace(
                    rooms=tuple(own for room in meeting.rooms for own in rooms.get(room.id, ())),
                    lecturers=tuple(own for who in meeting.lecturers for own in lecturers.get(who.id, ())),
                )

    @cached_property
    def _rooms(self) -> dict[int, set[Ref]]:
        def keys(code: str, name: str, site: str) -> list[tuple[str, ...]]:
            return [(code.casefold(),), (name.casefold(), site.casefold())] if name else [(code.casefold(),)]

        known = defaultdict(set)
        for pk, code, name, site in self.own.rooms.values_list("pk", "code", "name", "site"):
            for key in keys(code, name, site):
                known[key].add(Ref(pk, code, name or code, site))
        rows = self.term.rooms.values_list("pk", "code", "name", "site")
        same = {pk: {ref for key in keys(*words) for ref in known.get(key, ())} for pk, *words in rows}
        return {pk: own for pk, own in same.items() if own}

    @cached_property
    def _lecturers(self) -> dict[int, set[Ref]]:
        by_address, by_name = defaultdict(set), defaultdict(set)
        for pk, code, name, email in self.own.lecturers.values_list("pk", "code", "name", "email"):
            ref = Ref(pk, code, name or code)
            by_address[email].add(ref)
            by_name[ref.name.casefold()].add((ref, email))
        same = {}
        for pk, code, name, email in self.term.lecturers.values_list("pk", "code", "name", "email"):
            namesakes = {ref for ref, own in by_name.get((name or code).casefold(), ()) if not (own and email)}
            same[pk] = namesakes | (by_address[email] if email else set())
        return {pk: own for pk, own in same.items() if own}
