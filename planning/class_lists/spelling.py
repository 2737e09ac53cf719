"""Writing days, dates and times in the way that a class list writes them."""

import re
from collections.abc import Collection, Mapping, Sequence
from datetime import date, timedelta

from babel.dates import get_day_names

from planning.class_lists.dates import DATE, dates_in
from planning.class_lists.times import DAY_NUMBERS, FIRST_PERIOD
from planning.sheets.tables.grammar import QUARTER, clock_text
from planning.terms.day_names import languages_of, weekdays_in

_TIME = re.compile(
    r"(?P<hour>\d{1,2}?)(?:(?P<mark>[:.hu]?)(?P<minute>\d\d)(?P<seconds>:\d\d)?)?(?![\d.,:]?\d)"
    r"(?P<half> ?[ap]\.?m\b\.?|[ap]\b)?",
    re.IGNORECASE,
)
_QUARTER = re.compile(r"\s*\(?c\.? ?t\b\.?\)?", re.IGNORECASE)


def time_like(example: str, *minutes: int) -> str:
    """Write a time, or the two times of a span, like those in the example. Its days and dates are left out."""
    example = DATE.sub("", example.split("\n")[0].split(";")[0])
    found = list(_TIME.finditer(example))[: len(minutes)]
    if len(found) < len(minutes):
        return "-".join(map(clock_text, minutes))
    quarter = _QUARTER.search(example)
    if quarter and [time % 60 for time in minutes] == [QUARTER, 60 - QUARTER][: len(minutes)]:
        minutes, ending = (minutes[0] - QUARTER, *(end + QUARTER for end in minutes[1:])), quarter[0]
    else:
        ending = ""
    between = example[found[0].end() : found[-1].start()] if len(found) > 1 else ""
    half = next((match["half"] for match in found if match["half"]), "")
    written = (_clock_like(match, time, half) for match, time in zip(found, minutes, strict=True))
    return (between if re.search(r"[-–—]|to|bis", between) else "-").join(written) + ending


def _clock_like(example: re.Match[str], time: int, half: str) -> str:
    hour, minute = divmod(time, 60)
    if half:
        letter = "p" if 12 <= hour < 24 else "a"
        half = re.sub("[aApP]", letter.upper() if half.isupper() else letter, half, count=1)
        hour = (hour - 1) % 12 + 1
    is_padded = example["hour"].startswith("0") or (len(example["hour"]) == 2 and example["minute"] and not half)
    mark = example["mark"] if example["minute"] else ":"
    rest = f"{mark}{minute:02}{':00' if example['seconds'] else ''}" if minute or example["minute"] else ""
    return f"{hour:0{2 if is_padded or (hour < 7 and not half) else 1}}{rest}{half}"


def hours_like(example: str, minutes: int) -> str:
    """Write decimal hours, as in 8.5."""
    return f"{minutes / 60:.4f}".rstrip("0").rstrip(".").replace(".", "," if "," in example else ".")


def duration_like(example: str, minutes: int, *, in_hours: bool) -> str:
    if ":" in example:
        return clock_text(minutes) + ":00" * (example.count(":") > 1)
    if not re.fullmatch(r"[\d.,]+", example):
        return f"{minutes} min"
    return hours_like(example, minutes) if in_hours else str(minutes)


def period_numbers(start: int, end: int) -> tuple[str, str]:
    return str((start - FIRST_PERIOD) // 60 + 1), str(-((FIRST_PERIOD - end) // 60))


def shifted_dates(text: str, days: int, month_first: bool) -> str:
    """Return the text with each of its dates so many days later."""

    def shifted(match: re.Match[str]) -> str:
        old = dates_in(match[0], month_first)
        return _date_like(match, old[0] + timedelta(days), month_first) if old else match[0]

    return str(int(text) + days) if re.fullmatch(r"\d{5}", text) else DATE.sub(shifted, text)


def _date_like(example: re.Match[str], day: date, month_first: bool) -> str:
    if example["iso"]:
        return day.isoformat().replace("-", example["a"] or "")
    if not example["numbers"]:
        return day.isoformat()
    first, second, year = re.findall(r"\d+", example[0])
    numbers = (day.month, day.day) if month_first and example["b"] != "." else (day.day, day.month)
    width = min(len(first), len(second))
    return example["b"].join([*(f"{number:0{width}}" for number in numbers), str(day.year)[-len(year) :]])


class DayNames:
    """Writes weekdays in the language and the manner of a column."""

    def __init__(self, texts: Collection[str], known: Mapping[tuple[int, ...], str], monday: int | None) -> None:
        """`known` has the texts that the column uses for some sets of days. `monday` is for days that are numbers."""
        self.known, languages = known, languages_of(texts)
        words = sorted({word for text in texts for word in re.findall(r"[^\W\d_]+", text)}, key=len)
        runs = [word for word in words if len(weekdays_in(word, languages)) > 1]
        are_letters = "en" in languages and any(len(word) == 1 or word.startswith(("MW", "TR", "TT")) for word in words)
        if monday is not None and any(map(DAY_NUMBERS.fullmatch, texts)):
            self.names = {day: str((day + monday) % 7 or 7 * (monday == 1)) for day in range(7)}
        elif are_letters:
            thursday = next((name for name in ("R", "TH", "Th") if any(name in word for word in words)), "R")
            self.names = dict(enumerate(("M", "T", "W", thursday, "F", "S", "U")))
        else:
            longest = len(words[-1]) if words and not runs else 2
            width = "wide" if longest > 4 else "abbreviated" if longest > 2 else "short"
            language = "de" if "de" in languages and {"Di", "Mi", "Do"} & set(words) else languages[0]
            names = get_day_names(width, "stand-alone", language)  # type: ignore[arg-type]
            self.names = {day: name.rstrip(".").capitalize() for day, name in names.items()}
        if not runs:
            self.names |= {days[0]: text for days, text in known.items() if len(days) == 1}
        self.between = "" if runs else ", "

    def text(self, days: Sequence[int]) -> str:
        return self.known.get(tuple(days)) or self.between.join(self.names[day] for day in days)
