"""What happens on single dates: changes to meetings, events, absences and closures, and the record of it all.

Like a version, these rows hold their own copy of each room and lecturer that they name, as a list of `Ref` values.
Renaming or deleting an entry later therefore does not alter the past.
"""

import uuid

from django.conf import settings
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from optimizer import limits
from planning.publishing.models.versions import NOTE_LENGTH, Version
from planning.terms.models import Lecturer, Room, Term
from planning.terms.models.base import check, unique
from timetable_site.mail.models import Mail


class DateChange(models.Model):
    """A change to one meeting of a weekly session. The API calls it an exception.

    It *lapses* while no such meeting is held on `date` at `start`, as after a new version has moved the session.
    """

    term = models.ForeignKey(Term, models.CASCADE, related_name="date_changes")
    course_id = models.PositiveBigIntegerField()  # This is no foreign key, because a version outlives its courses.
    serial = models.PositiveIntegerField()
    date = models.DateField()
    start = models.CharField(max_length=5)
    cancelled = models.BooleanField(default=False)
    # The version that had to cancel this meeting, because it ran into something that was booked earlier.
    cancelled_by = models.ForeignKey(Version, models.SET_NULL, null=True, blank=True, related_name="+")
    new_date = models.DateField()
    new_start = models.CharField(max_length=5)
    new_end = models.CharField(max_length=5, blank=True)  # empty if it lasts as long as planned
    new_rooms = models.JSONField(null=True, blank=True)  # null if they stay as planned
    new_location = models.CharField(max_length=limits.NAME_LENGTH, blank=True)  # in place of a room
    new_lecturers = models.JSONField(null=True, blank=True)
    note = models.CharField(max_length=NOTE_LENGTH, blank=True)

    class Meta:
        verbose_name_plural = _("changes to single dates")
        ordering = ["date", "start", "id"]
        constraints = [unique("term", "date", "start", "course_id", "serial")]
        indexes = [models.Index(fields=["term", "new_date"], name="date_change_new_date")]

    def __str__(self) -> str:
        return f"{self.date} {self.start}"

    @property
    def is_needed(self) -> bool:
        """Whether it changes anything at all."""
        moved = (self.new_date, self.new_start) != (self.date, self.start)
        replaced = self.new_rooms is not None or self.new_lecturers is not None
        return any([moved, replaced, self.cancelled, self.new_end, self.note])


class Event(models.Model):
    """Something with dates of its own, such as a block seminar, an exam or a booking."""

    class Kind(models.TextChoices):
        SEMINAR = "seminar", _("Block seminar")
        EXAM = "exam", _("Exam")
        BOOKING = "booking", _("Booking")

    term = models.ForeignKey(Term, models.CASCADE, related_name="events")
    name = models.CharField(max_length=limits.NAME_LENGTH)
    kind = models.CharField(max_length=7, choices=Kind, default=Kind.BOOKING)
    note = models.CharField(max_length=NOTE_LENGTH, blank=True)
    confidential = models.BooleanField(default=False)  # Readers then see neither its name nor its note.
    course_id = models.PositiveBigIntegerField(null=True, blank=True)  # the course that it belongs to, if any
    lecturers = models.JSONField(default=list, blank=True)
    curricula = models.JSONField(default=list, blank=True)
    source = models.CharField(max_length=255, blank=True)  # by which an import knows it again
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")

    class Meta:
        verbose_name_plural = _("events")
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name


class EventDate(models.Model):
    event = models.ForeignKey(Event, models.CASCADE, related_name="dates")
    uid = models.UUIDField(default=uuid.uuid4)
    date = models.DateField(db_index=True)
    start = models.CharField(max_length=5)
    end = models.CharField(max_length=5)
    rooms = models.JSONField(default=list, blank=True)
    location = models.CharField(max_length=limits.NAME_LENGTH, blank=True)
    cancelled = models.BooleanField(default=False)

    class Meta:
        ordering = ["date", "start", "id"]
        constraints = [check("ends_after_start", Q(end__gt=F("start")))]

    def __str__(self) -> str:
        return f"{self.date} {self.start}–{self.end}"


class Unavailability(models.Model):
    """A lecturer's absence or a room's closure. It is never public, and changes no meeting by itself."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="unavailabilities")
    lecturer = models.ForeignKey(Lecturer, models.CASCADE, null=True, blank=True, related_name="dates_away")
    room = models.ForeignKey(Room, models.CASCADE, null=True, blank=True, related_name="closures")
    starts_on = models.DateField()
    ends_on = models.DateField()
    # It lasts from `start` on the first day until `end` on the last.
    start = models.CharField(max_length=5, default="00:00")
    end = models.CharField(max_length=5, default="24:00")
    reason = models.CharField(max_length=NOTE_LENGTH, blank=True)

    class Meta:
        verbose_name_plural = _("absences and closures")
        ordering = ["starts_on", "id"]
        constraints = [
            check("ends_after_start", Q(ends_on__gte=F("starts_on"))),
            check("has_one_subject", Q(lecturer=None, room__isnull=False) | Q(room=None, lecturer__isnull=False)),
        ]

    def __str__(self) -> str:
        return str(self.lecturer or self.room)


class Update(models.Model):
    """The record of one change on a date. Mails, the list of recent changes and calendars' revisions go by these."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="updates")
    at = models.DateTimeField(auto_now_add=True)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")
    key = models.CharField(max_length=64)  # the meeting's `key`
    before = models.JSONField(null=True, blank=True)  # a `Snapshot`; null for a new date of an event
    after = models.JSONField(null=True, blank=True)  # null for one that was deleted

    class Meta:
        verbose_name_plural = _("recent changes")
        ordering = ["id"]

    def __str__(self) -> str:
        return self.key


class UpdateMail(models.Model):
    """A lecturer's latest mail about single dates. Until it is sent, further changes are added to it."""

    lecturer = models.OneToOneField(Lecturer, models.CASCADE, primary_key=True, related_name="+")
    mail = models.ForeignKey(Mail, models.CASCADE, related_name="+")
    update_ids = models.JSONField()

    class Meta:
        verbose_name_plural = _("notices of changed dates")

    def __str__(self) -> str:
        return str(self.mail)
