"""A term's published versions, who may see them, and who was told."""

import secrets
import uuid
from datetime import date
from functools import cached_property
from typing import Any, ClassVar

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from optimizer import Problem, Session
from optimizer.timetable import Sessions
from planning.publishing import file_cache
from planning.runs.grids import OWNER_KINDS
from planning.terms.models import Lecturer, Term
from timetable_site.mail.models import Mail

NOTE_LENGTH = 500
CONTENT = ("problem_data", "entry_ids", "sessions_data")
"""A version's large fields, which lists do without."""


def new_secret() -> str:
    return secrets.token_hex(32)


class Publication(models.Model):
    """What all versions of a term share. It is made with the first."""

    term = models.OneToOneField(Term, models.CASCADE, primary_key=True, related_name="publication")
    public = models.BooleanField(default=False)  # whether any kind of week is public
    withheld = models.JSONField(default=list, blank=True)  # the kinds of week that stay private all the same
    namespace = models.UUIDField(default=uuid.uuid4)  # of the calendars' UIDs
    secret = models.CharField(max_length=64, default=new_secret)  # goes into the keys of private calendar links
    key_changes = models.JSONField(default=dict, blank=True)  # calendar: how often its key alone was replaced

    class Meta:
        verbose_name_plural = _("settings for publishing")

    def __str__(self) -> str:
        return str(self.term)

    @property
    def public_kinds(self) -> tuple[str, ...]:
        """Those of "curriculum", "lecturer" and "room" whose weeks anybody may see."""
        return tuple(kind for kind in OWNER_KINDS if kind not in self.withheld) if self.public else ()


class EarlierKey(models.Model):
    """The digest of a calendar key from release 0.1.0. It counts until the calendar's key is replaced."""

    digest = models.CharField(max_length=64, primary_key=True)
    publication = models.ForeignKey(Publication, models.CASCADE, related_name="earlier_keys")

    def __str__(self) -> str:
        return self.digest


class VersionManager(models.Manager["Version"]):
    def standing(self) -> models.QuerySet["Version"]:
        """Return those that are not withdrawn. The one that applies last comes first."""
        return self.filter(withdrawn_at=None).order_by(models.F("valid_from").desc(nulls_last=True), "-number")

    def on(self, day: date) -> models.QuerySet["Version"]:
        """Return those that have begun to apply by this day. The first is the one in force then."""
        return self.standing().exclude(valid_from__gt=day)


class Version(models.Model):
    """A published timetable. Create it with `versions.publish`.

    It applies from `valid_from` until a version with a later date takes over. Of two with the same date, the one with
    the higher number applies. `versions.current_version` returns the one that stands for the term.
    """

    term = models.ForeignKey(Term, models.CASCADE, related_name="versions")
    number = models.PositiveIntegerField()
    note = models.CharField(max_length=NOTE_LENGTH, blank=True)
    restores = models.PositiveIntegerField(null=True, blank=True)  # the number of the version it went back to
    valid_from = models.DateField(null=True, blank=True)  # empty if it applies from the beginning of the term
    withdrawn_at = models.DateTimeField(null=True, blank=True)
    published_at = models.DateTimeField(auto_now_add=True)
    published_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")
    term_revision = models.PositiveIntegerField()
    problem_data = models.JSONField()  # an instance file with only what is shown: no wishes, nobody's absences
    entry_ids = models.JSONField()  # kind: code: primary key, by which an entry is known again after a renaming
    sessions_data = models.JSONField()  # [course, period, room, serial, changed_in] for each session: see `Meeting`
    stamp = models.UUIDField(null=True, blank=True)  # new with each alteration, to outdate all that was built before

    objects: ClassVar[VersionManager] = VersionManager()

    class Meta:
        verbose_name_plural = _("published versions")
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["term", "number"], name="version_number_in_term")]

    def __str__(self) -> str:
        return gettext("Version %(number)s") % {"number": self.number}

    def save(self, **options: Any) -> None:
        """Only the erasure of a person saves a version again. Nothing built before that may stay on the disk."""
        if not self._state.adding:
            self.stamp = uuid.uuid4()
            if options.get("update_fields"):
                options["update_fields"] = [*options["update_fields"], "stamp"]
            file_cache.clear_on_commit()
        super().save(**options)

    def get_absolute_url(self) -> str:
        return reverse("publishing:version", args=[self.term.code, self.number])

    @cached_property
    def problem(self) -> Problem:
        """The frozen part of the term. It is enough to show the timetable, but not to score it."""
        return Problem.model_validate(self.problem_data)

    @cached_property
    def sessions(self) -> Sessions:
        return tuple(Session(*row[:3]) for row in self.sessions_data)

    @cached_property
    def session_numbers(self) -> list[int]:
        """The number of each session within its course, counted from 1."""
        return [serial + 1 for _, _, _, serial, _ in self.sessions_data]


class Notice(models.Model):
    """A lecturer who was to be told of a version. There is no mail for one without an address."""

    version = models.ForeignKey(Version, models.CASCADE, related_name="notices")
    lecturer = models.ForeignKey(Lecturer, models.CASCADE, related_name="notices")
    mail = models.ForeignKey(Mail, models.SET_NULL, null=True, blank=True, related_name="+")

    class Meta:
        verbose_name_plural = _("notices of published versions")
        constraints = [models.UniqueConstraint(fields=["version", "lecturer"], name="one_notice_per_version")]

    def __str__(self) -> str:
        return f"{self.version}: {self.lecturer}"
