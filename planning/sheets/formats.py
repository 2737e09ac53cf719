"""How each type of value stands in a cell. Reading never sees a blank cell, and writing never None."""

import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from datetime import date
from typing import Any, NamedTuple

from pydantic import TypeAdapter, ValidationError

from optimizer.descriptions import ALL
from optimizer.fields import Amount, Code, Count, Name, Positive
from optimizer.formats.decoding import shown
from optimizer.formats.faults import flaws_of
from optimizer.text import say
from planning.sheets.context import Context
from planning.sheets.lists import Item, each, joined, split
from planning.sheets.tables import BadValue, Cell
from planning.sheets.tables.cells import PLACEHOLDER, folded
from planning.sheets.tables.clocks import span_in
from planning.sheets.tables.grammar import Grammar, clock_text
from planning.sheets.tables.periods import Spans
from planning.sheets.tables.writing import in_german
from planning.terms.day_names import languages_of, weekday_of
from planning.terms.office_fields import Notes
from planning.terms.wording import CRITERIA

_DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_ANSWERS = (("no", "yes"), ("nein", "ja"))
_ALL = ("all", "alle")
_WEIGHTED = re.compile(r"(.*)\( ?([0-9]{1,9}) ?\)")


class Format(NamedTuple):
    read: Callable[[Cell, Context], Any]
    write: Callable[[Any], Any] = lambda value: value
    is_text: bool = True
    choices: Callable[[], Iterable[str]] = tuple
    """Gives the usual values in the active language, for the template's drop-down list."""
    refers: str = ""
    """The kind of entry that the cell names."""


def _checker(value_type: Any) -> Callable[[Any], Any]:
    adapter = TypeAdapter(value_type)

    def check(value: Any) -> Any:
        try:
            return adapter.validate_python(value)
        except ValidationError as error:
            raise BadValue(*(cause for _, cause in flaws_of(error))) from None

    return check


_code, _name, _count, _positive, _amount, _notes = map(_checker, (Code, Name, Count, Positive, Amount, Notes))


def choice(**names: tuple[str, ...]) -> Format:
    """For each value its English name, its German name and any others."""
    choices = {value: (*own, value) for value, own in names.items()}
    return Format(
        lambda cell, _: cell.as_choice(choices),
        lambda value: names[value][in_german()],
        choices=lambda: [own[in_german()] for own in names.values()],
    )


def reference(kind: str) -> Format:
    return Format(lambda cell, context: context.reference(kind, _code_in(cell, context.known[kind])), refers=kind)


def references(kind: str) -> Format:
    def read(cell: Cell, context: Context) -> list[str]:
        items = split(_code_in(cell, context.known[kind]), context.is_entry(kind))
        return each(items, lambda code: context.reference(kind, code))

    return Format(read, joined, refers=kind)


def references_or_all(kind: str) -> Format:
    """The word “all” alone stands for all entries. An entry with such a code is written in quotes."""
    listed = references(kind)

    def read(cell: Cell, context: Context) -> Any:
        other_case = cell.text.lower() in _ALL and cell.text not in context.known[kind]
        return ALL if cell.text in _ALL or other_case else listed.read(cell, context)

    def write(value: Any) -> str:
        return _ALL[in_german()] if value == ALL else joined(value, quote_all=joined(value) in _ALL)

    return Format(read, write, refers=kind)


def _code_in(cell: Cell, known: Any) -> str:
    return cell.text if cell.text in known else cell.as_code()


def _electives(cell: Cell, context: Context) -> dict[str, int]:
    is_course = context.is_entry("course")

    def read(text: str) -> tuple[str, int]:
        match = _WEIGHTED.fullmatch(text)
        if match and (is_course(match[1].strip()) or not is_course(text)):
            return context.reference("course", match[1].strip()), _positive(int(match[2]))
        return context.reference("course", text), 1

    electives: dict[str, int] = {}
    for code, weight in each(
        split(cell.as_code(), lambda text: is_course(text) or is_course(text.rpartition("(")[0].strip())), read
    ):
        if electives.setdefault(code, weight) != weight:
            raise BadValue(say("“%(code)s” is listed twice.", code=code))
    return electives


def _write_electives(electives: Mapping[str, int]) -> str:
    return joined(f"{code} ({weight})" for code, weight in electives.items())


def _codes(cell: Cell, context: Context) -> list[str]:
    items = split(cell.as_code())
    return each([item for item in items if item.quoted or not PLACEHOLDER.fullmatch(item.text)], _code)


def _module(cell: Cell, context: Context) -> str:
    """A module that the term does not have is made by itself."""
    text = cell.as_code()
    return text if text in context.known["module"] else context.names["module"].code_of(text) or _code(text)


def periods(spans: Spans) -> Format:
    def read(cell: Cell, context: Context) -> list[str]:
        if not (week := context.week):
            return []
        items = split(cell.as_text())
        # A list of plain periods is read item by item, because the term's own days may have any name.
        if not all(item.quoted or item.text in week.labels for item in items):
            items = [Item(cell.text)]
        found = each(dict.fromkeys(items), lambda text: week.periods(text, spans, context.length))
        return list(dict.fromkeys(period for own in found for period in own))

    return Format(read, joined)


def _period(cell: Cell, context: Context) -> str:
    found = context.week.periods(cell.as_text()) if context.week else [cell.text]
    if len(found) != 1:
        raise BadValue(say("Give one period in each row, such as “%(period)s”.", period=(found or ["Mon 08:00"])[0]))
    return found[0]


def _starts(cell: Cell, context: Context) -> list[str]:
    if not (week := context.week):
        return []
    return [week.start(cell)] if cell.stored else list(dict.fromkeys(week.slots_in(cell.as_text())))


def _days(cell: Cell, context: Context) -> list[str]:
    """A weekday gets the name that the term has for it, however it is spelt.

    A name in quotes stays as it is, and so do the names of another language than English and German.
    """
    items = split(cell.as_text())
    texts = [item.text for item in items]
    languages = languages_of(texts)
    unknown = [item.text for item in items if not item.quoted and weekday_of(item.text, languages) is None]
    is_foreign = not unknown and not {"en", "de"} & set(languages)
    numbers = []
    if not (is_foreign or texts == context.days or any(item.quoted for item in items)):
        with suppress(BadValue):
            numbers = list(Grammar(languages).days(cell.text))
    if not numbers:
        if context.has_dates and (new := [name for name in unknown if name not in context.days]):
            cause = say(
                "Which weekday is “%(name)s”? Calendars need to know. Write its usual name, or put the names in "
                "quotation marks to have the days counted from Monday.",
                name=shown(new[0]),
            )
            raise BadValue(cause)
        return each(items, _code)
    # A week may begin on any day, but then runs in order.
    if numbers != sorted(numbers, key=lambda number: (number - numbers[0]) % 7):
        numbers.sort()
    names = {weekday_of(day): day for day in context.days}
    return [names.get(number, _DAYS[number]) for number in numbers]


def _write_days(days: list[str]) -> str:
    with suppress(BadValue):
        if _days(Cell(joined(days)), Context([], has_dates=True)) == days:
            return joined(days)
    return joined(days, quote_all=True)


def _criterion(cell: Cell, context: Context) -> str:
    names = {folded(str(name)): key for key, criterion in CRITERIA.items() for name in (key, criterion.label)}
    return names.get(folded(cell.as_text())) or context.reference("criterion", shown(cell.text))


CODE = Format(lambda cell, _: _code(cell.as_code()))
CODES = Format(_codes, lambda codes: joined(codes, quote_all=any(map(PLACEHOLDER.fullmatch, codes))))
# A line break in a name is only there to wrap it.
NAME = Format(lambda cell, _: _name(re.sub(r"[\r\n\t]+", " ", cell.as_text())))
DEPARTMENT = Format(lambda cell, context: context.department(_code(cell.as_code())))
NOTES = Format(lambda cell, _: _notes(cell.as_text()))
COUNT = Format(lambda cell, _: _count(cell.as_whole()), is_text=False)
POSITIVE = Format(lambda cell, _: _positive(cell.as_whole()), is_text=False)
AMOUNT = Format(lambda cell, _: _amount(cell.as_number()), is_text=False)
BOOLEAN = Format(
    lambda cell, _: cell.as_boolean(),
    lambda value: _ANSWERS[in_german()][value],
    choices=lambda: _ANSWERS[in_german()][::-1],
)
DATE = Format(lambda cell, _: cell.as_date().isoformat(), date.fromisoformat, is_text=False)
CLOCK = Format(lambda cell, _: clock_text(span_in(cell).start))
DAYS = Format(_days, _write_days)
STARTS = Format(_starts, joined)
PERIOD = Format(_period)
MODULE = Format(_module, refers="module")
ELECTIVES = Format(_electives, _write_electives, refers="course")
CRITERION = Format(_criterion, choices=lambda: CRITERIA)
