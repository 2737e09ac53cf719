"""The template: a guide, an empty sheet for each kind of thing, and examples on a sheet that is never imported."""

from typing import Any

from django.utils.translation import gettext as _
from openpyxl.utils import get_column_letter, quote_sheetname

from optimizer.rules import RULE_TYPES
from planning.sheets.columns import CHOICES, EXAMPLES, GUIDE, REFERRED_TO, SHEETS
from planning.sheets.example import example
from planning.sheets.exporting import pages_of
from planning.sheets.shapes import Column
from planning.sheets.tables import Page, write_workbook
from planning.sheets.tables.writing import Help, in_german
from planning.terms.wording import RULES


def template_workbook() -> bytes:
    guide = Page(GUIDE[in_german()], [_("How to fill this in")], [[line] for line in (*_hints(), *_rule_types())])
    filled = pages_of(example())
    choices: list[list[str]] = []
    empty = []
    for sheet, page in zip(SHEETS, filled, strict=True):
        helps = {
            index: Help(_prompt(page, index), _drop_down(column, choices))
            for index, column in enumerate(sheet.columns)
            if column.format
        }
        empty.append(page._replace(rows=[], helps=helps))
    rows = [[own[i] if i < len(own) else None for own in choices] for i in range(max(map(len, choices)))]
    lists = Page(CHOICES[in_german()], [""] * len(choices), rows, is_hidden=True)
    return write_workbook([guide, *empty, _examples(filled), lists])


def _prompt(page: Page, index: int) -> str:
    values = [row[index] for row in page.rows if row[index] is not None]
    return _("For example: %(value)s") % {"value": values[0]} if values else ""


def _drop_down(column: Column, choices: list[list[str]]) -> str:
    """Return the cells that hold the column's choices. Fixed ones are added to `choices`."""
    assert column.format
    if target := REFERRED_TO.get(column.format.refers):
        return f"{quote_sheetname(target.names[in_german()])}!$A$2:$A${target.most + 1}"
    if not (own := list(column.format.choices())):
        return ""
    if own not in choices:
        choices.append(own)
    letter = get_column_letter(choices.index(own) + 1)
    return f"{quote_sheetname(CHOICES[in_german()])}!${letter}$2:${letter}${len(own) + 1}"


def _examples(pages: list[Page]) -> Page:
    rows: list[Any] = []
    headings = set()
    for page in pages:
        headings.add(len(rows))
        rows += [[page.title, *page.header], *([None, *row] for row in page.rows), []]
    header = [_("A fictional term"), *[""] * max(len(page.header) for page in pages)]
    return Page(EXAMPLES[in_german()], header, rows, headings=headings)


def _hints() -> list[str]:
    return [
        _("Fill in the sheets that you need. The sheet “Examples” shows a fictional term, and is never imported."),
        _("Where a code is asked for, a name will do, if no other entry has it."),
        _("Rooms and courses need a code and a number of seats or students. Nearly everything else may stay blank."),
        _("Rows are matched on their codes. A column that you delete changes nothing; a blank cell clears its value."),
        _("Separate several values in one cell by semicolons or commas."),
        _("Write a period as “Mon 8:00”, several as “Mon, Wed 8-12”, and whole days as “Mon” or “Mon-Wed”."),
        _("A course is a lecture, an exercise or a tutorial. Students attend only one of a tutorial’s sessions."),
        _("A course’s weeks are A, B, or teaching weeks such as “1-7, 9”. Leave them blank for every week."),
        _("A course that is online or elsewhere needs no room. Its location is shown instead."),
        _("A lab group is a curriculum that is part of its cohort. It lists only the courses that are its own."),
        _("An elective’s weight stands in brackets after its code. The higher it is, the harder overlaps are avoided."),
        _("Lecturers can state their own wishes online, if you enter their e-mail addresses."),
        _("A rule fills only the columns of its type. Its lecturers or curricula may be “all”."),
        _("A rule without a weight is a must. For a wish, enter light, medium, strong or a number."),
    ]


def _rule_types() -> list[str]:
    line = _("Type of rule “%(title)s”: %(explanation)s")
    return [line % {"title": RULES[name].label, "explanation": RULES[name].explanation} for name in RULE_TYPES]
