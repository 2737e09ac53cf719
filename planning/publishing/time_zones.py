"""A time zone as a calendar describes it.

Outlook reads only one STANDARD part and one DAYLIGHT part with yearly rules, and ignores RDATE. So a zone is written
in that form, or not at all.
"""

from calendar import monthrange
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple
from zoneinfo import ZoneInfo

from icalendar import Timezone, TimezoneDaylight, TimezoneStandard

DAY, STEP = timedelta(days=1), timedelta(minutes=15)
DAY_CODES = ("MO", "TU", "WE", "TH", "FR", "SA", "SU")
LAST = -1


class Shift(NamedTuple):
    """A change of the clocks."""

    clock: datetime
    """What the clocks show at the moment before they are changed."""
    before: timedelta
    after: timedelta

    def rules(self) -> set[tuple[int, int, int, time, timedelta, timedelta]]:
        """Return each way of saying when it is, such as "on the last Sunday of March at 02:00"."""
        day, days_in_month = self.clock.day, monthrange(self.clock.year, self.clock.month)[1]
        positions = {(day + 6) // 7, *([LAST] if day + 7 > days_in_month else [])} - {5}
        return {(n, self.clock.month, self.clock.weekday(), self.clock.time(), *self[1:]) for n in positions}


@lru_cache(maxsize=16)
def time_zone_block(name: str, first: date, last: date) -> Timezone | None:
    """Return a block that is right from `first` to `last`, or None if yearly rules cannot say that.

    A rule must hold in the years before and after too, or it would be no rule.
    """
    zone, years = ZoneInfo(name), range(first.year - 1, last.year + 2)
    block = Timezone()
    block.add("tzid", name)
    shifts = _shifts(zone, date(years[0], 1, 1), date(years[-1], 12, 31))
    summer, winter = [s for s in shifts if s.after > s.before], [s for s in shifts if s.after < s.before]
    parts = [_yearly(TimezoneStandard(), winter, years), _yearly(TimezoneDaylight(), summer, years)]
    if all(parts):
        for part in filter(None, parts):
            block.add_component(part)
    elif any(first - DAY <= shift.clock.date() <= last + DAY for shift in shifts):
        return None
    else:
        offset = _offset(zone, datetime.combine(first, time(), UTC))
        block.add_component(_part(TimezoneStandard(), Shift(datetime(1970, 1, 1), offset, offset)))
    return block


Part = TimezoneStandard | TimezoneDaylight


def _yearly(part: Part, shifts: list[Shift], years: range) -> Part | None:
    if [shift.clock.year for shift in shifts] != list(years):
        return None
    if not (rules := set.intersection(*(shift.rules() for shift in shifts))):
        return None
    position, month, weekday, *_ = min(rules)
    _part(part, shifts[0]).add(
        "rrule", {"freq": "yearly", "bymonth": month, "byday": f"{position}{DAY_CODES[weekday]}"}
    )
    return part


def _part(part: Part, shift: Shift) -> Part:
    part.add("dtstart", shift.clock)
    part.add("tzoffsetfrom", shift.before)
    part.add("tzoffsetto", shift.after)
    return part


def _shifts(zone: ZoneInfo, first: date, last: date) -> list[Shift]:
    found, moment = [], datetime.combine(first, time(), UTC)
    while moment.date() <= last:
        before, after = _offset(zone, moment), _offset(zone, moment + DAY)
        if before != after:
            exact = next(at for at in (moment + n * STEP for n in range(1, 97)) if _offset(zone, at) != before)
            found.append(Shift((exact + before).replace(tzinfo=None), before, after))
        moment += DAY
    return found


def _offset(zone: ZoneInfo, moment: datetime) -> timedelta:
    return moment.astimezone(zone).utcoffset() or timedelta()
