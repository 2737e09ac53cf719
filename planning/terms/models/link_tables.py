"""The lists that belong to an entry, and the rules between two entries."""

from django.db import models
from django.db.models import F, Q

from optimizer import limits
from planning.terms.models.base import Item, check, unique
from planning.terms.models.entries import Course, Curriculum, Lecturer, PeriodGroup, Room
from planning.terms.models.term import Period, Term


class RoomFeature(Item):
    room = models.ForeignKey(Room, models.CASCADE, related_name="features")
    name = models.CharField(max_length=limits.ID_LENGTH)

    class Meta(Item.Meta):
        constraints = [unique("room", "name")]


class RoomBooking(Item):
    room = models.ForeignKey(Room, models.CASCADE, related_name="bookings")
    period = models.ForeignKey(Period, models.CASCADE, related_name="bookings")

    class Meta(Item.Meta):
        constraints = [unique("room", "period")]


class RoomConflict(Item):
    term = models.ForeignKey(Term, models.CASCADE, related_name="room_conflicts")
    first = models.ForeignKey(Room, models.CASCADE, related_name="conflicts_as_first")
    second = models.ForeignKey(Room, models.CASCADE, related_name="conflicts_as_second")

    class Meta(Item.Meta):
        constraints = [unique("first", "second"), check("two_rooms", ~Q(first=F("second")))]


class LecturerAbsence(Item):
    lecturer = models.ForeignKey(Lecturer, models.CASCADE, related_name="absences")
    period = models.ForeignKey(Period, models.CASCADE, related_name="absences")

    class Meta(Item.Meta):
        constraints = [unique("lecturer", "period")]


class CourseLecturer(Item):
    course = models.ForeignKey(Course, models.CASCADE, related_name="teaching")
    lecturer = models.ForeignKey(Lecturer, models.CASCADE, related_name="teaching")

    class Meta(Item.Meta):
        constraints = [unique("course", "lecturer")]


class CourseFeature(Item):
    course = models.ForeignKey(Course, models.CASCADE, related_name="features")
    name = models.CharField(max_length=limits.ID_LENGTH)

    class Meta(Item.Meta):
        constraints = [unique("course", "name")]


class CourseRoom(Item):
    course = models.ForeignKey(Course, models.CASCADE, related_name="allowed_rooms")
    room = models.ForeignKey(Room, models.CASCADE, related_name="allowed_for")

    class Meta(Item.Meta):
        constraints = [unique("course", "room")]


class CoursePeriod(Item):
    course = models.ForeignKey(Course, models.CASCADE, related_name="periods")
    period = models.ForeignKey(Period, models.CASCADE, related_name="course_periods")
    role = models.CharField(max_length=11)

    class Meta(Item.Meta):
        constraints = [
            unique("course", "role", "period"),
            check("role_known", Q(role__in=["preferred", "fixed", "previous", "unavailable"])),
        ]


class CoursePair(Item):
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


class CurriculumCourse(Item):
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


class GroupPeriod(Item):
    group = models.ForeignKey(PeriodGroup, models.CASCADE, related_name="periods")
    period = models.ForeignKey(Period, models.CASCADE, related_name="groups")

    class Meta(Item.Meta):
        constraints = [unique("group", "period")]
