"""What takes place on each date of a term: the version in force then, with its changes, and the events."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from datetime import date, datetime
from functools import cached_property

from django.db.models import Max, Min, Q

from planning.publishing.dated.meeting import DatedMeeting, changed, ids, in_order, refs
from planning.publishing.dated.weekly import Weekly, weekly_of
from planning.publishing.models import CONTENT, DateChange, EventDate, Version
from planning.terms.models import CurriculumWhole, Holiday, Term
from planning.terms.weeks import TeachingWeek, teaching_weeks

Filter = Callable[[DatedMeeting], bool]


class Semester:
    """It keeps the versions and the calendar that it has read, so make a new one after changing either.

    With `versions`, it shows what would take place if those stood. One of them may be unsaved.
    """

    def __init__(self, term: Term, versions: Sequence[Version] | None = None) -> None:
        self.term = term
        standing = term.versions.standing().defer(*CONTENT) if versions is None else versions
        self.versions = sorted(standing, key=lambda version: (version.valid_from or date.min, version.number))
        self._weekly: dict[int, Weekly] = {}
        self._calendars: dict[int, dict[date, tuple[TeachingWeek, str]]] = {}

    def version_on(self, day: date) -> Version | None:
        return next((v for v in reversed(self.versions) if not v.valid_from or v.valid_from <= day), None)

    def versions_from_today(self) -> list[Version]:
        """Return the version in force today, and those that are to follow it."""
        today = self.version_on(self.term.today())
        return self.versions[self.versions.index(today) :] if today else self.versions

    def weekly(self, version: Version) -> Weekly:
        if version.number not in self._weekly:
            self._weekly[version.number] = weekly_of(version)
        return self._weekly[version.number]

    def calendar(self, version: Version) -> dict[date, tuple[TeachingWeek, str]]:
        """Return the teaching week and the day of the grid for each date that is taught, going by this version."""
        if version.number not in self._calendars:
            weeks = teaching_weeks(self.term, self.weekly(version).problem)
            self._calendars[version.number] = {on: (week, day) for week in weeks for on, day in week.taught.items()}
        return self._calendars[version.number]

    @cached_property
    def holidays(self) -> list[Holiday]:
        return list(self.term.holidays.all())

    @cached_property
    def span(self) -> tuple[date, date] | None:
        """The first and last date of the term, or of what has been put before or after it."""
        days = [self.term.starts_on, self.term.ends_on]
        days += self.term.date_changes.aggregate(Min("new_date"), Max("new_date")).values()
        days += EventDate.objects.filter(event__term=self.term).aggregate(Min("date"), Max("date")).values()
        known = [day for day in days if day]
        return (min(known), max(known)) if known else None

    def planned(self, first: date, last: date, only: Filter | None = None) -> Iterator[DatedMeeting]:
        """Yield the meetings as the versions have them, before any change. `only` must not look at their dates."""
        ends = [version.valid_from or date.min for version in self.versions[1:]] + [date.max]
        for version, end in zip(self.versions, ends, strict=False):
            begin = max(first, version.valid_from or first)
            if begin > last or begin >= end:
                continue
            wanted = {day: list(filter(only, own)) for day, own in self.weekly(version).by_day.items()}
            for on, (week, day) in self.calendar(version).items():
                if begin <= on <= last and on < end:
                    yield from (m._replace(date=on) for m in wanted.get(day, ()) if _runs_in(m, week))

    def meetings(self, first: date = date.min, last: date = date.max, only: Filter | None = None) -> list[DatedMeeting]:
        """Return the meetings from `first` to `last` in order, each once and where it now is, cancelled ones too."""
        changes = self.term.date_changes.filter(Q(date__range=(first, last)) | Q(new_date__range=(first, last)))
        touched, special = set(), self.events(first, last)
        for change in changes:
            touched.add((change.date, change.start, (change.course_id, change.serial)))
            if first <= change.new_date <= last and (meeting := self.meeting_of(change)):
                special.append(meeting)
        plain = self.planned(first, last, only)
        plain = (m for m in plain if m.weekly and (m.date, m.start, m.weekly.key) not in touched)
        return in_order([*plain, *filter(only, special)])

    def changed_from(self, first: date = date.min, last: date = date.max) -> list[DatedMeeting]:
        """Return the changed meetings that were planned from `first` to `last`, wherever they now are."""
        return list(filter(None, map(self.meeting_of, self.term.date_changes.filter(date__range=(first, last)))))

    def meeting_of(self, change: DateChange) -> DatedMeeting | None:
        """Return None if the change has lapsed.

        A meeting that was brought forward belongs to the version of its new date, so no later version can alter it.
        """
        versions = self.version_on(min(change.date, change.new_date)), self.version_on(change.date)
        session = change.course_id, change.serial
        planned = next(filter(None, (self._held(v, session, change.date, change.start) for v in versions)), None)
        return changed(planned, change) if planned else None

    def is_planned(self, change: DateChange) -> bool:
        """Tell whether the version of the change's own date has the meeting that it changes."""
        session = change.course_id, change.serial
        return bool(self._held(self.version_on(change.date), session, change.date, change.start))

    def _held(self, version: Version | None, session: tuple[int, int], on: date, start: str) -> DatedMeeting | None:
        meeting = version and self.weekly(version).by_key.get(session)
        if not (version and meeting and meeting.weekly and meeting.start == start and on in self.calendar(version)):
            return None
        week, day = self.calendar(version)[on]
        return meeting._replace(date=on) if day == meeting.weekly.day and _runs_in(meeting, week) else None

    def events(self, first: date = date.min, last: date = date.max) -> list[DatedMeeting]:
        rows = EventDate.objects.filter(event__term=self.term, date__range=(first, last)).select_related("event")
        return [self.meeting_at(row) for row in rows]

    def meeting_at(self, row: EventDate) -> DatedMeeting:
        event = row.event
        curricula = ids(refs(event.curricula))
        return DatedMeeting(
            date=row.date,
            start=row.start,
            end=row.end,
            rooms=refs(row.rooms),
            location=row.location,
            lecturers=refs(event.lecturers),
            required=curricula,
            shown_to=self._with_wholes(self.groups_of(curricula)),
            event_date=row,
            cancelled=row.cancelled,
            note="" if event.confidential else event.note,
        )

    def find(self, key: str) -> DatedMeeting | None:
        """Return the meeting with this `key`, as it is now."""
        if found := re.fullmatch(r"e[0-9]{1,18}-([0-9a-f]{32})", key):
            row = EventDate.objects.filter(event__term=self.term, uid=found[1]).select_related("event").first()
            return self.meeting_at(row) if row else None
        if not (found := re.fullmatch(r"c([0-9]{1,18})-([0-9]{1,9})-([0-9]{8})-([0-9]{2})([0-9]{2})", key)):
            return None
        try:
            on = datetime.strptime(found[3], "%Y%m%d").date()
        except ValueError:
            return None
        course, serial, start = int(found[1]), int(found[2]), f"{found[4]}:{found[5]}"
        change = self.term.date_changes.filter(course_id=course, serial=serial, date=on, start=start).first()
        return self.meeting_of(change) if change else self._held(self.version_on(on), (course, serial), on, start)

    def groups_of(self, curricula: frozenset[int]) -> frozenset[int]:
        """Return the smallest groups of these curricula, going by how the term is divided today."""
        parts = self._links[0]
        return frozenset(pk for pk in _reached(curricula, parts) if pk not in parts)

    def _with_wholes(self, curricula: frozenset[int]) -> frozenset[int]:
        return _reached(curricula, self._links[1])

    @cached_property
    def _links(self) -> tuple[dict[int, list[int]], dict[int, list[int]]]:
        """The parts of each curriculum, and the curricula that each is a part of."""
        parts, wholes = defaultdict(list), defaultdict(list)
        for part, whole in CurriculumWhole.objects.filter(whole__term=self.term).values_list("curriculum", "whole"):
            parts[whole].append(part)
            wholes[part].append(whole)
        return dict(parts), dict(wholes)


def _runs_in(meeting: DatedMeeting, week: TeachingWeek) -> bool:
    return bool(meeting.weekly and week.is_among(meeting.weekly.course.weeks))


def _reached(starts: frozenset[int], links: dict[int, list[int]]) -> frozenset[int]:
    found, new = starts, starts
    while new := frozenset(other for pk in new for other in links.get(pk, ())) - found:
        found |= new
    return found
