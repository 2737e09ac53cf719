"""A run, its frozen input, the parts that workers claim, and what they find."""

import math
from collections import Counter
from datetime import timedelta
from functools import cached_property
from typing import Any, get_args

from django.conf import settings as site_settings
from django.db import models
from django.db.models.functions import Now
from django.db.models.signals import pre_delete
from django.dispatch import receiver
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from optimizer import Problem, Session, Settings, limits, score
from optimizer.errors import Finding
from optimizer.fronts import TOLERANCE
from optimizer.scoring import Score
from optimizer.settings import Engine
from optimizer.timetable import Sessions
from planning.runs.names import readable
from planning.terms.models import Term

SILENCE = timedelta(seconds=30)
"""A worker that has not been heard of for this long counts as gone. The database's clock decides."""


class Run(models.Model):
    """One request to the optimizer, and its state. Create it with `starting.start_run`."""

    class Kind(models.TextChoices):
        OPTIMISE = "optimise", _("Optimisation")
        POLISH = "polish", _("Polish")
        MORE_OPTIONS = "more_options", _("More options")
        AROUND_PINS = "around_pins", _("Around pins")
        REPAIR = "repair", _("Repair")
        ONE_WEEK = "one_week", _("One week improved")
        CALIBRATION = "calibration", _("Calibration")

    class State(models.TextChoices):
        QUEUED = "queued", _("Waiting")
        RUNNING = "running", _("Running")
        FINISHED = "finished", _("Finished")
        FAILED = "failed", _("Failed")
        CANCELLED = "cancelled", _("Cancelled")

    class Failure(models.TextChoices):
        IMPOSSIBLE = "impossible", _("No timetable is possible")
        BOUNDS_TOO_TIGHT = "bounds_too_tight", _("The limit on changes is too low")
        NOTHING_FOUND = "nothing_found", _("Nothing was found in time")
        ENGINE_UNAVAILABLE = "engine_unavailable", _("This engine cannot be used")
        BAD_INPUT = "bad_input", _("The input cannot be used")
        WORKER_LOST = "worker_lost", _("The worker was lost")
        CRASHED = "crashed", _("Something went wrong")

    ACTIVE = (State.QUEUED, State.RUNNING)

    term = models.ForeignKey(Term, models.CASCADE, related_name="runs")
    number = models.PositiveIntegerField()
    kind = models.CharField(max_length=20, choices=Kind, default=Kind.OPTIMISE)
    label = models.CharField(max_length=limits.NAME_LENGTH, blank=True)
    origin = models.ForeignKey("Timetable", models.SET_NULL, null=True, blank=True, related_name="follow_ups")
    started_by = models.ForeignKey(
        site_settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    term_revision = models.PositiveIntegerField()
    settings_data = models.JSONField()
    kept_clear_of = models.JSONField(default=list, blank=True)  # the names of other terms: see `keeping_clear`
    fingerprint = models.CharField(max_length=64)  # of the whole request, to recognise a repeated one
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED)
    cancel_requested = models.BooleanField(default=False)
    failure = models.CharField(max_length=20, choices=Failure, blank=True)
    findings_data = models.JSONField(default=list, blank=True)
    updates = models.PositiveIntegerField(default=0)  # rises whenever results are stored
    created_at = models.DateTimeField(auto_now_add=True)
    started_at = models.DateTimeField(null=True, blank=True)
    ended_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        verbose_name = _("run")
        verbose_name_plural = _("runs")
        ordering = ["-id"]
        constraints = [models.UniqueConstraint(fields=["term", "number"], name="run_number_in_term")]

    def __str__(self) -> str:
        """Only an optimisation is called by its label. The label of another run says what it set out from."""
        if self.label and self.kind == self.Kind.OPTIMISE:
            return readable(self.label)
        return gettext("Run %(number)s") % {"number": self.number}

    def get_absolute_url(self) -> str:
        return reverse("choosing:result", args=[self.term.code, self.number])

    @property
    def active(self) -> bool:
        return self.state in self.ACTIVE

    @property
    def root(self) -> "Run":
        """The run to which this one adds options, or the run itself if it is not such a search."""
        return self.origin.run.root if self.kind == Run.Kind.MORE_OPTIONS and self.origin else self

    @property
    def seconds(self) -> float:
        """The time from the first worker's start to the end of the run."""
        return (self.ended_at - self.started_at).total_seconds() if self.ended_at and self.started_at else 0

    @cached_property
    def problem(self) -> Problem:
        """The term as it was when the run was started."""
        return Problem.model_validate(self.snapshot.problem_data)

    @cached_property
    def settings(self) -> Settings:
        return Settings.model_validate(self.settings_data)

    @property
    def findings(self) -> list[Finding]:
        """Why the run failed: a headline, then the causes."""
        return [Finding.model_validate(finding) for finding in self.findings_data]


class Snapshot(models.Model):
    """A run's input. It has a table of its own because it is large, and lists and progress do not need it."""

    run = models.OneToOneField(Run, models.CASCADE, primary_key=True, related_name="snapshot")
    problem_data = models.JSONField()  # an instance file
    starts_data = models.JSONField(default=list, blank=True)  # timetables, each a list of [course, period, room]

    def __str__(self) -> str:
        return f"Input of run {self.pk}"


class Partial(models.Model):
    """As much of a timetable as a run could place, if it has found no whole one."""

    run = models.OneToOneField(Run, models.CASCADE, primary_key=True, related_name="partial")
    sessions_data = models.JSONField()  # [course, period, room] for each session
    hardest_data = models.JSONField()

    def __str__(self) -> str:
        return f"Partial timetable of run {self.pk}"

    @cached_property
    def sessions(self) -> Sessions:
        return tuple(Session(*session) for session in self.sessions_data)

    @property
    def hardest(self) -> list[Finding]:
        """The courses and rules that were in the way most often."""
        return [Finding.model_validate(finding) for finding in self.hardest_data]

    @cached_property
    def unplaced(self) -> list[str]:
        """The code of a course for each session that it lacks."""
        needed = Counter({course.id: course.sessions for course in self.run.problem.courses})
        return list((needed - Counter(session.course for session in self.sessions)).elements())


class PartQuerySet(models.QuerySet["Part"]):
    def waiting_for(self, worker: str) -> "PartQuerySet":
        """Return the waiting parts, except those whose engine this worker lacks and another one has."""
        own = Worker.objects.filter(name=worker).engines()
        elsewhere = [engine for engine in Worker.objects.alive().engines() if engine not in own]
        waiting = self.filter(state=Part.State.QUEUED)
        for engine in elsewhere:
            waiting = waiting.exclude(run__settings_data__engine=engine)
        return waiting


class Part(models.Model):
    """What one worker does at a time. A run begins as one part, which may hand its limits on changes to several."""

    class State(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"

    run = models.ForeignKey(Run, models.CASCADE, related_name="parts")
    bounds = models.JSONField(null=True, blank=True)  # null: all of the run's
    budget = models.FloatField()  # seconds
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED, db_index=True)
    claim = models.UUIDField(null=True, blank=True)  # only its holder may write
    worker = models.CharField(max_length=300, blank=True)
    losses = models.PositiveSmallIntegerField(default=0)  # how often its worker fell silent
    sent_at = models.DateTimeField(null=True, blank=True)  # when the queue last took a message about it
    heartbeat_at = models.DateTimeField(null=True, blank=True)
    stage = models.CharField(max_length=20, blank=True)
    fraction = models.FloatField(default=0)
    latest = models.JSONField(default=list, blank=True)  # [limit, [costs, ...]] for each front, not yet checked
    seconds = models.FloatField(default=0)  # spent on what has been stored
    summary = models.JSONField(null=True, blank=True)  # a result file without its timetables

    objects = PartQuerySet.as_manager()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Part {self.pk} of run {self.run_id}"

    @property
    def seconds_left(self) -> float:
        """The unspent part of the budget.

        It is never zero, because a part that resumes at its very end still has to report.
        """
        return max(self.budget - self.seconds, min(self.budget, 1.0))


class Timetable(models.Model):
    """A timetable that was valid for its run's problem when it was found. Its sessions never change.

    One that better ones have pushed off every front is removed after a while, unless it has a name.
    """

    run = models.ForeignKey(Run, models.CASCADE, related_name="timetables")
    number = models.PositiveIntegerField(null=True, blank=True)  # within the run: see `naming.number_timetables`
    name = models.CharField(max_length=limits.NAME_LENGTH, blank=True)
    digest = models.CharField(max_length=64)
    lecturers = models.FloatField()
    students = models.FloatField()
    perturbations = models.PositiveIntegerField()
    criteria = models.JSONField()
    sessions_data = models.JSONField()  # [course, period, room] for each session
    superseded_at = models.DateTimeField(null=True, blank=True, db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["run", "digest"], name="timetable_once_in_run")]

    def __str__(self) -> str:
        number = f"{self.run.number}.{self.number}" if self.number else self.pk
        return self.name or gettext("Timetable %(number)s") % {"number": number}

    def get_absolute_url(self) -> str:
        return reverse("runs:timetable", args=[self.run.term.code, self.run.number, self.pk])

    @cached_property
    def sessions(self) -> Sessions:
        return tuple(Session(*session) for session in self.sessions_data)

    @cached_property
    def score(self) -> Score:
        """Its rules and costs as they are judged today. The release that stored it may have judged otherwise."""
        return score(self.run.problem, self.sessions)

    @property
    def costs_are_outdated(self) -> bool:
        stored, today = (self.lecturers, self.students), (self.score.lecturers, self.score.students)
        return not all(math.isclose(a, b, abs_tol=TOLERANCE) for a, b in zip(stored, today, strict=True))


class Point(models.Model):
    """A timetable's place on the front of one limit on changes. It may have one on several."""

    class Role(models.TextChoices):
        LECTURERS_ANCHOR = "lecturers_anchor", _("Best for lecturers")
        STUDENTS_ANCHOR = "students_anchor", _("Best for students")
        BOTH_ANCHORS = "both_anchors", _("Best for both")
        COMPROMISE = "compromise", _("Compromise")
        WEIGHTED = "weighted", _("Best overall")

    run = models.ForeignKey(Run, models.CASCADE, related_name="points")
    timetable = models.ForeignKey(Timetable, models.CASCADE, related_name="points")
    bound = models.PositiveIntegerField(null=True, blank=True)  # null: no limit
    role = models.CharField(max_length=20, choices=Role)
    gap = models.FloatField(null=True, blank=True)  # 0: proven optimal; null: only the best found
    front_gap = models.FloatField(null=True, blank=True)  # see `optimizer.proofs.front_gap`

    class Meta:
        ordering = [models.F("bound").asc(nulls_last=True), "timetable__lecturers"]

    def __str__(self) -> str:
        return self.get_role_display()


class WorkerQuerySet(models.QuerySet["Worker"]):
    def alive(self) -> "WorkerQuerySet":
        return self.filter(seen_at__gt=Now() - SILENCE)

    def idle(self) -> "WorkerQuerySet":
        return self.alive().exclude(name__in=Part.objects.filter(state=Part.State.RUNNING).values("worker"))

    def engines(self) -> list[Engine]:
        """List the engines that any of these workers has. While none has reported its own, none is ruled out."""
        reported = {engine for engines in self.values_list("engines", flat=True) for engine in engines}
        return [engine for engine in get_args(Engine) if engine in reported or not reported]


class Worker(models.Model):
    name = models.CharField(max_length=300, primary_key=True)
    seen_at = models.DateTimeField()
    engines = models.JSONField(default=list, blank=True)  # those that start there; empty until it has checked

    objects = WorkerQuerySet.as_manager()

    def __str__(self) -> str:
        return self.name


@receiver(pre_delete, sender=Run)
def remove_latest_results(instance: Run, **_: Any) -> None:
    """Delete the results that a worker has stored since Django listed what to delete with the run.

    The lock keeps the worker from storing more.
    """
    if Run.objects.select_for_update().filter(pk=instance.pk).exists():
        Timetable.objects.filter(run=instance).delete()
        Partial.objects.filter(run=instance).delete()
        Part.objects.filter(run=instance).delete()
