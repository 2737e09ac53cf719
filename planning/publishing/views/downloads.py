"""The published timetable in files and calendar feeds."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.cache import get_conditional_response, set_response_etag
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.views.decorators.cache import cache_control

from planning.publishing import calendars, feed_addresses
from planning.publishing.audience import Reader
from planning.publishing.models import Publication
from planning.publishing.spreadsheets import page_of
from planning.publishing.views.timetable import for_readers
from planning.runs.grids import OWNER_KINDS, name_of, owners, week_grid
from planning.sheets.tables import CSV_TYPE, XLSX_TYPE, write_csv, write_workbook
from timetable_site.accounts.access import Access, allow
from timetable_site.throttle import Throttle, client_address

# A whole university's PDF takes seconds, and anybody may ask for it.
WHOLE_FILES = Throttle("whole-timetable", limit=100, seconds=3600)


def _download(request: HttpRequest, reader: Reader, suffix: str) -> HttpResponse:
    """Send one week, if `of` names it.

    Otherwise send a PDF of all weeks of the kind `by`, or a table of all sessions.
    """
    version, choice = reader.version, reader.choose(request.GET)
    whole = reader.sees_all and "of" not in request.GET
    if not choice.owner or request.GET.get("of", choice.owner.id) != choice.owner.id:
        raise Http404
    if whole and not request.user.is_authenticated:
        WHOLE_FILES.hit(client_address(request))
    if suffix == "pdf":
        # This is imported late, because loading the fonts would slow the start of every process.
        from planning.publishing.pdf.document import busy_grids, pdf_of

        subject = choice.kinds[choice.kind] if whole else name_of(choice.owner)
        grids = (
            busy_grids(version, choice.options)
            if whole
            else [week_grid(version.problem, version.sessions, choice.owner)]
        )
        content, content_type = pdf_of(version, grids, f"{subject} · {version.term}"), "application/pdf"
    else:
        subject = "" if whole else name_of(choice.owner)
        page = page_of(week_grid(version.problem, version.sessions, None if whole else choice.owner))
        content, content_type = (write_csv(page), CSV_TYPE) if suffix == "csv" else (write_workbook([page]), XLSX_TYPE)
    name = "-".join(filter(None, [version.term.code, slugify(subject, allow_unicode=True)[:60], f"v{version.number}"]))
    disposition = content_disposition_header(True, f"{name}.{suffix}")
    return HttpResponse(content, content_type=content_type, headers={"Content-Disposition": disposition})


download = allow(Access.PUBLIC)(for_readers(_download))
numbered_download = allow(Access.PLANNER)(for_readers(_download))


@allow(Access.PUBLIC)
@cache_control(private=True, no_cache=True)
def feed(request: HttpRequest, code: str, kind: str, pk: int) -> HttpResponse:
    publication = get_object_or_404(Publication.objects.select_related("term"), term__code=code)
    if kind not in OWNER_KINDS or not (
        publication.public or feed_addresses.opens(request.GET.get("key", ""), publication, kind, pk)
    ):
        raise Http404
    version = publication.term.versions.latest("number")
    owner = next((o for o in owners(version.problem, kind) if version.entry_ids[kind][o.id] == pk), None)
    # Apps keep their old events when a feed fails, so whoever has left the timetable gets an empty one.
    response = HttpResponse(calendars.feed(version, owner), content_type="text/calendar; charset=utf-8")
    set_response_etag(response)
    return get_conditional_response(request, etag=response["ETag"], response=response) or response
