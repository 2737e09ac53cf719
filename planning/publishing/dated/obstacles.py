"""What is in the way of a meeting on a date.

A *firm* obstacle can never be overruled: a room, lecturer or group would be in two places, or is away. The others are
warnings, such as too few seats, and a planner may go on in spite of them.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from datetime import date
from typing import NamedTuple

from django.utils.translation import gettext

from planning.publishing.dated.meeting import DatedMeeting, day_text, ids, names
from planning.publishing.dated.other_terms import OtherTerm, terms_beside
from planning.publishing.dated.semester import Semester
from planning.publishing.dated.term_limits import TermLimits
from planning.publishing.models import Unavailability

Resource = tuple[str, int | str]
Users = dict[Resource, list[DatedMeeting]]
"""The meetings of one date that use each room, lecturer, group or module."""
Check = Callable[[DatedMeeting], Iterator["Obstacle"]]


class Obstacle(NamedTuple):
    text: str
    firm: bool = False
    other: DatedMeeting | None = None
    """The meeting that is in the way, if it is one."""


class InTheWay(Exception):
    """Nothing was stored, because of these obstacles."""

    def __init__(self, obstacles: list[Obstacle]) -> None:
        super().__init__(obstacles)
        self.obstacles = obstacles

    @property
    def firm(self) -> bool:
        return any(obstacle.firm for obstacle in self.obstacles)


def refuse(obstacles: Iterable[Obstacle], *, despite_warnings: bool) -> None:
    if found := [obstacle for obstacle in obstacles if obstacle.firm or not despite_warnings]:
        raise InTheWay(found)


class Occupancy:
    """Who and what is taken on each date. It reads a date once, so that it can be asked about many candidates."""

    def __init__(self, semester: Semester) -> None:
        self.semester, self.term, self.limits = semester, semester.term, TermLimits(semester.term)
        self._days: dict[date, Users] = {}
        self._elsewhere: dict[date, dict[Resource, list[tuple[OtherTerm, DatedMeeting]]]] = {}
        self._others: dict[int, OtherTerm] = {}
        self._groups: dict[frozenset[int], frozenset[int]] = {}

    def obstacles(self, meeting: DatedMeeting, before: DatedMeeting | None = None) -> list[Obstacle]:
        """Return what is in the way, firm obstacles first.

        `before` is the meeting as it is now. Whatever is already in its way is left out, so that one thing can be
        mended at a time.
        """
        found = self._all(meeting)
        known = {obstacle.text for obstacle in self._all(before)} if before and found else set()
        new = {obstacle.text: obstacle for obstacle in found if obstacle.text not in known}
        return sorted(new.values(), key=lambda obstacle: not obstacle.firm)

    def is_free(self, meeting: DatedMeeting) -> bool:
        """Tell whether nothing at all is in the way. It is quicker than asking what."""
        return all(not next(check(meeting), None) for check in self._checks())

    def assume(self, meeting: DatedMeeting, before: DatedMeeting | None = None) -> None:
        """Go on as if `before` had become `meeting`, so that several changes can be checked together."""
        if before:
            day = self._day(before.date)
            for resource in self._resources(before):
                day[resource] = [other for other in day[resource] if other.key != before.key]
        self._enter(self._day(meeting.date), meeting)

    def read(self, first: date, last: date) -> None:
        """Read these dates in one go, which is quicker than one by one."""
        days: dict[date, Users] = {on: defaultdict(list) for on in _dates(first, last) if on not in self._days}
        for meeting in self.semester.meetings(first, last) if days else ():
            if meeting.date in days:
                self._enter(days[meeting.date], meeting)
        self._days |= days

    def clashes(self, meeting: DatedMeeting) -> Iterator[Obstacle]:
        """Yield the meetings of this term that need one of its rooms, lecturers or groups at the same time."""
        for room in meeting.rooms:
            for other in self._beside(meeting, ("room", room.id)):
                yield _clash(gettext("%(name)s is taken by %(other)s."), room.name, other)
            for neighbour in self.limits.same_floor.get(room.id, ()):
                all_day = self.limits.wall_is_set_daily(room.id, neighbour)
                for other in self._beside(meeting, ("room", neighbour), all_day=all_day):
                    yield _clash(gettext("%(name)s shares its floor with the room of %(other)s."), room.name, other)
        for lecturer in meeting.lecturers:
            for other in self._beside(meeting, ("lecturer", lecturer.id)):
                yield _clash(gettext("%(name)s is at %(other)s."), lecturer.name, other)
        met = defaultdict(list)
        for group in sorted(self._groups_of(meeting.required)):
            for other in self._beside(meeting, ("group", group)):
                met[other.key].append((other, self.limits.curriculum_names.get(group, "")))
        for pairs in met.values():
            groups = ", ".join(name for _, name in pairs)
            yield _clash(gettext("The students of %(name)s are at %(other)s."), groups, pairs[0][0])
        for other in self._beside(meeting, _module(meeting)):
            if other.key not in met and _have_the_same_students(meeting, other):
                yield _clash(gettext("The students of %(name)s are at %(other)s."), meeting.title, other)

    def is_in_use(self, room_id: int, meeting: DatedMeeting) -> bool:
        """Tell whether another meeting is in this very room then. It rules out most rooms quickly."""
        return bool(self._beside(meeting, ("room", room_id)))

    def choices_lost(self, meeting: DatedMeeting) -> list[DatedMeeting]:
        """Return the meetings beside this one that some of its students may attend by choice, or must attend."""
        must, may = self._groups_of(meeting.required), self._groups_of(meeting.optional)
        resources = [("option", group) for group in must | may] + [("group", group) for group in may]
        return list({id(other): other for r in resources for other in self._beside(meeting, r)}.values())

    def days_of_attendees(self, meeting: DatedMeeting) -> tuple[list[list[DatedMeeting]], list[list[DatedMeeting]]]:
        """Return the other meetings on the same date of each of its groups, and of each of its lecturers."""

        def others(*resources: Resource) -> list[DatedMeeting]:
            return [other for resource in resources for other in self._beside(meeting, resource, all_day=True)]

        groups = self._groups_of(meeting.required) | self._groups_of(meeting.optional)
        return (
            [others(("group", group), ("option", group)) for group in groups],
            [others(("lecturer", lecturer.id)) for lecturer in meeting.lecturers],
        )

    def in_other_terms(self, meeting: DatedMeeting) -> Iterator[Obstacle]:
        """Yield the published meetings of other terms that use one of its rooms or lecturers at the same time."""
        day = self._elsewhere_on(meeting.date)
        if not day:
            return
        wanted = [(("lecturer", lecturer.id), lecturer.name) for lecturer in meeting.lecturers]
        for room in meeting.rooms:
            wanted += [(("room", pk), room.name) for pk in (room.id, *self.limits.same_floor.get(room.id, ()))]
        for resource, name in wanted:
            for source, other in day.get(resource, ()):
                if other.overlaps(meeting.start, meeting.end):
                    text = gettext("The term “%(term)s” needs %(name)s for %(other)s.")
                    yield Obstacle(text % {"term": source.term, "name": name, "other": described(other)}, other=other)

    def unavailable(self, meeting: DatedMeeting) -> Iterator[Obstacle]:
        """Yield the absences and closures that hit the meeting. The texts do not tell their reasons."""
        for kind, own in (("lecturer", meeting.lecturers), ("room", meeting.rooms)):
            for ref in own:
                for row in self.limits.unavailabilities.get((kind, ref.id), ()):
                    if hits(row, meeting):
                        text = gettext("%(name)s is closed: %(dates)s.")
                        text = text if kind == "room" else gettext("%(name)s is away: %(dates)s.")
                        yield Obstacle(text % {"name": ref.name, "dates": dates_text(row)}, firm=True)

    def _checks(self) -> list[Check]:
        return [self.clashes, self.unavailable, self._weekly_blocks, self._calendar, self._fit, self.in_other_terms]

    def _all(self, meeting: DatedMeeting) -> list[Obstacle]:
        return [] if meeting.cancelled else [obstacle for check in self._checks() for obstacle in check(meeting)]

    def _weekly_blocks(self, meeting: DatedMeeting) -> Iterator[Obstacle]:
        if not (day := self.limits.day_of.get(meeting.date)):
            return
        subjects = [("room", ref.id, ref.name) for ref in meeting.rooms]
        subjects += [("lecturer", ref.id, ref.name) for ref in meeting.lecturers]
        curricula = meeting.required | self._groups_of(meeting.required)
        subjects += [("curriculum", pk, self.limits.curriculum_names.get(pk, "")) for pk in sorted(curricula)]
        subjects += [("term", self.term.pk, "")] if meeting.weekly else []
        for kind, pk, name in subjects:
            for start, end in self.limits.blocked[kind].get((pk, day), ()):
                if meeting.overlaps(start, end):
                    words = {"name": name, "when": f"{day_text(meeting.date)}, {start}–{end}"}
                    closed = gettext("The term is closed for teaching at this time every week: %(when)s.")
                    blocked = gettext("%(name)s is unavailable at this time every week: %(when)s.")
                    yield Obstacle((closed if kind == "term" else blocked) % words)

    def _calendar(self, meeting: DatedMeeting) -> Iterator[Obstacle]:
        """Events are often meant to lie outside the time of teaching, so only weekly sessions are warned."""
        on, term = meeting.date, self.term
        if not (meeting.weekly and term.starts_on and term.ends_on):
            return
        if not term.starts_on <= on <= term.ends_on:
            yield Obstacle(gettext("%(date)s is outside the term.") % {"date": day_text(on)})
        elif any(holiday.starts_on <= on <= holiday.ends_on for holiday in self.semester.holidays):
            yield Obstacle(gettext("%(date)s is a holiday.") % {"date": day_text(on)})

    def _fit(self, meeting: DatedMeeting) -> Iterator[Obstacle]:
        """The planned room is not questioned."""
        if not meeting.weekly or ids(meeting.rooms) == {meeting.weekly.room_id}:
            return
        course, course_id, limits = meeting.weekly.course, meeting.weekly.course_id, self.limits
        if limits.seats_lacking(course, [room.id for room in meeting.rooms]):
            text = gettext("%(name)s has fewer seats than the %(seats)s that the course needs.")
            yield Obstacle(text % {"name": names(meeting.rooms), "seats": course.seats})
        for room in meeting.rooms:
            if lacking := limits.features_lacking(course_id, room.id):
                text = gettext("%(name)s lacks what the course needs: %(features)s.")
                yield Obstacle(text % {"name": room.name, "features": ", ".join(sorted(lacking))})
            elif not limits.is_listed(course_id, room.id):
                yield Obstacle(
                    gettext("%(name)s is not among the rooms that this course may use.") % {"name": room.name}
                )

    def _beside(self, meeting: DatedMeeting, resource: Resource, *, all_day: bool = False) -> list[DatedMeeting]:
        users = self._day(meeting.date).get(resource, ())
        return [o for o in users if (all_day or o.overlaps(meeting.start, meeting.end)) and not o.is_same(meeting)]

    def _day(self, on: date) -> Users:
        if on not in self._days:
            self.read(on, on)
        return self._days[on]

    def _enter(self, day: Users, meeting: DatedMeeting) -> None:
        if not meeting.cancelled:
            for resource in self._resources(meeting):
                day[resource].append(meeting)

    def _resources(self, meeting: DatedMeeting) -> list[Resource]:
        found: list[Resource] = [("room", room.id) for room in meeting.rooms]
        found += [("lecturer", lecturer.id) for lecturer in meeting.lecturers]
        found += [("group", group) for group in self._groups_of(meeting.required)]
        found += [("option", group) for group in self._groups_of(meeting.optional)]
        return [*found, _module(meeting)] if meeting.weekly else found

    def _groups_of(self, curricula: frozenset[int]) -> frozenset[int]:
        if curricula not in self._groups:
            self._groups[curricula] = self.semester.groups_of(curricula)
        return self._groups[curricula]

    def _elsewhere_on(self, on: date) -> dict[Resource, list[tuple[OtherTerm, DatedMeeting]]]:
        if on not in self._elsewhere:
            day = self._elsewhere[on] = defaultdict(list)
            for term in terms_beside(self.term, on, on):
                source = self._others.get(term.pk) or self._others.setdefault(term.pk, OtherTerm(self.term, term))
                for meeting in source.meetings(on, on):
                    for kind, own in (("room", meeting.rooms), ("lecturer", meeting.lecturers)):
                        for ref in own:
                            day[kind, ref.id].append((source, meeting))
        return self._elsewhere[on]


def hits(row: Unavailability, meeting: DatedMeeting) -> bool:
    """Tell whether the meeting falls into the time of the absence or closure, whoever that concerns."""
    begin, end = (row.starts_on, row.start), (row.ends_on, row.end)
    return begin < (meeting.date, meeting.end) and (meeting.date, meeting.start) < end


def dates_text(row: Unavailability) -> str:
    first = day_text(row.starts_on) + ("" if row.start == "00:00" else f", {row.start}")
    last = day_text(row.ends_on) + ("" if row.end == "24:00" else f", {row.end}")
    return first if first == last else f"{first} – {last}"


def described(meeting: DatedMeeting) -> str:
    """Such as "“Algebra” (Mon 9 Nov, 08:15–09:45)"."""
    return gettext("“%(title)s” (%(when)s)") % {"title": meeting.title, "when": meeting.when}


def _clash(text: str, name: str, other: DatedMeeting) -> Obstacle:
    return Obstacle(text % {"name": name, "other": described(other)}, firm=True, other=other)


def _module(meeting: DatedMeeting) -> Resource:
    """A course that names no module is a module of its own. An event has none."""
    if not meeting.weekly:
        return "module", ""
    return "module", meeting.weekly.course.module or meeting.weekly.course_id


def _have_the_same_students(first: DatedMeeting, second: DatedMeeting) -> bool:
    """Within a module, only tutorials and the courses of different groups may overlap."""
    if not (first.weekly and second.weekly):
        return False
    one, other = first.weekly.course, second.weekly.course
    return (one.plenary or other.plenary) and not (one.group and other.group and one.group != other.group)


def _dates(first: date, last: date) -> Iterator[date]:
    return map(date.fromordinal, range(first.toordinal(), last.toordinal() + 1))
