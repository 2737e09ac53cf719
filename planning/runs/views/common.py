"""What the views share."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.http import content_disposition_header

from planning.runs.models import Run


def get_run(code: str, number: int) -> Run:
    return get_object_or_404(Run.objects.select_related("term", "started_by"), term__code=code, number=number)


def json_file(text: str, run: Run, name: str) -> HttpResponse:
    disposition = content_disposition_header(True, f"{run.term.code}-run-{run.number}-{name}.json")
    return HttpResponse(text, content_type="application/json", headers={"Content-Disposition": disposition})
