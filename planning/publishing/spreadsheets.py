"""A timetable as a table with one row per session. It can be imported as last year's timetable."""

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from optimizer.weeks import ranges_of
from planning.publishing.wording import remarks
from planning.runs.grids import WeekGrid
from planning.sheets.tables import Page


def page_of(grid: WeekGrid) -> Page:
    header = [_("Course"), _("Name"), _("Kind"), _("Day"), _("Start"), _("End"), _("Weeks"), _("Room")]
    header += [_("Room name"), _("Lecturers"), _("Remarks"), _("Group"), pgettext("of a session", "Number")]
    rows = [
        [
            block.course.id,
            block.course.name,
            block.kind,
            grid.days[block.day].name,
            block.start,
            block.end,
            ranges_of(block.course.weeks) if isinstance(block.course.weeks, tuple) else block.course.weeks,
            block.session.room,
            block.room,
            "; ".join(block.lecturers),
            "; ".join(remarks(block)),
            block.group,
            str(block.number or ""),
        ]
        for block in grid.blocks
    ]
    return Page(_("Timetable"), header, rows, text_columns=range(len(header)))
