"""Storing the rows that have dates of their own: events, and another room or lecturer for one date."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from optimizer import limits
from optimizer.text import say
from planning.class_lists.meetings import Meeting, Report, grouped
from planning.class_lists.names import words_in
from planning.class_lists.term_data import NewTerm
from planning.publishing.dated.events import MOST_DATES
from planning.publishing.dated.meeting import DatedMeeting, Ref, clock
from planning.publishing.dated.obstacles import Occupancy
from planning.publishing.dated.semester import Semester
from planning.publishing.models import DateChange, Event, EventDate
from planning.terms.models import Term
from timetable_site.accounts.models import User

_EXAM = re.compile(r"\b(exam\w?|examen|examination|\w*klausur|\w*prufung|tentamen|esame|egzamin)\b")
_CLASH = say(
    "It is stored as an event, but clashes with another. It does not hold the room, lecturer or group that is taken."
)


class SingleDates:
    """The term is new and has no version. So only events can clash, and nobody is told."""

    def __init__(self, term: Term, new: NewTerm, report: Report) -> None:
        self.term, self.new, self.report = term, new, report
        self.courses = dict(term.courses.values_list("code", "pk"))
        rooms, lecturers, curricula = (
            {entry.code: Ref.to(entry) for entry in own.all()} for own in (term.rooms, term.lecturers, term.curricula)
        )
        self.rooms = {name: rooms[code] for name, code in new.rooms.items()}
        self.lecturers = {name: lecturers[code] for name, code in new.lecturers.items()}
        self.groups = {name: curricula[code] for name, code in new.groups.items()}

    def store_events(self, user: User | None) -> None:
        """The dates of a class make one event, as far as they have the same lecturers and groups."""
        codes = grouped(self.new.courses, lambda code: self.new.courses[code][0].code)
        events, rows = [], []
        for alike in grouped(self._without_clashes(), lambda m: (m.what, m.lecturers, m.groups)).values():
            first = alike[0]
            is_exam, courses = _EXAM.search(words_in(f"{first.kind} {first.name}")), codes.get(first.code, [])
            for at, meeting in enumerate(alike):
                if at % MOST_DATES == 0:
                    events.append(self._event(first))
                    events[-1].kind, events[-1].created_by = Event.Kind.EXAM if is_exam else Event.Kind.SEMINAR, user
                    events[-1].course_id = self.courses[courses[0]] if len(courses) == 1 else None
                rows.append(self._date(events[-1], meeting))
        Event.objects.bulk_create(events)
        EventDate.objects.bulk_create(rows)

    def store_changes(self) -> None:
        """Each waits for a version that has its meeting at the list's time."""
        days = list(self.new.days)
        places: dict[tuple[int, int, int], tuple[int, int, Meeting]] = {}
        for code, meetings in self.new.courses.items():
            # The first version numbers a course's sessions in this order.
            ranked = sorted(meetings, key=lambda m: (days.index(m.weekday), m.start, self.new.rooms.get(m.room, "")))
            for serial, usual in enumerate(ranked):
                places |= {(row, usual.weekday, usual.end): (self.courses[code], serial, usual) for row in usual.rows}
        changes = []
        for other in self.report.exceptions:
            if found := places.get((other.rows[0], other.weekday, other.end)):
                course_id, serial, usual = found
                day, start = min(other.dates), clock(usual.start)
                change = DateChange(term=self.term, course_id=course_id, serial=serial, date=day, start=start)
                change.new_date, change.new_start = day, start
                if other.where != usual.where:
                    change.new_rooms, change.new_location = self._rooms_of(other), other.location
                if other.lecturers != usual.lecturers:
                    change.new_lecturers = [self.lecturers[name] for name in other.lecturers]
                changes.append(change)
        # Two rows of a joint class may state the same change.
        DateChange.objects.bulk_create(changes, ignore_conflicts=True)

    def _without_clashes(self) -> Iterator[Meeting]:
        """Yield the events' dates without what an earlier one has taken. A room's name then stays as its place."""
        occupancy = Occupancy(Semester(self.term))
        days = [day for meeting in self.report.events for day in meeting.dates] or [date.min]
        occupancy.read(min(days), max(days))

        def dated(meeting: Meeting) -> DatedMeeting:
            return occupancy.semester.meeting_at(self._date(self._event(meeting), meeting))

        def is_free(meeting: Meeting) -> bool:
            return not any(occupancy.clashes(dated(meeting)))

        for meeting in sorted(self.report.events, key=lambda meeting: (min(meeting.dates), meeting.start)):
            if not is_free(meeting):
                self.report.remark(meeting.rows, _CLASH)
                bare = replace(meeting, room="", location=meeting.room or meeting.location, lecturers=(), groups=())
                meeting = replace(
                    meeting if is_free(replace(bare, room=meeting.room)) else bare,
                    lecturers=tuple(name for name in meeting.lecturers if is_free(replace(bare, lecturers=(name,)))),
                    groups=tuple(name for name in meeting.groups if is_free(replace(bare, groups=(name,)))),
                )
            occupancy.assume(dated(meeting))
            yield meeting

    def _event(self, meeting: Meeting) -> Event:
        return Event(
            term=self.term,
            name=" · ".join(filter(None, [meeting.name, meeting.section]))[: limits.NAME_LENGTH],
            lecturers=[self.lecturers[name] for name in meeting.lecturers],
            curricula=[self.groups[name] for name in meeting.groups],
        )

    def _date(self, event: Event, meeting: Meeting) -> EventDate:
        row = EventDate(event=event, date=min(meeting.dates), start=clock(meeting.start), end=clock(meeting.end))
        row.rooms, row.location = self._rooms_of(meeting), meeting.location
        return row

    def _rooms_of(self, meeting: Meeting) -> list[Ref]:
        return [self.rooms[meeting.room]] if meeting.room else []
