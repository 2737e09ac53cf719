from datetime import datetime, timedelta

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from timetable_site.encrypted_text import EncryptedTextField


def expiry() -> datetime:
    """Return the time after which a mail that is queued now is given up at its next failure."""
    return timezone.now() + timedelta(days=3)


class Mail(models.Model):
    """One message to one person."""

    class State(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        SENT = "sent", _("Sent")
        FAILED = "failed", _("Failed")

    to = models.EmailField(db_index=True)
    subject = models.TextField()
    # A body may hold a personal link, so no page shows it, and it is emptied once sent.
    body = EncryptedTextField()
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    attempts = models.PositiveSmallIntegerField(default=0)
    error = models.TextField(blank=True)
    created_at = models.DateTimeField(default=timezone.now)
    due_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField(default=expiry)
    sent_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["state", "due_at"], name="mail_due")]

    def __str__(self) -> str:
        return f"{self.to}: {self.subject}"


class Queue(models.Model):
    """When the mail server may next be contacted. All workers share the one row."""

    due_at = models.DateTimeField(default=timezone.now)  # in the future during a pause, or while a worker is sending
    faults = models.PositiveIntegerField(default=0)  # of the server, since it last took or refused a message
    error = models.TextField(blank=True)  # the reason for the pause; empty if there is none

    def __str__(self) -> str:
        return self.error or "Not paused"
