"""What files and calendars say in words where a grid on a page uses colours."""

from django.utils.translation import gettext

from planning.runs.grids import Block


def remarks(block: Block, *, attendance: bool = True) -> list[str]:
    found = []
    if block.course.weeks:
        found.append(gettext("Week %(week)s") % {"week": block.course.weeks})
    if attendance and block.attendance == "elective":
        found.append(gettext("Elective"))
    if block.suits_week:
        found.append(gettext("Fits in week %(week)s") % {"week": block.suits_week})
    elif block.suits is not None:
        found.append(gettext("Fits this curriculum") if block.suits else gettext("Alternative session"))
    return found
