"""The things in a term that have a code. Their lists, such as a course's periods, are in `link_tables`."""

from typing import ClassVar

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from optimizer import limits
from planning.terms.models.base import check, unique
from planning.terms.models.term import Term
from planning.terms.office_fields import NOTES_LENGTH
from timetable_site.accounts.models import Department, User


class Entry(models.Model):
    KIND: ClassVar[str]

    term = models.ForeignKey(Term, models.CASCADE, related_name="%(class)ss")
    code = models.CharField(max_length=limits.ID_LENGTH)
    position = models.PositiveIntegerField()
    version = models.PositiveIntegerField(default=1)

    class Meta:
        abstract = True
        ordering = ["position"]
        constraints = [unique("term", "code"), check("has_code", ~Q(code=""))]

    def __str__(self) -> str:
        return self.code

    def get_absolute_url(self) -> str:
        return reverse(f"terms:{self.KIND}", args=[self.term.code, self.pk])


class NamedEntry(Entry):
    name = models.CharField(max_length=limits.NAME_LENGTH, blank=True)

    class Meta(Entry.Meta):
        abstract = True

    def __str__(self) -> str:
        return self.name or self.code


class NotedEntry(NamedEntry):
    notes = models.CharField(max_length=NOTES_LENGTH, blank=True)

    class Meta(Entry.Meta):
        abstract = True


class OwnedEntry(NotedEntry):
    """An entry that can belong to a department."""

    department = models.ForeignKey(Department, models.PROTECT, null=True, blank=True, related_name="%(class)s_set")

    class Meta(Entry.Meta):
        abstract = True


class Room(OwnedEntry):
    KIND = "room"

    seats = models.PositiveIntegerField()
    penalty = models.FloatField(default=0)
    daily_setup = models.BooleanField(default=False)
    site = models.CharField(max_length=limits.ID_LENGTH, blank=True)
    reserved = models.BooleanField(default=False)

    class Meta(Entry.Meta):
        constraints = [*Entry.Meta.constraints, check("penalty_not_negative", Q(penalty__gte=0))]


class LecturerManager(models.Manager["Lecturer"]):
    def of_user(self, user: User) -> models.QuerySet["Lecturer"]:
        """This person's entries, in all terms."""
        return self.filter(email=user.email)


class Lecturer(OwnedEntry):
    KIND = "lecturer"

    class WithinDay(models.TextChoices):
        CONSECUTIVE = "consecutive", _("Back to back")
        BREAKS = "breaks", _("With breaks")

    class AcrossWeek(models.TextChoices):
        CONSECUTIVE = "consecutive", _("On consecutive days")
        SPREAD = "spread", _("Spread over the week")

    email = models.EmailField(blank=True, db_index=True)
    unconfirmed = models.BooleanField(default=False)
    within_day = models.CharField(max_length=11, choices=WithinDay, blank=True)
    across_week = models.CharField(max_length=11, choices=AcrossWeek, blank=True)
    teaching_days = models.PositiveSmallIntegerField(null=True, blank=True)
    max_per_day = models.PositiveIntegerField(null=True, blank=True)

    objects: ClassVar[LecturerManager] = LecturerManager()

    class Meta(Entry.Meta):
        constraints = [
            *Entry.Meta.constraints,
            check("within_day_known", Q(within_day__in=["", "consecutive", "breaks"])),
            check("across_week_known", Q(across_week__in=["", "consecutive", "spread"])),
            check("teaching_days_in_week", Q(teaching_days__range=(1, limits.DAYS))),
        ]

    @property
    def user(self) -> User | None:
        """The account with this e-mail address. Linking by address holds whichever of the two is made first."""
        return User.objects.filter(email=self.email).first()


class Module(NotedEntry):
    KIND = "module"


class Course(OwnedEntry):
    KIND = "course"

    class Kind(models.TextChoices):
        LECTURE = "lecture", _("Lecture")
        EXERCISE = "exercise", _("Exercise class")
        TUTORIAL = "tutorial", _("Tutorial")

    class Weeks(models.TextChoices):
        A = "A", _("A weeks")
        B = "B", _("B weeks")

    module = models.ForeignKey(Module, models.SET_NULL, null=True, blank=True, related_name="courses")
    kind = models.CharField(max_length=8, choices=Kind, default=Kind.LECTURE)
    seats = models.PositiveIntegerField()
    sessions = models.PositiveSmallIntegerField(default=1)
    length = models.PositiveSmallIntegerField(default=1)
    weeks = models.JSONField(null=True, blank=True)
    min_days = models.PositiveIntegerField(default=0)
    followed_by = models.ForeignKey("self", models.SET_NULL, null=True, blank=True, related_name="follows")
    group = models.CharField(max_length=limits.ID_LENGTH, blank=True)
    label = models.CharField(max_length=limits.ID_LENGTH, blank=True)
    no_room = models.BooleanField(default=False)
    location = models.CharField(max_length=limits.NAME_LENGTH, blank=True)
    minutes = models.PositiveSmallIntegerField(null=True, blank=True)
    continuity = models.BooleanField(default=True)
    lecturers = models.ManyToManyField(Lecturer, through="CourseLecturer", related_name="courses")

    class Meta(Entry.Meta):
        constraints = [
            *Entry.Meta.constraints,
            check("kind_known", Q(kind__in=["lecture", "exercise", "tutorial"])),
            check("takes_time", Q(sessions__gte=1, length__gte=1)),
        ]


class Curriculum(OwnedEntry):
    KIND = "curriculum"

    term = models.ForeignKey(Term, models.CASCADE, related_name="curricula")
    max_per_day = models.PositiveIntegerField(null=True, blank=True)
    size = models.PositiveIntegerField(null=True, blank=True)
    courses = models.ManyToManyField(Course, through="CurriculumCourse", related_name="curricula")

    def groups(self) -> models.QuerySet["Curriculum"]:
        """Return the curricula that are directly part of this one."""
        return Curriculum.objects.filter(wholes__whole=self)


class PeriodGroup(Entry):
    """Its code is what an instance file calls its name."""

    KIND = "period_group"

    term = models.ForeignKey(Term, models.CASCADE, related_name="period_groups")
    max = models.PositiveIntegerField()


class Rule(NamedEntry):
    """Rules of all types share this table. `storage.rules` divides a rule between it and `RuleLink`."""

    KIND = "rule"

    type = models.CharField(max_length=limits.ID_LENGTH)
    weight = models.FloatField(null=True, blank=True)
    parameters = models.JSONField(default=dict, blank=True)

    class Meta(Entry.Meta):
        constraints = [*Entry.Meta.constraints, check("weight_not_negative", Q(weight__gte=0))]
