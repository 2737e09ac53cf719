"""Downloading a run's timetable, a draft or a version inside the FET file from which its term was read."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from optimizer.errors import InputError
from optimizer.formats import write_fet
from planning.publishing.sources import get_source
from planning.sheets.fet_files import count_edits, in_codes_of
from planning.sheets.models import FetFile
from timetable_site.accounts.access import Access, allow


@allow(Access.PLANNER)
@require_safe
def download(request: HttpRequest, code: str, kind: str, number: int) -> HttpResponse:
    """If the file and the timetable differ, a page says how. `?anyway` then locks the sessions that do match."""
    file = get_object_or_404(FetFile.objects.select_related("term"), term__code=code)
    source, anyway = get_source(file.term, kind, number), "anyway" in request.GET
    edits, mismatches = 0 if anyway else count_edits(file, source.revision), []
    if file.content:
        try:
            text = write_fet(file.content.encode(), in_codes_of(file, source.sessions, source.revision), partial=anyway)
        except InputError as error:
            mismatches = error.lines(_)
        else:
            if not edits:
                disposition = content_disposition_header(True, f"{code}-{kind}-{number}.fet")
                return HttpResponse(
                    text, "application/xml; charset=utf-8", headers={"Content-Disposition": disposition}
                )
    context = {"term": file.term, "file": file, "origin": source.origin, "edits": edits, "mismatches": mismatches}
    return render(request, "publishing/fet_differences.html", context)
