"""Who changed which value, from what to what."""

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from optimizer import limits
from planning.terms.models.term import Term


class Change(models.Model):
    """What one save did to one entry, or to the term's own values. A preview is a list of unsaved ones."""

    class Action(models.TextChoices):
        ADD = "add", _("Added")
        CHANGE = "change", _("Changed")
        REMOVE = "remove", _("Removed")

    term = models.ForeignKey(Term, models.CASCADE, related_name="changes")
    revision = models.PositiveIntegerField()
    at = models.DateTimeField(default=timezone.now)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")
    source = models.CharField(max_length=limits.NAME_LENGTH, blank=True)  # such as an imported file's name
    action = models.CharField(max_length=6, choices=Action)
    kind = models.CharField(max_length=12)
    code = models.CharField(max_length=limits.ID_LENGTH, blank=True)
    # Not a foreign key: the history outlives the entry.
    entry_id = models.PositiveBigIntegerField(null=True, blank=True)
    version = models.PositiveIntegerField(default=0)  # the entry's, after the change
    values = models.JSONField(default=dict)  # field: [old, new]

    why = ""
    """A preview says here why an entry goes that the user did not ask to remove. It is not stored."""

    class Meta:
        ordering = ["-revision", "id"]
        indexes = [models.Index(fields=["term", "-revision"]), models.Index(fields=["kind", "entry_id"])]

    def __str__(self) -> str:
        return f"{self.action} {self.kind} {self.code}"
