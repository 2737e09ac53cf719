"""Starting and following runs, reading timetables and drafts, and publishing."""

from typing import Any

from django.db.models import QuerySet
from django.http import Http404
from django.utils.translation import gettext
from drf_spectacular.utils import extend_schema
from rest_framework.exceptions import ValidationError
from rest_framework.generics import ListAPIView, RetrieveAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from planning.api.serializers import timetables as serializers
from planning.api.serializers.base import Refusal
from planning.api.views.base import ApiView
from planning.editing.models import Draft
from planning.publishing import versions
from planning.publishing.models import Version
from planning.publishing.sources import get_source
from planning.runs.models import Run, Timetable
from planning.runs.run_rights import check_may_manage
from planning.runs.starting import cancel_run, latest_timetables, start_run
from planning.runs.views import get_run
from planning.runs.worker.heartbeat import recover
from planning.terms.route_rights import rights_in
from timetable_site.accounts.access import Access, allow, checks_ownership, user_of


class InTerm(ApiView):
    lookup_field = "number"

    def get_queryset(self) -> QuerySet[Any]:
        return super().get_queryset().filter(term=self.term)


@extend_schema(tags=["runs"])
@allow(Access.PLANNER, write=Access.OPTIMISER)
class RunView(InTerm):
    queryset = Run.objects.all()
    serializer_class: Any = serializers.Run

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        recover()  # workers do this too, but there may be none left


class RunList(RunView, ListAPIView[Run]):
    serializer_class = serializers.RunSummary

    @extend_schema(request=serializers.NewRun, responses={201: serializers.Run})
    def post(self, request: Request, code: str) -> Response:
        """For those who may optimise. The same request again, while its run is active, returns that run."""
        term, values = self.term, self.values(serializers.NewRun)
        starts = [timetable.sessions for timetable in latest_timetables(term)] if values.get("carry_on") else []
        choices = {key: values[key] for key in ("label", "keep_clear") if key in values}
        run = start_run(term, user_of(request), values.get("settings"), starts=starts, **choices)
        return Response(serializers.Run(run).data, status=201)


@checks_ownership
class RunDetail(RunView, RetrieveAPIView[Run]):
    @extend_schema(responses={204: None, 409: Refusal})
    def delete(self, request: Request, code: str, number: int) -> Response:
        run = self.get_object()
        check_may_manage(run, rights_in(request))
        if run.active:
            return Response({"detail": gettext("Cancel the run before you delete it.")}, status=409)
        run.delete()
        return Response(status=204)


@checks_ownership
class Cancel(RunView):
    """A running run ends within moments, and keeps what it has found."""

    @extend_schema(request=None)
    def post(self, request: Request, code: str, number: int) -> Response:
        check_may_manage(run := self.get_object(), rights_in(request))
        cancel_run(run)
        return Response(serializers.Run(self.get_object()).data)


@extend_schema(tags=["runs"])
class TimetableView(ApiView):
    queryset = Timetable.objects.prefetch_related("points").order_by("perturbations", "lecturers", "id")
    lookup_field = "id"

    def get_queryset(self) -> QuerySet[Timetable]:
        return super().get_queryset().filter(run=get_run(self.kwargs["code"], self.kwargs["number"]))


class TimetableList(TimetableView, ListAPIView[Timetable]):
    """The best found so far. While the run is active, better ones replace them."""

    serializer_class = serializers.TimetableSummary

    def get_queryset(self) -> QuerySet[Timetable]:
        return super().get_queryset().filter(superseded_at=None).defer("sessions_data")


class TimetableDetail(TimetableView, RetrieveAPIView[Timetable]):
    serializer_class = serializers.Timetable


@extend_schema(tags=["drafts"])
class DraftList(InTerm, ListAPIView[Draft]):
    queryset = Draft.objects.all()
    serializer_class = serializers.DraftSummary


@extend_schema(tags=["drafts"])
class DraftDetail(InTerm, RetrieveAPIView[Draft]):
    queryset = Draft.objects.all()
    serializer_class = serializers.Draft


@extend_schema(tags=["versions"])
class VersionList(InTerm, ListAPIView[Version]):
    """The published timetables, the newest first."""

    queryset = Version.objects.defer("problem_data", "sessions_data", "entry_ids")
    serializer_class = serializers.VersionSummary

    @extend_schema(request=serializers.NewVersion, responses={201: serializers.VersionSummary})
    def post(self, request: Request, code: str) -> Response:
        """Publish a timetable or a draft. If exactly that applies on the date anyway, its version is returned."""
        term, values = self.term, self.values(serializers.NewVersion)
        kind = "draft" if "draft" in values else "timetable"
        try:
            source = get_source(term, kind, values.pop(kind))
            version = versions.publish(term, source.sessions, user_of(request), revision=source.revision, **values)
        except Http404:
            raise ValidationError({kind: [gettext("The term has none with this number.")]}) from None
        except versions.NotPublishable as refused:
            raise ValidationError({"non_field_errors": [reason.text for reason in refused.reasons]}) from None
        except versions.NeedsConsent as needed:
            reasons = {"cancel_clashing": needed.collisions, "despite_other_terms": needed.shared}
            raise ValidationError({key: texts for key, texts in reasons.items() if texts}) from None
        return Response(serializers.VersionSummary(version).data, status=201)


@extend_schema(tags=["versions"])
class VersionDetail(InTerm, RetrieveAPIView[Version]):
    queryset = Version.objects.all()
    serializer_class = serializers.Version

    @extend_schema(responses={204: None})
    def delete(self, request: Request, code: str, number: int) -> Response:
        """Withdraw a version that does not apply yet. It stays in the list."""
        versions.withdraw(self.get_object(), user_of(request))
        return Response(status=204)
