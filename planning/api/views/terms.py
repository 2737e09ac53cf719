"""A term's own values, its history and check, and its import and export."""

from dataclasses import replace
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.utils.translation import gettext
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.exceptions import ValidationError
from rest_framework.generics import ListAPIView
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from planning.api.serializers import terms as serializers
from planning.api.views.base import SOURCE, ApiView
from planning.sheets.exporting import FILE_TYPES
from planning.sheets.forms import files_of
from planning.sheets.importing import prepare_import
from planning.sheets.views import export_response
from planning.terms.data import read_settings
from planning.terms.models import Change, Term
from planning.terms.readiness import checkup_of
from planning.terms.rights import NotYours
from planning.terms.saving import create_term, save_term
from timetable_site.accounts.access import Access, allow, checks_ownership, user_of


def _shown(term: Term) -> Any:
    own = {"code": term.code, "version": term.version, "revision": term.revision}
    return serializers.Term(own | read_settings(term)).data


class TermList(ApiView, ListAPIView[Term]):
    queryset = Term.objects.all()
    serializer_class = serializers.TermSummary

    @extend_schema(request=serializers.Term, responses={201: serializers.Term})
    def post(self, request: Request) -> Response:
        """Unless told otherwise, a term has Monday to Friday in six slots of two hours."""
        values = self.values(serializers.Term)
        values.pop("version", None)
        return Response(_shown(create_term(values.pop("code"), values, user_of(request))), status=201)


class TermDetail(ApiView):
    serializer_class = serializers.Term

    def get(self, request: Request, code: str) -> Response:
        return Response(_shown(self.term))

    @extend_schema(responses={200: serializers.Term, 409: serializers.Conflict})
    def patch(self, request: Request, code: str) -> Response:
        """Days and slots cannot be taken away while something refers to their periods."""
        term, values = self.term, self.values()
        version = values.pop("version", None)
        if values.pop("code", code) != code:
            raise ValidationError({"code": [gettext("A term’s code cannot be changed.")]})
        save_term(term, values, user_of(request), version=version, source=SOURCE)
        return Response(_shown(term))

    @allow(Access.ADMIN)
    def delete(self, request: Request, code: str) -> Response:
        """For admins. Its runs and timetables go with it."""
        self.term.delete()
        return Response(status=204)


class History(ApiView, ListAPIView[Change]):
    """Who changed which value, newest first."""

    queryset = Change.objects.select_related("user")
    serializer_class = serializers.StoredChange

    def get_queryset(self) -> QuerySet[Change]:
        return super().get_queryset().filter(term=self.term)


class Check(ApiView):
    """The quick check that comes before an optimisation."""

    serializer_class = serializers.Check

    def get(self, request: Request, code: str) -> Response:
        checkup = checkup_of(self.term)
        findings = {"errors": checkup.errors, "warnings": checkup.warnings}
        return Response({key: [finding.text.render(gettext) for finding in found] for key, found in findings.items()})


@checks_ownership
class Import(ApiView):
    """Create or update a term from an instance file, a FET file, a workbook or CSV files, all or nothing."""

    parser_classes = [MultiPartParser]
    serializer_class = serializers.Upload

    @extend_schema(responses={200: serializers.ImportReport, 409: serializers.Conflict})
    def post(self, request: Request, code: str) -> Response:
        term, values = Term.objects.filter(code=code).first() or Term(code=code), self.values()
        term.clean_fields()
        choices = {key: values.get(key, False) for key in ("remove", "skip_unsupported")}
        prepared = prepare_import(term, files_of(values["file"]), **choices, user=user_of(request))
        if prepared.refusals:
            raise NotYours(prepared.refusals[0])
        if not values.get("preview"):
            replace(prepared, revision=values.get("revision", prepared.revision)).apply(user_of(request))
        notes = [note.render(gettext) for note in prepared.notes]
        report = {"revision": term.revision, "changes": prepared.changes, "undone": prepared.undone, "notes": notes}
        return Response(serializers.ImportReport(report).data)


class Export(ApiView):
    """A workbook, a ZIP file of CSV files, or an instance file."""

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        return super().perform_content_negotiation(request, force=True)  # the address says what is wanted

    @extend_schema(
        operation_id="terms_export",
        parameters=[OpenApiParameter("suffix", str, OpenApiParameter.PATH, enum=list(FILE_TYPES))],
        responses={(200, file_type.content_type): OpenApiTypes.BINARY for file_type in FILE_TYPES.values()},
    )
    def get(self, request: Request, code: str, suffix: str) -> HttpResponse:
        return export_response(self.term, suffix)
