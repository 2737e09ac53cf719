"""The published timetable in files and calendar feeds."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from functools import partial

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from planning.publishing import calendars, feed_addresses
from planning.publishing.audience import Reader
from planning.publishing.dated.semester import Semester
from planning.publishing.dated.viewpoints import EntryViewpoint, Viewpoint, WholeTerm
from planning.publishing.dated.week import date_in, dated_grid, week_start, week_starts
from planning.publishing.dated_weeks import usual_grid
from planning.publishing.editions import Edition
from planning.publishing.feed_revisions import date_edits
from planning.publishing.models import CONTENT, Publication
from planning.publishing.spreadsheets import dated_page_of, page_of
from planning.publishing.views.timetable import for_readers
from planning.runs.grids import OWNER_KINDS, Owner, WeekGrid, title_of
from planning.sheets.tables import CSV_TYPE, XLSX_TYPE, write_csv, write_workbook
from planning.terms.models import Term
from timetable_site.accounts.access import Access, allow
from timetable_site.throttle import Throttle, client_address

ALL_DATES = (date.min, date.max)
TYPES = {"pdf": "application/pdf", "csv": CSV_TYPE, "xlsx": XLSX_TYPE}
# Building a whole university's PDF takes seconds, and on a full disk it would be built for every request.
WHOLE_FILES = Throttle("whole-timetable", limit=100, seconds=3600)


def _download(request: HttpRequest, reader: Reader, suffix: str) -> HttpResponse:
    """Send one timetable, if `of` names it. Otherwise send a PDF of all of the kind `by`, or a table of everything.

    That is the usual week, unless `week` is a date in the week that is wanted. A table may also have `week=all`.
    """
    # Only the few values that make a difference name a whole file, so that no other address has it built again.
    kind = request.GET.get("by", "lecturer" if reader.own_ids else "")
    kind = kind if kind in OWNER_KINDS and suffix == "pdf" else ""
    may_have_whole = (kind in reader.kinds if kind else bool(reader.kinds)) if suffix == "pdf" else reader.sees_all
    whole = may_have_whole and "of" not in request.GET
    if not (whole or "of" in request.GET or reader.own_ids):
        raise Http404
    dates, asked = dates_asked(request, reader, suffix), (kind, reader.kinds) if whole else reader.asks_for(request.GET)
    edition = Edition(reader.version, suffix, asked, dates, reader.fixed)

    def build() -> bytes:
        if whole and not request.user.is_authenticated:
            WHOLE_FILES.hit(client_address(request))
        files = _Files(reader, suffix, dates)
        subject, content = files.whole(kind) if whole else files.one(request)
        return slugify(subject, allow_unicode=True)[:60].encode() + b"\n" + content

    def respond() -> HttpResponse:
        subject, _, content = edition.content(build, costly=whole).partition(b"\n")
        state = f"v{reader.version.number}" if not dates else "dates" if dates == ALL_DATES else str(dates[0])
        name = "-".join(filter(None, [reader.version.term.code, subject.decode(), state]))
        disposition = content_disposition_header(True, f"{name}.{suffix}")
        return HttpResponse(content, content_type=TYPES[suffix], headers={"Content-Disposition": disposition})

    return edition.answer(request, respond)


def dates_asked(request: HttpRequest, reader: Reader, suffix: str) -> tuple[date, date] | None:
    if request.GET.get("week") == "all" and suffix != "pdf":
        return ALL_DATES
    if not (day := date_in(request.GET.get("week"))):
        return None
    first = week_start(reader.semester, day)
    if first not in week_starts(reader.semester):
        raise Http404
    return first, first + timedelta(6)


@dataclass
class _Files:
    """Each method returns a file's subject and its content."""

    reader: Reader
    suffix: str
    dates: tuple[date, date] | None

    def one(self, request: HttpRequest) -> tuple[str, bytes]:
        choice = self.reader.choose(request.GET)
        if not choice.owner or request.GET.get("of", choice.owner.id) != choice.owner.id:
            raise Http404
        title = title_of(self.reader.problem, choice.owner)
        if self.suffix == "pdf":
            return title, self._pdf([self._grid(choice.kind, choice.owner)], title)
        return title, self._table(self.reader.viewpoint(choice.kind, choice.owner))

    def whole(self, kind: str) -> tuple[str, bytes]:
        if self.suffix != "pdf":
            return "", self._table(WholeTerm(self.reader.semester))
        choice = self.reader.choose({"by": kind or self.reader.kinds[0]})
        if not choice.owner:
            raise Http404
        grids = (grid for owner in choice.options if (grid := self._grid(choice.kind, owner)).blocks)
        return choice.kinds[choice.kind], self._pdf(grids, choice.kinds[choice.kind])

    def _grid(self, kind: str, owner: Owner) -> WeekGrid:
        viewpoint = self.reader.viewpoint(kind, owner)
        return dated_grid(viewpoint, self.dates[0]) if self.dates else usual_grid(viewpoint, self.reader.version)

    def _pdf(self, grids: Iterable[WeekGrid], subject: str) -> bytes:
        # This is imported late, because loading the fonts would slow the start of every process.
        from planning.publishing.pdf.document import pdf_of

        return pdf_of(self.reader.version, grids, f"{subject} · {self.reader.version.term}")

    def _table(self, viewpoint: Viewpoint) -> bytes:
        page = (
            dated_page_of(viewpoint, *self.dates) if self.dates else page_of(usual_grid(viewpoint, self.reader.version))
        )
        return write_csv(page) if self.suffix == "csv" else write_workbook([page])


download = allow(Access.PUBLIC)(for_readers(_download))
numbered_download = allow(Access.PLANNER)(for_readers(_download))


@allow(Access.PUBLIC)
def feed(request: HttpRequest, code: str, kind: str, pk: int) -> HttpResponse:
    publication = get_object_or_404(Publication.objects.select_related("term"), term__code=code)
    has_key = kind in OWNER_KINDS and feed_addresses.opens(request.GET.get("key", ""), publication, kind, pk)
    if not (has_key or kind in publication.public_kinds):
        raise Http404
    named = has_key or "lecturer" in publication.public_kinds
    return feed_response(
        request, publication.term, partial(EntryViewpoint, kind=kind, pk=pk, named=named), kind, pk, named
    )


def feed_response(
    request: HttpRequest, term: Term, viewpoint: Callable[[Semester], Viewpoint], *identity: object, keep: bool = True
) -> HttpResponse:
    """Answer with a calendar of a published term. `identity` must hold all that the viewpoint depends on.

    A calendar of which readers can make up any number must not be kept, or it would displace the shared ones.
    """
    # No feed depends on one version alone, so the first stands for them all. It is the same on every day.
    first = term.versions.standing().defer(*CONTENT).last()
    assert first
    edition = Edition(first, "feed", identity, date_edits(term))

    def build() -> bytes:
        return calendars.feed(viewpoint(Semester(term)))

    def respond() -> HttpResponse:
        content = edition.content(build, keep=lambda _: bool(viewpoint(Semester(term)).title)) if keep else build()
        return HttpResponse(content, content_type="text/calendar; charset=utf-8")

    return edition.answer(request, respond)
