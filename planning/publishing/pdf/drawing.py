"""Draws a page that has been laid out. Kinds of session differ in their borders too, for black and white printers."""

from itertools import pairwise

from django.utils.translation import pgettext
from reportlab.lib.colors import HexColor, white
from reportlab.platypus import Flowable

from planning.publishing.pdf.fonts import ACCENT, BOLD, INK, LEADING, MUTED, REGULAR, RULE, Line
from planning.publishing.pdf.page_layout import (
    DAYS_HEIGHT,
    GAP,
    LABEL_HEIGHT,
    PADDING,
    PAUSE_HEIGHT,
    TIMES_WIDTH,
    Page,
    Pile,
)
from planning.runs.grids import Block, WeekGrid

TINT, CLOSED = HexColor("#e1f0ed"), HexColor("#ececec")


class Drawing(Flowable):
    def __init__(self, page: Page, grid: WeekGrid) -> None:
        super().__init__()
        self.page, self.grid = page, grid
        self.width = TIMES_WIDTH + page.sides[-1]
        self.height = DAYS_HEIGHT + page.edges[-1]

    def draw(self) -> None:
        self.canv.translate(TIMES_WIDTH, self.page.edges[-1])
        self._grid()
        self._pauses()
        for pile in self.page.piles:
            self._pile(pile)

    def _grid(self) -> None:
        canvas, edges, sides = self.canv, self.page.edges, self.page.sides
        canvas.setStrokeColor(RULE)
        canvas.setLineWidth(0.4)
        for day, (left, right) in zip(self.page.days, pairwise(sides), strict=True):
            for row, times in enumerate(self.page.rows):
                closed = day.cells[times.slot].closed if day.cells and times.slot is not None else day.heading.closed
                canvas.setFillColor(CLOSED if closed else white)
                canvas.rect(left, -edges[row + 1], right - left, edges[row + 1] - edges[row], stroke=False, fill=True)
            canvas.setFillColor(INK)
            name = " · ".join(filter(None, [day.name, day.heading.note]))
            canvas.setFont(BOLD, min(10, 10 * (right - left - 2 * GAP) / canvas.stringWidth(name, BOLD, 10)))
            canvas.drawCentredString((left + right) / 2, 5, name)
        self._rows()
        canvas.saveState()
        canvas.setStrokeColor(INK)
        canvas.setLineWidth(0.9)
        canvas.lines([(side, DAYS_HEIGHT - 2, side, -edges[-1]) for side in sides])
        canvas.restoreState()

    def _rows(self) -> None:
        """Rule and label each row that has the space. Full hours come first, so that low rows go by the hour."""
        canvas, tops = self.canv, [self.page.edges[-1]]
        canvas.setFillColor(MUTED)
        canvas.setFont(REGULAR, 8)
        for row, slot in sorted(enumerate(self.page.rows), key=lambda item: not item[1].start.endswith(":00")):
            top = self.page.top_of(row)
            if all(abs(top - other) >= LABEL_HEIGHT - 1 for other in tops):
                tops.append(top)
                label = slot.start if self.grid.fine else f"{slot.start}–{slot.end}"
                canvas.drawString(-TIMES_WIDTH, -top - 8.5, label)
        canvas.lines([(-TIMES_WIDTH, -top, self.page.sides[-1], -top) for top in tops])

    def _pauses(self) -> None:
        canvas, width = self.canv, self.page.sides[-1]
        canvas.setFont(REGULAR, 7)
        for row, times in ((number, row.pause) for number, row in enumerate(self.page.rows) if row.pause):
            bottom = -self.page.top_of(row)
            canvas.setFillColor(CLOSED)
            canvas.rect(0, bottom, width, PAUSE_HEIGHT, fill=True)
            canvas.setFillColor(MUTED)
            canvas.drawCentredString(width / 2, bottom + 2.5, f"{pgettext('long pause', 'Break')} {times}")

    def _pile(self, pile: Pile) -> None:
        top, bottom = self.page.top_of(pile.row), self.page.edges[pile.row + pile.length]
        spare = (bottom - top - GAP - sum(pile.heights)) / len(pile.texts)
        for (block, lines), height in zip(pile.texts, pile.heights, strict=True):
            self._box(block, pile.left + GAP / 2, -top - GAP, pile.width - GAP, height + spare - GAP)
            self._text(lines, pile.left + GAP / 2 + PADDING + 2, -top - GAP - PADDING, pile.size, block.struck)
            top += height + spare

    def _box(self, block: Block, left: float, top: float, width: float, height: float) -> None:
        canvas = self.canv
        optional = block.attendance == "elective" or block.suits is False or bool(block.taken) or block.struck
        canvas.setFillColor(CLOSED if block.taken else white if optional else TINT)
        canvas.setStrokeColor(RULE if optional and block.suits is None else ACCENT)
        canvas.setDash([2, 1.5] if block.suits is False or block.struck else [])
        canvas.rect(left, top - height, width, height, fill=True)
        if not optional:
            canvas.setFillColor(ACCENT)
            canvas.rect(left, top - height, 2, height, stroke=False, fill=True)

    def _text(self, lines: list[Line], left: float, top: float, size: float, struck: bool) -> None:
        for number, line in enumerate(lines):
            self.canv.setFillColor(line.colour)
            self.canv.setFont(line.font, size)
            base = top - size * (0.88 + number * LEADING)
            self.canv.drawString(left, base, line.text)
            if struck and line.colour == INK:
                self.canv.rect(left, base + size * 0.27, self.canv.stringWidth(line.text), 0.5, stroke=False, fill=True)
