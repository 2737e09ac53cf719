"""The lists that belong to an entry, and the rules between two entries."""

from typing import Any

from django.db import models
from django.db.models import F, Q

from optimizer import limits
from planning.terms.models.base import Item, check, unique
from planning.terms.models.entries import Course, Curriculum, Lecturer, Module, PeriodGroup, Room, Rule
from planning.terms.models.term import Period, Slot, Term


class RoomFeature(Item):
    HOLDS = ("features",)

    room = models.ForeignKey(Room, models.CASCADE, related_name="features")
    name = models.CharField(max_length=limits.ID_LENGTH)

    class Meta(Item.Meta):
        constraints = [unique("room", "name")]


class RoomBooking(Item):
    HOLDS = ("unavailable",)

    room = models.ForeignKey(Room, models.CASCADE, related_name="bookings")
    period = models.ForeignKey(Period, models.CASCADE, related_name="bookings")

    class Meta(Item.Meta):
        constraints = [unique("room", "period")]


class RoomConflict(Item):
    HOLDS = ("room_conflicts",)

    term = models.ForeignKey(Term, models.CASCADE, related_name="room_conflicts")
    first = models.ForeignKey(Room, models.CASCADE, related_name="conflicts_as_first")
    second = models.ForeignKey(Room, models.CASCADE, related_name="conflicts_as_second")

    class Meta(Item.Meta):
        constraints = [unique("first", "second"), check("two_rooms", ~Q(first=F("second")))]


class LecturerAbsence(Item):
    HOLDS = ("unavailable",)

    lecturer = models.ForeignKey(Lecturer, models.CASCADE, related_name="absences")
    period = models.ForeignKey(Period, models.CASCADE, related_name="absences")

    class Meta(Item.Meta):
        constraints = [unique("lecturer", "period")]


class CourseLecturer(Item):
    HOLDS = ("lecturers",)

    course = models.ForeignKey(Course, models.CASCADE, related_name="teaching")
    lecturer = models.ForeignKey(Lecturer, models.CASCADE, related_name="teaching")

    class Meta(Item.Meta):
        constraints = [unique("course", "lecturer")]


class CourseFeature(Item):
    HOLDS = ("features",)

    course = models.ForeignKey(Course, models.CASCADE, related_name="features")
    name = models.CharField(max_length=limits.ID_LENGTH)

    class Meta(Item.Meta):
        constraints = [unique("course", "name")]


class CourseTag(Item):
    HOLDS = ("tags",)

    course = models.ForeignKey(Course, models.CASCADE, related_name="tags")
    name = models.CharField(max_length=limits.ID_LENGTH)

    class Meta(Item.Meta):
        constraints = [unique("course", "name")]


class CourseRoom(Item):
    HOLDS = ("rooms",)

    course = models.ForeignKey(Course, models.CASCADE, related_name="allowed_rooms")
    room = models.ForeignKey(Room, models.CASCADE, related_name="allowed_for")

    class Meta(Item.Meta):
        constraints = [unique("course", "room")]


class CoursePreviousRoom(Item):
    HOLDS = ("previous_rooms",)

    course = models.ForeignKey(Course, models.CASCADE, related_name="previous_rooms")
    room = models.ForeignKey(Room, models.CASCADE, related_name="previously_for")

    class Meta(Item.Meta):
        constraints = [unique("course", "room")]


class CoursePeriod(Item):
    HOLDS = ("preferred", "fixed", "previous", "unavailable")

    course = models.ForeignKey(Course, models.CASCADE, related_name="periods")
    period = models.ForeignKey(Period, models.CASCADE, related_name="course_periods")
    role = models.CharField(max_length=11)

    class Meta(Item.Meta):
        constraints = [
            unique("course", "role", "period"),
            check("role_known", Q(role__in=["preferred", "fixed", "previous", "unavailable"])),
        ]

    @classmethod
    def where(cls, field: str) -> dict[str, Any]:
        return {"role": field}


class CoursePair(Item):
    HOLDS = ("order", "different_days", "prefer_different_days")

    term = models.ForeignKey(Term, models.CASCADE, related_name="course_pairs")
    rule = models.CharField(max_length=21)
    first = models.ForeignKey(Course, models.CASCADE, related_name="pairs_as_first")
    second = models.ForeignKey(Course, models.CASCADE, related_name="pairs_as_second")

    class Meta(Item.Meta):
        constraints = [
            unique("rule", "first", "second"),
            check("two_courses", ~Q(first=F("second"))),
            check("rule_known", Q(rule__in=["order", "different_days", "prefer_different_days"])),
        ]

    @classmethod
    def where(cls, field: str) -> dict[str, Any]:
        return {"rule": field}


class CurriculumCourse(Item):
    HOLDS = ("mandatory", "elective")

    curriculum = models.ForeignKey(Curriculum, models.CASCADE, related_name="members")
    course = models.ForeignKey(Course, models.CASCADE, related_name="memberships")
    mandatory = models.BooleanField()
    weight = models.PositiveIntegerField(null=True, blank=True)

    class Meta(Item.Meta):
        constraints = [
            unique("curriculum", "course"),
            check(
                "electives_weighted",
                Q(mandatory=True, weight__isnull=True) | Q(mandatory=False, weight__isnull=False, weight__gte=1),
            ),
        ]

    @classmethod
    def where(cls, field: str) -> dict[str, Any]:
        return {"mandatory": field == "mandatory"}


class CurriculumWhole(Item):
    HOLDS = ("part_of",)

    curriculum = models.ForeignKey(Curriculum, models.CASCADE, related_name="wholes")
    whole = models.ForeignKey(Curriculum, models.CASCADE, related_name="parts")

    class Meta(Item.Meta):
        constraints = [unique("curriculum", "whole")]


class CurriculumAbsence(Item):
    HOLDS = ("unavailable",)

    curriculum = models.ForeignKey(Curriculum, models.CASCADE, related_name="absences")
    period = models.ForeignKey(Period, models.CASCADE, related_name="curriculum_absences")

    class Meta(Item.Meta):
        constraints = [unique("curriculum", "period")]


class GroupPeriod(Item):
    HOLDS = ("periods",)

    group = models.ForeignKey(PeriodGroup, models.CASCADE, related_name="periods")
    period = models.ForeignKey(Period, models.CASCADE, related_name="groups")

    class Meta(Item.Meta):
        constraints = [unique("group", "period")]


class RuleLink(Item):
    """One entry, period or slot that a rule names. Each row fills just one of the columns that refer to these."""

    HOLDS = ("links",)

    rule = models.ForeignKey(Rule, models.CASCADE, related_name="links")
    role = models.CharField(max_length=limits.ID_LENGTH)  # the name of the rule's field
    lecturer = models.ForeignKey(Lecturer, models.CASCADE, null=True, blank=True, related_name="rule_links")
    curriculum = models.ForeignKey(Curriculum, models.CASCADE, null=True, blank=True, related_name="rule_links")
    course = models.ForeignKey(Course, models.CASCADE, null=True, blank=True, related_name="rule_links")
    module = models.ForeignKey(Module, models.CASCADE, null=True, blank=True, related_name="rule_links")
    room = models.ForeignKey(Room, models.CASCADE, null=True, blank=True, related_name="rule_links")
    period = models.ForeignKey(Period, models.CASCADE, null=True, blank=True, related_name="rule_links")
    slot = models.ForeignKey(Slot, models.CASCADE, null=True, blank=True, related_name="rule_links")
    value = models.JSONField(null=True, blank=True)  # if the field is a mapping, what it has for this key
