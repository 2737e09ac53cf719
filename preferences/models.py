"""A term's round of asking lecturers, with their answers, their requests about dates, and its anonymous surveys."""

import secrets
from datetime import datetime, time, timedelta
from zoneinfo import ZoneInfo

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from optimizer import limits
from planning.publishing.dated.meeting import day_text
from planning.publishing.dated.obstacles import dates_text
from planning.publishing.models import NOTE_LENGTH, Unavailability
from planning.runs.models import Run
from planning.terms.models import Course, Lecturer, Room, Term
from preferences.link_tokens import token_of
from timetable_site.mail.models import Mail

LINK_LIFE = timedelta(days=180)
"""How long a link outlives the deadline and the end of teaching, so that it can still show the timetable."""


def new_token() -> str:
    """Return the seed of a new link. It is hexadecimal, because mail programs cut a trailing hyphen off a link."""
    return secrets.token_hex(16)


class Round(models.Model):
    term = models.OneToOneField(Term, models.CASCADE, related_name="round")
    deadline = models.DateTimeField()
    message = models.TextField(blank=True)
    asks_daily_limit = models.BooleanField(default=False)
    limit_types = models.JSONField(default=list, blank=True)  # the types of limit that lecturers may ask for
    contact = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")
    term_revision = models.PositiveIntegerField()  # when it was opened

    class Meta:
        verbose_name_plural = _("rounds of preferences")

    def __str__(self) -> str:
        return f"Round of {self.term}"

    @property
    def is_open(self) -> bool:
        return timezone.now() <= self.deadline


class Invitation(models.Model):
    """One lecturer's personal link, and their part in the round. Until the term has a round, it is only the link."""

    round = models.ForeignKey(Round, models.CASCADE, null=True, blank=True, related_name="invitations")
    lecturer = models.OneToOneField(Lecturer, models.CASCADE, related_name="invitation")
    link_seed = models.CharField(max_length=32, unique=True, null=True, blank=True, default=new_token)  # null: revoked
    email = models.EmailField(blank=True)  # whom the link is for: it dies if the lecturer's address changes
    mail = models.ForeignKey(Mail, models.SET_NULL, null=True, blank=True, related_name="+")  # the latest with the link
    invited_at = models.DateTimeField(null=True, blank=True)
    reminded_at = models.DateTimeField(null=True, blank=True)
    reopened_until = models.DateTimeField(null=True, blank=True)
    draft = models.JSONField(default=dict, blank=True)  # unsent changes, by the name of the question
    comment = models.TextField(blank=True)
    general_wish = models.JSONField(null=True, blank=True)  # preferred periods for all courses; null: never given
    submissions = models.PositiveIntegerField(default=0)
    submitted_at = models.DateTimeField(null=True, blank=True)
    entered_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")

    class Meta:
        verbose_name_plural = _("invitations to give preferences")

    def __str__(self) -> str:
        return f"Invitation of {self.lecturer}"

    @property
    def deadline(self) -> datetime | None:
        return max(self.round.deadline, self.reopened_until or self.round.deadline) if self.round else None

    @property
    def is_open(self) -> bool:
        return self.deadline is not None and timezone.now() <= self.deadline

    @property
    def link_expires_at(self) -> datetime | None:
        """In a term without dates, the latest publication stands for the end of teaching."""
        term = self.lecturer.term
        if term.ends_on:
            end: datetime | None = datetime.combine(term.ends_on, time(12), ZoneInfo(term.time_zone))
        else:
            end = term.versions.values_list("published_at", flat=True).first()
        latest = max(filter(None, (self.deadline, end)), default=None)
        return latest and latest + LINK_LIFE

    @property
    def token(self) -> str | None:
        return self.link_seed and token_of(self.link_seed)

    @property
    def link(self) -> str:
        """The personal link. It is empty if it was revoked, or was made for another address."""
        if not self.token or self.email != self.lecturer.email:
            return ""
        return settings.SITE_URL + reverse("preferences:link", args=[self.token])


class Answer(models.Model):
    """What a lecturer last submitted for one field of their own record or of a course's."""

    class State(models.TextChoices):
        NEW = "new", _("Received")
        APPLIED = "applied", _("Applied")
        WAITING = "waiting", _("Waiting for the planner")
        ACCEPTED = "accepted", _("Accepted")
        DECLINED = "declined", _("Declined")

    class Reason(models.TextChoices):
        RESTRICTS = "restricts", _("Affects others")
        EDITED = "edited", _("Differs from a planner’s edit")
        CONTRADICTS = "contradicts", _("The lecturers disagree")
        UNFIT = "unfit", _("No longer fits the term")

    invitation = models.ForeignKey(Invitation, models.CASCADE, related_name="answers")
    course = models.ForeignKey(Course, models.CASCADE, null=True, blank=True, related_name="answers")
    field = models.CharField(max_length=80)
    value = models.JSONField(null=True, blank=True)
    state = models.CharField(max_length=10, choices=State, default=State.NEW, db_index=True)
    reason = models.CharField(max_length=12, choices=Reason, blank=True)  # why it had to wait

    class Meta:
        verbose_name_plural = _("lecturers’ answers")
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["invitation", "course", "field"], name="one_answer_per_course_field"),
            models.UniqueConstraint(
                fields=["invitation", "field"], condition=models.Q(course=None), name="one_answer_per_own_field"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.field}: {self.value}"

    @property
    def entry(self) -> Course | Lecturer:
        return self.course or self.invitation.lecturer


class DateRequest(models.Model):
    """A lecturer's report of dates away, or their wish to cancel or move one meeting. Only planners and they see it."""

    class Kind(models.TextChoices):
        AWAY = "away", pgettext_lazy("request", "Away")
        CANCEL = "cancel", pgettext_lazy("request", "Cancel")
        MOVE = "move", pgettext_lazy("request", "Move")

    class State(models.TextChoices):
        WAITING = "waiting", _("Waiting for the planner")
        APPROVED = "approved", _("Approved")
        DECLINED = "declined", _("Declined")

    lecturer = models.ForeignKey(Lecturer, models.CASCADE, related_name="date_requests")
    kind = models.CharField(max_length=6, choices=Kind)
    # These are the time away, or the meeting's time when the lecturer asked.
    starts_on = models.DateField()
    ends_on = models.DateField()
    start = models.CharField(max_length=5, default="00:00")
    end = models.CharField(max_length=5, default="24:00")
    meeting_key = models.CharField(max_length=64, blank=True)
    course = models.ForeignKey(Course, models.SET_NULL, null=True, blank=True, related_name="+")
    title = models.CharField(max_length=limits.NAME_LENGTH, blank=True)  # the meeting's, which may be gone later
    new_date = models.DateField(null=True, blank=True)
    new_start = models.CharField(max_length=5, blank=True)
    new_room = models.ForeignKey(Room, models.SET_NULL, null=True, blank=True, related_name="+")  # null: it stays
    reason = models.CharField(max_length=NOTE_LENGTH, blank=True)  # never public
    note = models.CharField(max_length=NOTE_LENGTH, blank=True)  # for the students, once it is approved
    asked_at = models.DateTimeField(auto_now_add=True)
    state = models.CharField(max_length=8, choices=State, default=State.WAITING)
    reply = models.CharField(max_length=NOTE_LENGTH, blank=True)
    decided_at = models.DateTimeField(null=True, blank=True)
    decided_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")
    absence = models.ForeignKey(Unavailability, models.SET_NULL, null=True, blank=True, related_name="+")

    class Meta:
        verbose_name_plural = _("lecturers’ requests about dates")
        ordering = ["starts_on", "start", "id"]

    def __str__(self) -> str:
        return f"Request of {self.lecturer}"

    @property
    def is_waiting(self) -> bool:
        return self.state == self.State.WAITING

    @property
    def when(self) -> str:
        if self.kind != self.Kind.AWAY:
            return f"{day_text(self.starts_on)}, {self.start}–{self.end}"
        return dates_text(self.as_absence())

    @property
    def new_when(self) -> str:
        return f"{day_text(self.new_date)}, {self.new_start}" if self.new_date else ""

    def as_absence(self) -> Unavailability:
        """Return the absence that approving would store."""
        times = {name: getattr(self, name) for name in ("starts_on", "ends_on", "start", "end")}
        return Unavailability(lecturer_id=self.lecturer_id, **times)


class Survey(models.Model):
    class Audience(models.TextChoices):
        LECTURERS = "lecturers", _("Lecturers")
        STUDENTS = "students", _("Students")

    term = models.ForeignKey(Term, models.CASCADE, related_name="surveys")
    audience = models.CharField(max_length=10, choices=Audience)
    link_seed = models.CharField(max_length=32, unique=True, default=new_token)
    is_open = models.BooleanField(default=True)

    class Meta:
        verbose_name_plural = _("surveys")
        constraints = [models.UniqueConstraint(fields=["term", "audience"], name="one_survey_per_audience")]

    def __str__(self) -> str:
        return f"Survey of {self.audience} in {self.term}"

    @property
    def token(self) -> str:
        return token_of(self.link_seed)

    @property
    def link(self) -> str:
        return settings.SITE_URL + reverse("preferences:survey", args=[self.token])


class Response(models.Model):
    """One response to a survey. It is anonymous, so it records no person, no address and no time."""

    survey = models.ForeignKey(Survey, models.CASCADE, related_name="responses")
    ranking = models.JSONField()  # criteria, the most important first
    scores = models.JSONField()  # criterion: 0 to 10
    choices = models.JSONField(default=list)  # [more important, less important] for each pair decided
    periods = models.JSONField(default=dict)  # period: level of inconvenience

    class Meta:
        verbose_name_plural = _("survey responses")

    def __str__(self) -> str:
        return f"Response {self.pk}"


class Calibration(models.Model):
    """One of the runs from which a term's surveys take the criteria's typical sizes. It may be of another term."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="calibrations")
    run = models.ForeignKey(Run, models.CASCADE, related_name="+")

    class Meta:
        verbose_name_plural = _("calibrations")

    def __str__(self) -> str:
        return f"Calibration of {self.term}"
