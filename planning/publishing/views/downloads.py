"""The published timetable in files and calendar feeds."""

from collections.abc import Iterable

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from planning.publishing import calendars, feed_addresses
from planning.publishing.audience import Reader
from planning.publishing.editions import Edition
from planning.publishing.meetings import grid_of
from planning.publishing.models import CONTENT, Publication, Version
from planning.publishing.spreadsheets import page_of
from planning.publishing.views.timetable import for_readers
from planning.runs.grids import OWNER_KINDS, WeekGrid, owners
from planning.runs.week_picker import choose_owner
from planning.sheets.tables import CSV_TYPE, XLSX_TYPE, write_csv, write_workbook
from timetable_site.accounts.access import Access, allow
from timetable_site.throttle import Throttle, client_address

TYPES = {"pdf": "application/pdf", "csv": CSV_TYPE, "xlsx": XLSX_TYPE}
# Building a whole university's PDF takes seconds, and on a full disk it would be built for every request.
WHOLE_FILES = Throttle("whole-timetable", limit=100, seconds=3600)


def _download(request: HttpRequest, reader: Reader, suffix: str) -> HttpResponse:
    """Send one week, if `of` names it.

    Otherwise send a PDF of all weeks of the kind `by`, or a table of all sessions.
    """
    whole = reader.sees_all and "of" not in request.GET
    # Only the few values that make a difference name a whole file, so that no other address has it built again.
    kind = request.GET.get("by", "lecturer" if reader.own_ids else "")
    kind = kind if kind in OWNER_KINDS and suffix == "pdf" else ""
    edition = Edition(reader.version, suffix, kind if whole else reader.asks_for(request.GET))

    def build() -> bytes:
        if whole and not request.user.is_authenticated:
            WHOLE_FILES.hit(client_address(request))
        subject, content = _whole_file(reader.version, kind, suffix) if whole else _one_week(request, reader, suffix)
        return slugify(subject, allow_unicode=True)[:60].encode() + b"\n" + content

    def respond() -> HttpResponse:
        subject, _, content = edition.content(build, costly=whole).partition(b"\n")
        name = "-".join(filter(None, [reader.version.term.code, subject.decode(), f"v{reader.version.number}"]))
        disposition = content_disposition_header(True, f"{name}.{suffix}")
        return HttpResponse(content, content_type=TYPES[suffix], headers={"Content-Disposition": disposition})

    return edition.answer(request, respond)


def _one_week(request: HttpRequest, reader: Reader, suffix: str) -> tuple[str, bytes]:
    """Return the file's subject and its content."""
    owner = reader.choose(request.GET).owner
    if not owner or request.GET.get("of", owner.id) != owner.id:
        raise Http404
    grid = grid_of(reader.version, owner)
    return grid.title, _pdf(reader.version, [grid], grid.title) if suffix == "pdf" else _table(grid, suffix)


def _whole_file(version: Version, kind: str, suffix: str) -> tuple[str, bytes]:
    if suffix != "pdf":
        return "", _table(grid_of(version, None), suffix)
    choice = choose_owner(version.problem, {"by": kind})
    if not choice.owner:
        raise Http404
    grids = (grid for owner in choice.options if (grid := grid_of(version, owner)).blocks)
    return choice.kinds[choice.kind], _pdf(version, grids, choice.kinds[choice.kind])


def _pdf(version: Version, grids: Iterable[WeekGrid], subject: str) -> bytes:
    # This is imported late, because loading the fonts would slow the start of every process.
    from planning.publishing.pdf.document import pdf_of

    return pdf_of(version, grids, f"{subject} · {version.term}")


def _table(grid: WeekGrid, suffix: str) -> bytes:
    return write_csv(page_of(grid)) if suffix == "csv" else write_workbook([page_of(grid)])


download = allow(Access.PUBLIC)(for_readers(_download))
numbered_download = allow(Access.PLANNER)(for_readers(_download))


@allow(Access.PUBLIC)
def feed(request: HttpRequest, code: str, kind: str, pk: int) -> HttpResponse:
    publication = get_object_or_404(Publication.objects.select_related("term"), term__code=code)
    if kind not in OWNER_KINDS or not (
        publication.public or feed_addresses.opens(request.GET.get("key", ""), publication, kind, pk)
    ):
        raise Http404
    version = publication.term.versions.defer(*CONTENT).latest("number")
    edits = calendars.date_edits(publication.term)
    edition = Edition(version, "feed", kind, pk, edits)

    def build() -> bytes:
        owner = next((o for o in owners(version.problem, kind) if version.entry_ids[kind][o.id] == pk), None)
        # Apps keep their old events when a feed fails, so whoever has left the timetable gets an empty one.
        return calendars.feed(version, owner, edits)

    content_type = "text/calendar; charset=utf-8"
    return edition.answer(request, lambda: HttpResponse(edition.content(build), content_type=content_type))
