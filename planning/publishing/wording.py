"""What files and calendars say in words where a grid on a page uses colours."""

from django.utils.translation import gettext

from planning.runs.grids import Block


def remarks(block: Block, *, attendance: bool = True) -> list[str]:
    found = [block.weeks] if block.weeks else []
    if block.taken:
        found.insert(0, block.taken)
    if attendance and block.attendance == "elective":
        found.append(gettext("Elective"))
    if block.suits is False:
        found.append(gettext("Does not fit this curriculum"))
    return [*filter(None, [block.status_text]), *found, *block.fits, *filter(None, [block.note])]
