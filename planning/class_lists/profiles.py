"""What the values of a column look like, judged from a sample of them."""

import re
from collections import Counter
from collections.abc import Callable
from functools import cached_property

from planning.class_lists.dates import DATE, dates_in
from planning.class_lists.fields import EXACT, FIELDS, fit, names_something_else
from planning.class_lists.names import is_placeholder
from planning.class_lists.times import DAY_NUMBERS, grammar_for, time_text
from planning.sheets.tables.cells import BadValue, Cell
from planning.sheets.tables.grammar import When

SAMPLE = 60
MOST = 0.7
"""A column holds something if this share of its values does. Real lists have a few cells of anything."""
SOME = 0.3
"""This share is enough for days and times, if the header says the same."""


class Profile:
    def __init__(self, position: int, header: str, cells: list[Cell]) -> None:
        self.position, self.header, self.cells = position, header, cells
        counts = Counter(cell.text for cell in cells)
        self.distinct = len(counts) - ("" in counts)
        by_use = [text for text, _ in counts.most_common()]
        chosen = by_use[: SAMPLE // 2] + by_use[SAMPLE // 2 :: max(1, 2 * len(by_use) // SAMPLE)]
        self.sample = {text: counts[text] for text in chosen if not is_placeholder(text[:200])}
        self.is_other = names_something_else(header)

    def fits(self, words: str) -> float:
        return 0 if self.is_other else fit(self.header, words)

    def mostly(self, test: Callable[[str], object], share: float = MOST) -> bool:
        passed = sum(count for text, count in self.sample.items() if len(text) <= 200 and test(text))
        return bool(self.sample) and passed >= share * sum(self.sample.values())

    def matches(self, pattern: str, share: float = MOST) -> bool:
        return self.mostly(re.compile(pattern).fullmatch, share)

    @cached_property
    def length(self) -> float:
        """The mean length of its values."""
        return sum(map(len, self.sample)) / max(1, len(self.sample))

    @cached_property
    def has_numbers(self) -> bool:
        return self.matches(r"\d+([.,]\d+)?")

    @cached_property
    def has_dates(self) -> bool:
        is_date_like = self.mostly(DATE.search) or (self.has_numbers and self.fits("date, datum, data, fecha") > 0)
        return is_date_like and self.mostly(lambda text: dates_in(text) or dates_in(text, month_first=True))

    @cached_property
    def has_day_names(self) -> bool:
        return self._reads_as(lambda when: bool(when.days) and not when.spans) and not self.has_dates

    @cached_property
    def has_day_numbers(self) -> bool:
        return self.mostly(DAY_NUMBERS.fullmatch)

    @cached_property
    def has_spans(self) -> bool:
        return self._reads_as(lambda when: bool(when.spans) and when.spans[0].end is not None) and self.matches(
            r"(?s).*\d.*", SOME
        )

    @cached_property
    def has_times(self) -> bool:
        """Whether its values can be read as single times, which small numbers can too."""
        return self._reads_as(lambda when: bool(when.spans) and when.spans[0].end is None and when.spans[0].start > 0)

    @cached_property
    def has_clock_signs(self) -> bool:
        return self.matches(r"(?is).*(\d[:hu]\d\d|\d\.[0-5][05](?![.\d])|\d ?([ap]\.?m|h\b|uhr|c\.t)).*", 0.5)

    @cached_property
    def readings(self) -> dict[str, list[When]]:
        """What the grammar makes of each value in the sample that it can read."""
        cells = {cell.text: cell for cell in self.cells if cell.text in self.sample and len(cell.text) <= 200}
        texts = {text: time_text(cell, is_decimal=True) for text, cell in cells.items()}
        grammar, found = grammar_for(texts.values() if self.length < 40 else (), texts.values()), {}
        for written, text in texts.items():
            try:
                found[written] = grammar.read(text)
            except BadValue:
                continue
        return found

    def _reads_as(self, test: Callable[[When], bool]) -> bool:
        is_named = any(self.fits(FIELDS[field].headers) >= EXACT for field in ("day", "time", "start", "end"))
        share = SOME if is_named else MOST
        return self.mostly(lambda text: self.readings.get(text) and test(self.readings[text][0]), share)
