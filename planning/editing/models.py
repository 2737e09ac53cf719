"""A draft, the steps that it has gone through, and the runs that were started from it."""

from functools import cached_property

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from optimizer import limits
from planning.editing.state import State, state_of
from planning.runs.models import Run, Timetable
from planning.runs.names import draft_name
from planning.terms.models import Term


class Draft(models.Model):
    """A timetable that is being adjusted. Make and change one with the functions in `drafting` and `moving`."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="drafts")
    number = models.PositiveIntegerField()
    name = models.CharField(_("Name"), max_length=limits.NAME_LENGTH, blank=True)
    origin = models.ForeignKey(Timetable, models.SET_NULL, null=True, blank=True, related_name="drafts")
    position = models.PositiveIntegerField(default=0)  # the number of the step that holds now
    version = models.PositiveIntegerField(default=0)  # rises with every step, undo and redo
    changed_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")
    changed_at = models.DateTimeField(auto_now=True)

    class Meta:
        verbose_name = _("draft")
        verbose_name_plural = _("drafts")
        ordering = ["-id"]
        constraints = [models.UniqueConstraint(fields=["term", "number"], name="draft_number_in_term")]

    def __str__(self) -> str:
        return draft_name(self.name) or gettext("Draft %(number)s") % {"number": self.number}

    def get_absolute_url(self) -> str:
        return reverse("editing:draft", args=[self.term.code, self.number])

    @cached_property
    def state(self) -> State:
        """The draft's sessions and pins, set against the term as it is now."""
        return self.steps.get(number=self.position).state


class Step(models.Model):
    """The whole timetable after one action. Steps past the draft's position have been undone."""

    class Action(models.TextChoices):
        START = "start"
        MOVE = "move"
        PIN = "pin"
        TAKE = "take"

    draft = models.ForeignKey(Draft, models.CASCADE, related_name="steps")
    number = models.PositiveIntegerField()
    action = models.CharField(max_length=10, choices=Action)
    details = models.JSONField(default=list, blank=True)  # what `wording.step_text` needs
    rows = models.JSONField()  # [course, period, room, pin] for each session; the pin is "", "period", "room" or "both"
    term_revision = models.PositiveIntegerField()  # whose codes the rows use
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")
    at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["draft", "number"], name="step_number_in_draft")]

    def __str__(self) -> str:
        return f"Step {self.number} of draft {self.draft_id}"

    @cached_property
    def state(self) -> State:
        return state_of(self.draft.term, self.rows, self.term_revision)


class DraftRun(models.Model):
    """A re-optimisation or a repair, whose timetables can be taken back into the draft."""

    run = models.OneToOneField(Run, models.CASCADE, primary_key=True, related_name="of_draft")
    draft = models.ForeignKey(Draft, models.CASCADE, related_name="runs")
    version = models.PositiveIntegerField()  # the draft's, when the run was started

    def __str__(self) -> str:
        return f"Run {self.run_id} of draft {self.draft_id}"
