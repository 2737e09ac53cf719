"""Checking the bookings of a file against all that is booked, and storing those that are free."""

from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext

from optimizer.errors import InputError
from optimizer.text import say
from planning.publishing.dated.events import DateValues, EventValues, check_event, save_events
from planning.publishing.dated.meeting import DatedMeeting, Ref, day_text
from planning.publishing.dated.obstacles import Occupancy
from planning.publishing.dated.other_terms import lock_overlapping
from planning.publishing.dated.rights import event_refusal
from planning.publishing.dated.semester import Semester
from planning.publishing.models import Event, EventDate
from planning.semester.altering import values_of
from planning.semester.bookings.booking import FILE_BYTES, Booking, Contents, LeftOut
from planning.semester.bookings.calendar_file import is_calendar, read_calendar
from planning.semester.bookings.sheet import read_sheet
from planning.semester.entries import Entries
from planning.terms.models import Room, Term
from planning.terms.rights import Rights
from timetable_site.accounts.models import User


class Planned(NamedTuple):
    values: EventValues
    state: Literal["new", "updated", "same"]
    meetings: list[DatedMeeting]
    """The dates that come from the file."""
    removed: list[DateValues]
    warnings: list[str]


@dataclass
class Plan:
    """What importing a file would do."""

    events: list[Planned] = field(default_factory=list)
    left_out: list[LeftOut] = field(default_factory=list)

    @property
    def changes(self) -> list[EventValues]:
        return [own.values for own in self.events if own.state != "same"]


def read_bookings(data: bytes, filename: str, entries: Entries, room: Room | None = None) -> Contents:
    """The content decides what kind of file it is. Raises InputError."""
    if len(data) > FILE_BYTES:
        raise InputError.at("", say("A file of bookings may have at most %(limit)s MB.", limit=FILE_BYTES // 10**6))
    return read_calendar(data, entries, room) if is_calendar(data) else read_sheet(data, filename, entries, room)


def plan_import(contents: Contents, entries: Entries, user: User | None) -> Plan:
    """A date that clashes is left out, and the event keeps what it had on that day. Nothing is stored."""
    term, plan = entries.term, Plan(left_out=list(contents.left_out))
    occupancy, rights = Occupancy(Semester(term)), Rights(user, term)
    stored = {event.source: event for event in term.events.exclude(source="").prefetch_related("dates")}
    for booking in contents.bookings:
        event = stored.get(booking.source)
        try:
            if refusal := event_refusal(rights, event or Event(created_by=user)):
                raise ValidationError(refusal)
            _plan(plan, booking, event, entries, occupancy)
        except ValidationError as error:
            places = dict.fromkeys(line.place for line in booking.lines)
            plan.left_out += [LeftOut(place, booking.values["name"], error.messages[0]) for place in places]
    # Places differ only in their numbers, so this is the order of the file.
    plan.left_out.sort(key=lambda own: (len(own.place), own.place))
    return plan


@transaction.atomic
def import_bookings(term: Term, plan: Plan, user: User | None) -> None:
    """The planner has seen the plan's warnings. Raises InTheWay if something has been booked since it was made."""
    lock_overlapping(term)
    save_events(term, plan.changes, user, despite_warnings=True)


def _plan(plan: Plan, booking: Booking, event: Event | None, entries: Entries, occupancy: Occupancy) -> None:
    before = values_of(event, entries) if event else EventValues("", [], source=booking.source)
    values = replace(before, **booking.values)
    kept = [own for own in before.dates if not booking.replaces(own, booking.lines)]
    old = {_facts(own): own for own in before.dates if own not in kept}
    check_event(entries.term, replace(values, dates=[*kept, *(line.date for line in booking.lines)]))
    rows = event.dates.all() if event else ()
    was: dict[int | None, DatedMeeting] = {row.pk: occupancy.semester.meeting_at(row) for row in rows}
    for own in old.values():
        occupancy.assume(was[own.id]._replace(cancelled=True), was[own.id])
    taken: dict[object, DateValues] = {}
    meetings, warnings, refused_days = [], [], set()
    for place, own in booking.lines:
        meeting, same = _meeting(occupancy.semester, values, own), old.get(_facts(own))
        obstacles = [] if same else occupancy.obstacles(meeting)
        reasons = [obstacle.text for obstacle in obstacles if obstacle.firm]
        if reasons:
            refused_days.add(own.date)
        if _facts(own) in taken:
            reasons = [gettext("It is in the file twice.")]
        elif own.cancelled and not any(other.date == own.date for other in before.dates):
            reasons = [gettext("It is cancelled.")]
        if reasons:
            plan.left_out.append(LeftOut(place, f"{values.name}, {meeting.when}", " ".join(reasons)))
            continue
        taken[_facts(own)] = old.pop(_facts(own), own)
        occupancy.assume(meeting)
        meetings.append(meeting)
        warnings += [f"{day_text(own.date)}: {obstacle.text}" for obstacle in obstacles]
    removed = []
    for own in old.values():
        if own.date in refused_days and not any(occupancy.clashes(was[own.id])):
            kept.append(own)
            occupancy.assume(was[own.id])
        else:
            removed.append(own)
    dates = [*kept, *(_in_place_of(own, removed) for own in taken.values())]
    if meetings:
        values = replace(values, dates=sorted(dates, key=lambda own: (own.date, own.start, own.id or 0)))
        state: Literal["new", "updated", "same"] = "same" if values == before else "updated" if event else "new"
        plan.events.append(Planned(values, state, meetings, removed, warnings))


def _facts(own: DateValues) -> tuple[object, ...]:
    return own.date, own.start, own.end, frozenset(own.rooms), own.cancelled


def _in_place_of(own: DateValues, removed: list[DateValues]) -> DateValues:
    """Let a new date continue a removed one of the same day, so that calendars see a change and not a new date."""
    earlier = None if own.id else next((other for other in removed if other.date == own.date), None)
    if not earlier:
        return own
    removed.remove(earlier)
    return replace(own, id=earlier.id)


def _meeting(semester: Semester, values: EventValues, own: DateValues) -> DatedMeeting:
    """Return the meeting that this date would be."""
    event = Event(name=values.name, kind=values.kind, confidential=values.confidential)
    event.lecturers, event.curricula = list(map(Ref.to, values.lecturers)), list(map(Ref.to, values.curricula))
    row = EventDate(event=event, date=own.date, start=own.start, end=own.end, cancelled=own.cancelled)
    row.rooms = list(map(Ref.to, own.rooms))
    return semester.meeting_at(row)
