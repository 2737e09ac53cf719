"""A PDF file of weekly grids. Each week begins on a new page and has a bookmark."""

import threading
import unicodedata
from collections.abc import Iterable, Iterator
from io import BytesIO
from xml.sax.saxutils import escape

from django.utils.formats import date_format
from django.utils.timezone import localdate
from django.utils.translation import gettext
from reportlab.lib.pagesizes import A4, landscape
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import BaseDocTemplate, Flowable, Frame, PageBreak, PageTemplate, Paragraph, Table

from planning.publishing.dated_weeks import week_notes
from planning.publishing.models import Version
from planning.publishing.pdf.drawing import Drawing
from planning.publishing.pdf.fonts import BOLD, INK, MUTED, REGULAR, RULE, wrapped
from planning.publishing.pdf.page_layout import lay_out
from planning.publishing.wording import remarks
from planning.runs.grids import WeekGrid
from planning.terms.weeks import teaching_weeks

PAPER = landscape(A4)
MARGIN = 30
WIDTH, HEIGHT = PAPER[0] - 2 * MARGIN, PAPER[1] - 2 * MARGIN
HEADING = ParagraphStyle("heading", fontName=BOLD, fontSize=15, leading=19, textColor=INK)
BODY = ParagraphStyle("body", fontName=REGULAR, fontSize=8, leading=10, textColor=MUTED)

_one_at_a_time = threading.Lock()  # ReportLab's fonts keep state while a file is written


def pdf_of(version: Version, grids: Iterable[WeekGrid], title: str) -> bytes:
    weeks = teaching_weeks(version.term, version.problem)
    story = [
        flowable
        for grid in grids
        for flowable in _pages(grid, [] if grid.days[0].heading.date else week_notes(grid, weeks))
    ]
    footer = f"{version.term} · {version} · {date_format(localdate(version.published_at))}"
    file = BytesIO()
    with _one_at_a_time:
        _Document(file, title, footer).build(story or [_paragraph(gettext("No sessions"), HEADING)])
    return file.getvalue()


def _pages(grid: WeekGrid, notes: list[str]) -> Iterator[Flowable]:
    if "elective" in grid.marks:
        notes = [gettext("Shaded sessions are mandatory, and white ones are elective."), *notes]
    if "choice" in grid.marks:
        notes = [gettext("Students attend one of a tutorial’s numbered sessions."), *notes]
    top = [_paragraph(grid.title, HEADING), *(_paragraph(note, BODY) for note in notes)]
    left = HEIGHT - sum(paragraph.wrap(WIDTH, HEIGHT)[1] for paragraph in top) - 1
    bodies = [Drawing(page, grid) for page in lay_out(grid, WIDTH, left)] or [_list(grid)]
    for body in bodies:
        heading = _paragraph(grid.title, HEADING)
        heading.bookmark = grid.title if body is bodies[0] else ""
        yield from (heading, *top[1:], body, PageBreak())


def _list(grid: WeekGrid) -> Table:
    """List the sessions in a table, for a week that is too full for any grid."""
    header = [gettext("Time"), gettext("Course"), gettext("Kind"), gettext("Room"), gettext("Lecturers")]
    rows = [
        [
            f"{grid.days[b.day].name} {b.time}",
            b.title,
            " · ".join([b.what, *remarks(b)]),
            b.room,
            ", ".join(b.lecturers),
        ]
        for b in grid.blocks
    ]
    return Table(
        [header, *([_paragraph(text, BODY) for text in row] for row in rows)],
        colWidths=[WIDTH * share for share in (0.12, 0.34, 0.17, 0.14, 0.23)],
        repeatRows=1,
        splitInRow=True,
        style=[("FONT", (0, 0), (-1, -1), BOLD, 9), ("LINEBELOW", (0, 0), (-1, -1), 0.4, RULE)],
    )


def _paragraph(text: str, style: ParagraphStyle) -> Paragraph:
    return Paragraph(escape(unicodedata.normalize("NFC", text)), style)


class _Document(BaseDocTemplate):
    def __init__(self, file: BytesIO, title: str, footer: str) -> None:
        frame = Frame(MARGIN, MARGIN, WIDTH, HEIGHT, 0, 0, 0, 0)
        pages = [PageTemplate(frames=[frame], onPage=self._foot)]
        about = {"title": title, "author": "", "subject": "", "creator": "Fairweek"}
        super().__init__(file, pagesize=PAPER, pageTemplates=pages, initialFontName=REGULAR, **about)
        self.footer = footer

    def _foot(self, canvas: Canvas, _: BaseDocTemplate) -> None:
        canvas.setFont(REGULAR, 8)
        canvas.setFillColor(MUTED)
        for number, line in enumerate(wrapped(self.footer, REGULAR, 8, WIDTH - 30)):
            canvas.drawString(MARGIN, MARGIN - 11 - 9 * number, line)
        canvas.drawRightString(MARGIN + WIDTH, MARGIN - 11, str(self.page))

    def afterFlowable(self, flowable: Flowable) -> None:
        if title := getattr(flowable, "bookmark", ""):
            self.canv.bookmarkPage(str(self.page))
            self.canv.addOutlineEntry(title, str(self.page))
