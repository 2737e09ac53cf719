"""A timetable as a table, with a row for each weekly session or for each meeting on its date."""

from datetime import date

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from optimizer.weeks import ranges_of
from planning.publishing.dated.viewpoints import Viewpoint
from planning.publishing.wording import remarks
from planning.runs.grids import WeekGrid
from planning.sheets.tables import Page


def page_of(grid: WeekGrid) -> Page:
    """The table of a usual week can be imported as last year's timetable."""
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


def dated_page_of(viewpoint: Viewpoint, first: date = date.min, last: date = date.max) -> Page:
    header = [_("Date"), _("Start"), _("End"), _("Course"), _("Name"), _("Kind"), _("Room"), _("Room name")]
    header += [_("Lecturers"), pgettext("a meeting", "Cancelled"), _("Remarks")]
    rows = []
    for meeting in viewpoint.semester.meetings(first, last, viewpoint.includes):
        block = viewpoint.block(meeting)
        row = [meeting.date, meeting.start, meeting.end, block.course.id, block.title, block.what]
        row += ["; ".join(room.code for room in meeting.rooms), meeting.place, "; ".join(block.lecturers)]
        rows.append([*row, _("yes") if meeting.cancelled else "", "; ".join(remarks(block))])
    return Page(_("Dates"), header, rows, text_columns=range(1, len(header)))
