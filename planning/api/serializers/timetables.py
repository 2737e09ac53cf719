"""Runs, their timetables, drafts and published versions."""

from typing import Any

from django.utils.translation import gettext
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers as s

from optimizer import Settings, limits
from planning.api.serializers import base as f
from planning.api.serializers.base import Strict, Text
from planning.publishing.meetings import meetings_of
from planning.publishing.models import CONTENT, NOTE_LENGTH
from planning.publishing.versions import state_of
from planning.runs import models
from planning.runs.status import status_of


class RunSettings(Strict):
    """What is left out has its default."""

    engine = Text(required=False, help_text="search, cpsat or gurobi")
    time = f.amount("Seconds for the whole run.", min_value=1, max_value=limits.SECONDS)
    bounds = f.many(
        f.whole(allow_null=True),
        "Limits on perturbations, where null is no limit. By default they follow from the fewest possible.",
        allow_null=True,
        min_length=1,
        max_length=limits.BOUNDS,
    )
    points = f.whole("Timetables per limit.", min_value=1, max_value=limits.POINTS)
    weighted = f.many(
        f.amount(),
        "For one timetable: the weights of lecturers and students.",
        allow_null=True,
        min_length=2,
        max_length=2,
    )
    seed = f.whole(max_value=f.LARGEST_NUMBER)
    threads = f.whole(allow_null=True, min_value=1, max_value=limits.THREADS)
    gap = f.amount("For the exact engines.", max_value=1)
    time_per_solve = f.amount("For the exact engines.", allow_null=True, min_value=0.1, max_value=limits.SECONDS)
    warm_start = f.flag("For the exact engines.")

    def validate_engine(self, engine: str) -> str:
        if engine not in models.Worker.objects.alive().engines():
            raise s.ValidationError(gettext("This engine is not available here. Choose another."))
        return engine

    def validate_weighted(self, weights: list[float] | None) -> list[float] | None:
        if weights and not any(weights):
            raise s.ValidationError(gettext("At least one group has to count."))
        return weights

    def validate(self, values: Any) -> Any:
        return Settings(**values)


class NewRun(Strict):
    label = Text(required=False, allow_blank=True, max_length=100)  # type: ignore[assignment]
    settings = RunSettings(required=False)
    carry_on = f.flag("Start from the latest timetables that are still valid.")
    keep_clear = f.flag("Keep clear of the rooms and lecturers that other terms have published for the same dates.")


class RunSummary(Strict):
    number = s.IntegerField()
    label = Text()  # type: ignore[assignment]
    kind = Text(help_text=", ".join(models.Run.Kind.values))
    state = s.ChoiceField(models.Run.State.values)
    failure = Text(help_text=f"Empty, or one of: {', '.join(models.Run.Failure.values)}")
    term_revision = s.IntegerField(help_text="That of the data on which it works.")
    created_at = s.DateTimeField()
    started_at = s.DateTimeField(allow_null=True)
    ended_at = s.DateTimeField(allow_null=True)


class Progress(Strict):
    text = Text()
    fraction = s.FloatField()
    obstacle = Text(help_text="Why it will not go on by itself, as when no worker is running.")


class Session(Strict):
    course = Text()
    period = Text(help_text="Its first.")
    room = Text(allow_null=True, help_text="Null for a course that needs no room.")


class PartialTimetable(Strict):
    sessions = Session(many=True)
    unplaced = s.ListField(child=Text(), help_text="The course of each session that has no place.")
    hardest = s.SerializerMethodField(help_text="The courses and rules that were in the way most often.")

    def get_hardest(self, partial: models.Partial) -> list[str]:
        return [finding.text.render(gettext) for finding in partial.hardest]


class Run(RunSummary):
    settings = RunSettings()
    progress = s.SerializerMethodField()
    causes = s.SerializerMethodField(help_text="Why it failed.")
    partial = PartialTimetable(allow_null=True, help_text="What it could place, if it found no timetable.")  # type: ignore[assignment]

    @extend_schema_field(Progress)
    def get_progress(self, run: models.Run) -> Any:
        return Progress(status_of(run)).data

    def get_causes(self, run: models.Run) -> list[str]:
        return [finding.text.render(gettext) for finding in run.findings]


class Point(Strict):
    perturbation_bound = s.IntegerField(source="bound", allow_null=True)
    role = Text(help_text=", ".join(models.Point.Role.values))
    gap = s.FloatField(allow_null=True, help_text="0 if proven optimal, null if only the best found.")
    front_gap = s.FloatField(
        allow_null=True,
        help_text="No timetable within the limit is cheaper by more than this share for both lecturers and students. "
        "Null if nothing is proven.",
    )


class TimetableSummary(Strict):
    id = s.IntegerField()
    lecturers = s.FloatField()
    students = s.FloatField()
    perturbations = s.IntegerField()
    points = Point(many=True, help_text="Its place on the front of each limit.")


class Timetable(TimetableSummary):
    criteria = s.DictField(child=s.FloatField())
    sessions = Session(many=True)


class DraftSummary(Strict):
    number = s.IntegerField()
    name = Text()
    changed_at = s.DateTimeField()


class Draft(DraftSummary):
    sessions = Session(many=True, source="state.sessions")
    valid = s.SerializerMethodField(help_text="Whether it keeps every rule of the term as it is now.")

    def get_valid(self, draft: Any) -> bool:
        return not draft.state.score.violations


class VersionSummary(Strict):
    number = s.IntegerField()
    note = Text()
    published_at = s.DateTimeField()
    valid_from = s.DateField(allow_null=True, help_text="Null if it applies from the beginning of the term.")
    state = s.SerializerMethodField(help_text="in_force, scheduled, replaced or withdrawn")

    def get_state(self, version: Any) -> str:
        return state_of(version, list(version.term.versions.defer(*CONTENT)))


class NewVersion(Strict):
    timetable = f.whole("The id of a run's timetable.", max_value=f.LARGEST_NUMBER)
    draft = f.whole("The number of a draft.", max_value=f.LARGEST_NUMBER)
    valid_from = s.DateField(required=False, allow_null=True, help_text="By default tomorrow, once teaching has begun.")
    note = Text(required=False, allow_blank=True, max_length=NOTE_LENGTH)
    notify = f.flag("Whether the affected lecturers get a mail. They do by default.")
    cancel_clashing = f.flag("Cancel the meetings that would run into an event or a changed meeting.")
    despite_other_terms = f.flag("Publish although another term has published the same room or lecturer.")

    def validate(self, values: Any) -> Any:
        if ("timetable" in values) == ("draft" in values):
            raise s.ValidationError(gettext("Name either a timetable or a draft."))
        return values


class SessionDetails(Strict):
    """A session as readers of the version see it."""

    title = Text()
    kind = Text(help_text="The course's label, or else its kind in the reader's language.")
    group = Text(source="course.group", allow_null=True)
    number = s.IntegerField(allow_null=True, help_text="Only for a tutorial with several sessions.")
    day = Text()
    start = Text()
    end = Text(help_text="The real end, which may be before that of its last slot.")
    weeks = s.JSONField(source="course.weeks", allow_null=True, help_text='"A", "B", week numbers, or null for all.')
    place = Text(help_text="The room's name, or else the course's location.")


class Version(VersionSummary):
    sessions = Session(many=True)
    details = s.SerializerMethodField(help_text="One for each of the sessions, in the same order.")

    @extend_schema_field(SessionDetails(many=True))
    def get_details(self, version: Any) -> Any:
        return SessionDetails(meetings_of(version), many=True).data
