"""Each room's use of its time and of its seats."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from html import escape
from typing import Any

from django.utils.translation import gettext as _

from optimizer.grid import period_label
from planning.reports.table import Column, Report, Row, percent, shown
from planning.reports.usage import Slots, Usage, Use
from planning.terms.schema import Data, RoomData
from planning.terms.shown_days import shown_day


@dataclass
class Tally:
    """One room's minutes."""

    open: dict[str, float]
    """By period, like `used`."""
    used: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    total: float = 0
    """With those outside its open periods."""
    seats_taken: float = 0
    seats_offered: float = 0

    @property
    def within(self) -> float:
        return sum(self.used.values())

    def add(self, use: Use, times: float, slots: Slots, seats: int) -> None:
        length = times * slots.minutes_of(use)
        self.total += length
        if use.students is not None:
            self.seats_taken += length * use.students / len(use.rooms)
            self.seats_offered += length * seats
        for name, minutes in slots.overlaps(use.span):
            if use.day and (period := period_label(use.day, name)) in self.open:
                # A meeting that was left in a closed room must not make it more than full.
                self.used[period] = min(self.open[period], self.used[period] + times * minutes)


def room_report(usage: Usage, settings: Data, rooms: Mapping[int, RoomData]) -> Report:
    tallies = _tallies(usage, settings, rooms)
    rows = [_row(rooms[pk], tally) for pk, tally in tallies.items()]
    columns = [
        Column("time", _("Time used"), "percent"),
        Column("filled", _("Seats filled"), "percent"),
        Column("both", _("Time × seats"), "percent"),
        Column("seats", _("Seats"), "count"),
        Column("used", _("Hours used") if usage.is_dated else _("Hours used a week")),
        Column("open", _("Hours open") if usage.is_dated else _("Hours open a week")),
        *([Column("outside", _("Hours at other times"), rare=True)] if usage.is_dated else []),
    ]
    each = tallies.values()
    time = percent(sum(tally.within for tally in each), sum(sum(tally.open.values()) for tally in each))
    filled = percent(sum(tally.seats_taken for tally in each), sum(tally.seats_offered for tally in each))
    in_use = sum(tally.total > 0 for tally in each)
    totals = [
        (_("%(some)s of %(all)s") % {"some": in_use, "all": len(rows)}, _("Rooms in use")),
        (shown(time, "percent"), _("Time used")),
        (shown(filled, "percent"), _("Seats filled")),
    ]
    charts = {"rooms": _scatter(rows), "periods": _heat_map(list(each), settings)} if in_use else {}
    return Report(_("Use of rooms"), _("Room"), columns, rows, totals, charts)


def _tallies(usage: Usage, settings: Data, rooms: Mapping[int, RoomData]) -> dict[int, Tally]:
    slots, closed = Slots(settings), set(settings["closed"])
    whole = {
        period: count * (end - start)
        for day, count in usage.days.items()
        for name, (start, end) in slots.spans.items()
        if (period := period_label(day, name)) not in closed
    }
    tallies = {}
    for pk, room in rooms.items():
        tallies[pk] = tally = Tally({period: whole[period] for period in whole.keys() - room.unavailable})
        for day, span in usage.closures.get(pk, ()):
            for name, minutes in slots.overlaps(span):
                if (period := period_label(day, name)) in tally.open:
                    tally.open[period] -= minutes
    for use, times in usage.uses.items():
        for pk in use.rooms:
            if pk in tallies and not use.cancelled:
                tallies[pk].add(use, times, slots, rooms[pk].seats)
    return tallies


def _row(room: RoomData, tally: Tally) -> Row:
    opened = sum(tally.open.values())
    time, filled = percent(tally.within, opened), percent(tally.seats_taken, tally.seats_offered)
    figures = {
        "time": time,
        "filled": filled,
        "both": None if time is None or filled is None else time * filled / 100,
        "seats": room.seats,
        "used": tally.within / 60,
        "open": opened / 60,
        "outside": max(0, tally.total - tally.within) / 60,
    }
    return Row(room.id, room.name or room.id, room.department or "", figures)


def _scatter(rows: list[Row]) -> dict[str, Any]:
    def text(row: Row) -> str:
        lines = [
            row.name,
            f"{_('Seats')}: {shown(row.figures['seats'], 'count')}",
            f"{_('Time used')}: {shown(row.figures['time'], 'percent')}",
            f"{_('Seats filled')}: {shown(row.figures['filled'], 'percent')}",
        ]
        return "<br>".join(escape(line, False) for line in lines)

    used = [row for row in rows if row.figures["both"] is not None]
    return {
        "title": _("Time and seats of each room"),
        **{key: [round(row.figures[key] or 0, 1) for row in used] for key in ("time", "filled", "seats")},
        "texts": [text(row) for row in used],
        "x": escape(_("Time used"), False),
        "y": escape(_("Seats filled"), False),
    }


def _heat_map(tallies: list[Tally], settings: Data) -> dict[str, Any]:
    def share(period: str) -> int | None:
        used = percent(sum(t.used.get(period, 0) for t in tallies), sum(t.open.get(period, 0) for t in tallies))
        return None if used is None else round(used)

    days, starts = settings["days"], [slot["start"] for slot in settings["slots"]]
    return {
        "title": _("Time used in each period"),
        "days": [escape(shown_day(day, days), False) for day in days],
        "starts": starts,
        "shares": [[share(period_label(day, start)) for day in days] for start in starts],
    }
