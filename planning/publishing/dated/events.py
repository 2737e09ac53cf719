"""Adding, editing and deleting events."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext

from optimizer import limits
from planning.publishing.dated.checking import check_date, check_length, check_times
from planning.publishing.dated.meeting import DatedMeeting, Ref
from planning.publishing.dated.obstacles import Obstacle, Occupancy, refuse
from planning.publishing.dated.other_terms import lock_overlapping
from planning.publishing.dated.rights import check, event_refusal
from planning.publishing.dated.semester import Semester
from planning.publishing.dated.updates import Pair, record_updates
from planning.publishing.models import NOTE_LENGTH, Event, EventDate
from planning.terms.models import Course, Curriculum, Lecturer, Room, Term
from planning.terms.rights import Rights
from timetable_site.accounts.models import User

MOST_DATES = 400


@dataclass(frozen=True)
class DateValues:
    date: dt.date
    start: str
    end: str
    rooms: Sequence[Room] = ()
    location: str = ""
    cancelled: bool = False
    id: int | None = None
    """The `EventDate` that this replaces. Without it, one with the same date and start is replaced."""


@dataclass(frozen=True)
class EventValues:
    name: str
    dates: Sequence[DateValues]
    kind: str = Event.Kind.BOOKING
    lecturers: Sequence[Lecturer] = ()
    curricula: Sequence[Curriculum] = ()
    course: Course | None = None
    note: str = ""
    confidential: bool = False
    source: str = ""
    id: int | None = None
    """The event that this replaces, with all its dates."""


@transaction.atomic
def save_events(
    term: Term, values: Sequence[EventValues], user: User | None, *, despite_warnings: bool = False, notify: bool = True
) -> list[Event]:
    """Store all these events or none. Raises InTheWay, ValidationError or NotYours."""
    lock_overlapping(term)
    semester = Semester(term)
    occupancy = Occupancy(semester)
    saved, pairs, obstacles = [], [], []
    for own in values:
        event, own_pairs, in_the_way = _try(occupancy, own, user)
        saved.append(event)
        pairs += own_pairs
        obstacles += in_the_way
    refuse(obstacles, despite_warnings=despite_warnings)
    record_updates(term, pairs, user, notify=notify)
    return saved


def save_event(
    term: Term, values: EventValues, user: User | None, *, despite_warnings: bool = False, notify: bool = True
) -> Event:
    return save_events(term, [values], user, despite_warnings=despite_warnings, notify=notify)[0]


@transaction.atomic
def delete_event(event: Event, user: User | None, *, notify: bool = True) -> None:
    lock_overlapping(event.term)
    check(event_refusal(Rights(user, event.term), event))
    semester = Semester(event.term)
    gone = [(semester.meeting_at(row), None) for row in event.dates.all()]
    record_updates(event.term, gone, user, notify=notify)
    Event.objects.filter(pk=event.pk).delete()


def check_event(term: Term, values: EventValues) -> None:
    """Raise ValidationError if the values make no event, whatever else is booked."""
    if not values.name.strip():
        raise ValidationError({"name": gettext("An event needs a name.")})
    if not 1 <= len(values.dates) <= MOST_DATES:
        raise ValidationError(gettext("An event needs from 1 to %(count)s dates.") % {"count": MOST_DATES})
    if values.kind not in Event.Kind.values:
        raise ValidationError({"kind": gettext("Choose one of: %(kinds)s.") % {"kinds": ", ".join(Event.Kind.values)}})
    check_length(values.name, limits.NAME_LENGTH, "name")
    check_length(values.note, NOTE_LENGTH, "note")
    for own in values.dates:
        check_date(term, own.date)
        check_times(own.start, own.end)
        check_length(own.location, limits.NAME_LENGTH, "location")


def _try(occupancy: Occupancy, values: EventValues, user: User | None) -> tuple[Event, list[Pair], list[Obstacle]]:
    """Store the event, and return it with what has changed and what is in its way."""
    term, semester = occupancy.term, occupancy.semester
    check_event(term, values)
    if values.id and not term.events.filter(pk=values.id).exists():
        raise ValidationError(gettext("Somebody has deleted this event."))
    old = {
        row.pk: semester.meeting_at(row) for row in EventDate.objects.filter(event=values.id).select_related("event")
    }
    # The dates are read before the event is stored, so that it is not found twice.
    for day in {own.date for own in values.dates}:
        occupancy.read(day, day)
    known = {obstacle.text for meeting in old.values() for obstacle in occupancy.obstacles(meeting)}
    for meeting in old.values():
        occupancy.assume(meeting._replace(cancelled=True), meeting)

    event = term.events.get(pk=values.id) if values.id else Event(term=term, created_by=user)
    rights = Rights(user, term)
    check(event_refusal(rights, event) if values.id else "")
    event.name, event.kind, event.note = values.name.strip(), values.kind, values.note
    event.confidential, event.source = values.confidential, values.source or event.source
    event.course_id = values.course.pk if values.course else None
    event.lecturers, event.curricula = _stored(values.lecturers), _stored(values.curricula)
    check(event_refusal(rights, event))
    event.save()
    pairs: list[Pair] = []
    obstacles = []
    for own in values.dates:
        before = _take(old, own, {other.id for other in values.dates})
        row = EventDate(event=event, date=own.date, start=own.start, end=own.end, cancelled=own.cancelled)
        row.rooms, row.location = _stored(own.rooms), "" if own.rooms else own.location
        if before and before.event_date:
            row.pk, row.uid = before.event_date.pk, before.event_date.uid
        row.save()
        after = semester.meeting_at(row)
        obstacles += [
            o for o in occupancy.obstacles(after) if not (before and o.text in known and _stays(before, after))
        ]
        occupancy.assume(after)
        pairs.append((before, after))
    event.dates.filter(pk__in=old).delete()
    return event, [*pairs, *((meeting, None) for meeting in old.values())], obstacles


def _take(old: dict[int, DatedMeeting], own: DateValues, named: set[int | None]) -> DatedMeeting | None:
    """Remove the date that `own` replaces from `old`, and return it."""
    alike = (pk for pk, m in old.items() if (m.date, m.start) == (own.date, own.start) and pk not in named)
    return old.pop(own.id or next(alike, 0), None)


def _stays(before: DatedMeeting, after: DatedMeeting) -> bool:
    return (before.date, before.start, before.end, before.cancelled) == (after.date, after.start, after.end, False)


def _stored(entries: Sequence[Room | Lecturer | Curriculum]) -> list[list[int | str]]:
    return [list(ref) for ref in dict.fromkeys(map(Ref.to, entries))]
