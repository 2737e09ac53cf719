"""Changing meetings of weekly sessions and dates of events alike, and discarding changes that have lapsed."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext

from planning.publishing.dated.changing import Alteration, change_meetings
from planning.publishing.dated.events import DateValues, EventValues, save_events
from planning.publishing.dated.meeting import DatedMeeting, refs
from planning.publishing.dated.other_terms import lock_overlapping
from planning.publishing.dated.rights import check
from planning.publishing.dated.semester import Semester
from planning.publishing.models import DateChange, Event
from planning.semester.entries import Entries
from planning.terms.models import Term
from planning.terms.rights import Rights
from timetable_site.accounts.models import User


@transaction.atomic
def alter_meetings(
    term: Term, alterations: Sequence[Alteration], user: User | None, *, despite_warnings: bool = False
) -> None:
    """Make all these changes or none: first those to weekly sessions, then those to events, by their age.

    An event has one note and one list of lecturers for all its dates. Raises InTheWay, ValidationError or NotYours.
    """
    lock_overlapping(term)
    semester, entries = Semester(term), Entries(term)
    weekly, of_events = [], defaultdict(list)
    for alteration in alterations:
        meeting = semester.find(alteration.key)
        if meeting and meeting.event:
            of_events[meeting.event].append((meeting, alteration))
        else:
            weekly.append(alteration)
    change_meetings(term, weekly, user, despite_warnings=despite_warnings)
    events = [_altered(entries, event, of_events[event]) for event in sorted(of_events, key=lambda event: event.pk)]
    save_events(term, events, user, despite_warnings=despite_warnings)


def values_of(event: Event, entries: Entries) -> EventValues:
    """Return the values that would store the event as it is."""
    return EventValues(
        name=event.name,
        dates=[
            DateValues(d.date, d.start, d.end, entries.behind("room", refs(d.rooms)), d.location, d.cancelled, d.pk)
            for d in event.dates.all()
        ],
        kind=event.kind,
        lecturers=entries.behind("lecturer", refs(event.lecturers)),
        curricula=entries.behind("curriculum", refs(event.curricula)),
        course=entries.of("course").get(event.course_id) if event.course_id else None,
        note=event.note,
        confidential=event.confidential,
        source=event.source,
        id=event.pk,
    )


def has_own_lecturers(meeting: DatedMeeting) -> bool:
    """Tell whether this one date can have a stand-in."""
    return not meeting.event or meeting.event.dates.count() == 1


def lapsed_changes(semester: Semester) -> list[DateChange]:
    """Before the first version, a change has not lapsed. It waits for its meeting."""
    changes = semester.term.date_changes.all() if semester.versions else []
    return [change for change in changes if not semester.meeting_of(change)]


def lapsed_refusal(rights: Rights, change: DateChange, entries: Entries) -> str:
    course = entries.of("course").get(change.course_id)
    return rights.refusal("course", course.code) if course else rights.term_refusal()


@transaction.atomic
def discard_change(change: DateChange, user: User | None) -> None:
    """Forget a lapsed change, so that it does not count again if its meeting comes back."""
    term = change.term
    lock_overlapping(term)
    check(lapsed_refusal(Rights(user, term), change, Entries(term)))
    if any(map(Semester(term).meeting_of, term.date_changes.filter(pk=change.pk))):
        raise ValidationError(gettext("This change counts again, because its meeting is back."))
    term.date_changes.filter(pk=change.pk).delete()


def _altered(entries: Entries, event: Event, pairs: list[tuple[DatedMeeting, Alteration]]) -> EventValues:
    values = values_of(event, entries)
    dates = {own.id: own for own in values.dates}
    for meeting, alteration in pairs:
        assert meeting.event_date
        new, pk = alteration.applied_to(meeting), meeting.event_date.pk
        rooms = entries.behind("room", new.rooms)
        dates[pk] = DateValues(new.date, new.start, new.end, rooms, new.location, new.cancelled, pk)
        if alteration.lecturers is not None:
            values = replace(values, lecturers=alteration.lecturers)
        if alteration.note is not None:
            values = replace(values, note=alteration.note)
    return replace(values, dates=list(dates.values()))
