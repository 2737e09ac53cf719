"""The best free times, rooms and stand-ins for a meeting. Nothing is in the way of a suggestion, not even a warning."""

from collections import Counter
from collections.abc import Iterator
from datetime import date
from itertools import islice
from math import inf
from typing import NamedTuple

from optimizer.grid import minute_of
from planning.publishing.dated.meeting import DatedMeeting, Ref, ids
from planning.publishing.dated.obstacles import Occupancy
from planning.terms.models import Lecturer, Room

# The drawbacks of a time are weighed in days of distance from the planned date.
EARLIER = 2
CHOICE_LOST = 8
FREE_DAY = 4
HOUR_OF_WAITING = 0.5
OTHER_ROOM = 1.5
OTHER_SITE = 3

MOST_PER_DAY = 2
USUAL_DAYS = 8
MOST_DAYS = 30
"""How many days of teaching are looked at: usually, and if those have too few free times."""


class Suggestion(NamedTuple):
    meeting: DatedMeeting
    """The meeting at the suggested time, in a free room."""
    lost: list[DatedMeeting]
    """The electives and tutorials that some of its students could then not attend."""
    students_come_in: bool
    """Whether some of its students have nothing else on that day."""
    lecturer_comes_in: bool
    cost: float


def free_times(occupancy: Occupancy, meeting: DatedMeeting, count: int = 6) -> list[Suggestion]:
    """Return the best other times from tomorrow on, the best first. They start when a slot of the grid does."""
    meeting = meeting._replace(cancelled=False, planned=meeting.original)
    planned = meeting.original.date
    best: list[Suggestion] = []
    for seen, day in enumerate(islice(_days(occupancy, meeting), MOST_DAYS)):
        to_beat = best[-1].cost if len(best) == count else inf
        if len(best) == count and (seen >= USUAL_DAYS or to_beat <= abs((day - planned).days)):
            break
        best = sorted([*best, *_best_on(occupancy, meeting, day, to_beat)], key=lambda found: found.cost)[:count]
    return best


def in_a_free_room(occupancy: Occupancy, meeting: DatedMeeting) -> DatedMeeting | None:
    """Return the meeting in its own room if that is free, or else in the best free one. It may need none."""
    if not meeting.rooms or _has_free_rooms(occupancy, meeting):
        return meeting
    return next(free_rooms(occupancy, meeting), None)


def free_rooms(occupancy: Occupancy, meeting: DatedMeeting) -> Iterator[DatedMeeting]:
    """Yield the meeting in each other room that is free at its time and suits it.

    The planned room comes first, then those on the same site, the smallest first. An event that has several rooms keeps
    those that are free.
    """
    meeting, limits = meeting._replace(cancelled=False), occupancy.limits
    kept: tuple[Ref, ...] = ()
    if len(meeting.rooms) > 1:
        kept = tuple(own for own in meeting.rooms if _has_free_rooms(occupancy, meeting._replace(rooms=(own,))))
        kept = kept if kept != meeting.rooms else ()
    left = [limits.rooms[own.id] for own in meeting.rooms if own not in kept and own.id in limits.rooms]
    seats = meeting.weekly.course.seats if meeting.weekly else sum(room.seats for room in left)
    features = set() if meeting.weekly else {name for room in left for name in limits.features.get(room.pk, ())}
    planned, sites = ids(meeting.original.rooms), {own.site for own in meeting.original.rooms}

    def rank(room: Room) -> tuple[object, ...]:
        lacking = len(features - limits.features.get(room.pk, set()))
        is_elsewhere = bool(sites) and room.site not in sites
        return room.pk not in planned, room.seats < seats, lacking, is_elsewhere, room.penalty, abs(room.seats - seats)

    def may_suit(room: Room) -> bool:
        """How many come to an event is not known, so it may do with a smaller room, but not with a reserved one."""
        if not meeting.weekly:
            return not room.reserved
        course = meeting.weekly.course_id
        return (
            room.seats >= seats and limits.is_listed(course, room.pk) and not limits.features_lacking(course, room.pk)
        )

    for room in sorted((room for room in limits.rooms.values() if room.pk in planned or may_suit(room)), key=rank):
        if not occupancy.is_in_use(room.pk, meeting) and room.pk not in ids(meeting.rooms):
            there = meeting._replace(rooms=(*kept, Ref.to(room)), location="")
            if _has_free_rooms(occupancy, there):
                yield there


def free_stand_ins(occupancy: Occupancy, meeting: DatedMeeting, absent: Lecturer) -> Iterator[Lecturer]:
    """Yield the free colleagues: those who teach in the same module, then the same students, then the department's."""
    others = occupancy.term.lecturers.exclude(pk__in=ids(meeting.lecturers))
    closeness: Counter[int] = Counter()
    if absent.department_id:
        closeness.update(others.filter(department=absent.department_id).values_list("pk", flat=True))
    same_students = others.filter(courses__curricula__in=meeting.required | meeting.optional)
    closeness.update(dict.fromkeys(same_students.values_list("pk", flat=True), 2))
    if meeting.course_id:
        same_module = others.filter(courses__module__courses=meeting.course_id)
        closeness.update(dict.fromkeys(same_module.values_list("pk", flat=True), 4))
    nobody = _bare(meeting)._replace(rooms=())
    for lecturer in sorted(others.filter(pk__in=closeness), key=lambda lecturer: -closeness[lecturer.pk]):
        if not occupancy.obstacles(nobody._replace(lecturers=(Ref.to(lecturer),)), nobody):
            yield lecturer


def _days(occupancy: Occupancy, meeting: DatedMeeting) -> Iterator[date]:
    """Yield the days of teaching that are still to come and on which no lecturer is away, the nearest first."""
    planned, today = meeting.original.date, occupancy.term.today()
    away = [row for who in meeting.lecturers for row in occupancy.limits.unavailabilities.get(("lecturer", who.id), ())]
    for day in sorted(occupancy.limits.day_of, key=lambda day: (abs(day - planned), day < planned)):
        if day > today and not any((r.starts_on, r.start) <= (day, "00:00") and day < r.ends_on for r in away):
            yield day


def _best_on(occupancy: Occupancy, meeting: DatedMeeting, day: date, to_beat: float) -> list[Suggestion]:
    slots = occupancy.limits.slot_times
    candidates = (meeting.at(day, start) for start, _ in slots if (day, start) != (meeting.date, meeting.start))
    free = (m for m in candidates if m.end <= slots[-1][1] and occupancy.is_free(m._replace(rooms=())))
    found: list[Suggestion] = []
    for rated in sorted((_rated(occupancy, m) for m in free), key=lambda rated: rated.cost):
        if rated.cost >= to_beat or (len(found) == MOST_PER_DAY and found[-1].cost <= rated.cost):
            break
        if there := in_a_free_room(occupancy, rated.meeting):
            cost = rated.cost
            if ids(there.rooms) != ids(meeting.rooms):
                cost += OTHER_ROOM if there.rooms[-1].site == meeting.rooms[-1].site else OTHER_SITE
            found = sorted([*found, rated._replace(meeting=there, cost=cost)], key=lambda one: one.cost)[:MOST_PER_DAY]
    return found


def _rated(occupancy: Occupancy, meeting: DatedMeeting) -> Suggestion:
    distance = (meeting.date - meeting.original.date).days
    lost = occupancy.choices_lost(meeting)
    cost: float = abs(distance) + CHOICE_LOST * len(lost) + (EARLIER if distance < 0 else 0)
    groups, lecturers = occupancy.days_of_attendees(meeting)
    for days in (groups, lecturers):
        if days:
            cost += sum(_cost_of_coming(meeting, others) for others in days) / len(days)
    return Suggestion(meeting, lost, not all(groups), not all(lecturers), cost)


def _cost_of_coming(meeting: DatedMeeting, others: list[DatedMeeting]) -> float:
    if not others:
        return FREE_DAY
    start, end = minute_of(meeting.start), minute_of(meeting.end)
    wait = min(max(start - minute_of(other.end), minute_of(other.start) - end, 0) for other in others)
    return HOUR_OF_WAITING * wait / 60


def _has_free_rooms(occupancy: Occupancy, meeting: DatedMeeting) -> bool:
    """Whatever is in the meeting's way wherever it is held does not count."""
    bare = _bare(meeting)
    return not occupancy.obstacles(bare, bare._replace(rooms=()))


def _bare(meeting: DatedMeeting) -> DatedMeeting:
    return meeting._replace(lecturers=(), required=frozenset(), cancelled=False)
