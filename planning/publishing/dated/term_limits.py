"""What today's data of a term says about its rooms and people, as far as a single date needs it."""

from collections import defaultdict
from datetime import date
from functools import cached_property
from typing import Any

from django.db.models import QuerySet

from optimizer.records import Course
from planning.publishing.models import Unavailability
from planning.terms import models as m
from planning.terms.weeks import teaching_weeks

Times = dict[tuple[int, str], list[tuple[str, str]]]
"""The starts and ends of the blocked slots, by the primary key of an entry and a day of the grid."""


class TermLimits:
    """Each fact is read when it is first needed."""

    def __init__(self, term: m.Term) -> None:
        self.term = term

    @cached_property
    def rooms(self) -> dict[int, m.Room]:
        return self.term.rooms.in_bulk()

    @cached_property
    def same_floor(self) -> dict[int, set[int]]:
        """The other rooms with which each room shares floor space."""
        found = defaultdict(set)
        for first, second in self.term.room_conflicts.values_list("first", "second"):
            found[first].add(second)
            found[second].add(first)
        return dict(found)

    def wall_is_set_daily(self, first: int, second: int) -> bool:
        return self.rooms[first].daily_setup or self.rooms[second].daily_setup

    @cached_property
    def day_of(self) -> dict[date, str]:
        """The day of the grid for each date that is taught."""
        return {on: day for week in teaching_weeks(self.term) for on, day in week.taught.items()}

    @cached_property
    def slot_times(self) -> list[tuple[str, str]]:
        """The start and end of each slot of the grid, in order."""
        return sorted(self.term.slots.values_list("start", "end"))

    @cached_property
    def unavailabilities(self) -> dict[tuple[str, int | None], list[Unavailability]]:
        """The absences and closures, by "lecturer" or "room" and the entry's primary key."""
        found = defaultdict(list)
        for row in self.term.unavailabilities.all():
            found[("room", row.room_id) if row.room_id else ("lecturer", row.lecturer_id)].append(row)
        return dict(found)

    @cached_property
    def blocked(self) -> dict[str, Times]:
        """The periods that are blocked every week, by the kind of entry."""
        term = self.term
        return {
            "room": _times(m.RoomBooking.objects.filter(room__term=term), "room"),
            "lecturer": _times(m.LecturerAbsence.objects.filter(lecturer__term=term), "lecturer"),
            "curriculum": _times(m.CurriculumAbsence.objects.filter(curriculum__term=term), "curriculum"),
            "term": _times(term.closed_periods.all(), "term"),
        }

    @cached_property
    def curriculum_names(self) -> dict[int, str]:
        return {pk: name or code for pk, code, name in self.term.curricula.values_list("pk", "code", "name")}

    def seats_lacking(self, course: Course, rooms: list[int]) -> bool:
        seats = [self.rooms[pk].seats for pk in rooms if pk in self.rooms]
        return bool(seats) and sum(seats) < course.seats

    def features_lacking(self, course_id: int, room: int) -> set[str]:
        return self._needs.get(course_id, set()) - self.features.get(room, set())

    def is_listed(self, course_id: int, room: int) -> bool:
        """Tell whether the course's own list of rooms, and the room's being reserved, allow the room."""
        if listed := self._lists.get(course_id):
            return room in listed
        return not (room in self.rooms and self.rooms[room].reserved) or course_id in self._needs

    @cached_property
    def features(self) -> dict[int, set[str]]:
        return _sets(m.RoomFeature.objects.filter(room__term=self.term).values_list("room", "name"))

    @cached_property
    def _needs(self) -> dict[int, set[str]]:
        return _sets(m.CourseFeature.objects.filter(course__term=self.term).values_list("course", "name"))

    @cached_property
    def _lists(self) -> dict[int, set[int]]:
        return _sets(m.CourseRoom.objects.filter(course__term=self.term).values_list("course", "room"))


def _sets(pairs: Any) -> dict[int, set[Any]]:
    found = defaultdict(set)
    for key, value in pairs:
        found[key].add(value)
    return dict(found)


def _times(rows: QuerySet[Any], owner: str) -> Times:
    found = defaultdict(list)
    for pk, day, start, end in rows.values_list(owner, "period__day__name", "period__slot__start", "period__slot__end"):
        found[pk, day].append((start, end))
    return dict(found)
