"""The amounts of limits. The same few functions serve every type, because the type is all in the tables."""

from optimizer.search.kernel.journal import write
from optimizer.search.kernel.limit_state import (
    AWAY_MARK,
    BUSY_DAY,
    END_MARK,
    FREE_MARK,
    NEW_SITE_MARK,
    NO_SITE,
    NO_SITE_MARK,
    SAME_SITE_MARK,
    VALUE_SHIFT,
    Day,
    Limit,
    Presence,
)
from optimizer.search.kernel.state import Search, Unit
from optimizer.search.native.compiler import compiled, inlined


@inlined
def _outside(value: int, least: int, most: int) -> int:
    return max(0, least - value, value - most)


@inlined
def _step(table: Day, state: int, values: int, mark: int) -> tuple[int, int]:
    step = table.steps[state + mark]
    return step & (1 << VALUE_SHIFT) - 1, values + (step >> VALUE_SHIFT)


@compiled
def _read_day(s: Search, limit: Limit, day: int, busy: int) -> int:
    """Go through the day's slots as the limit's `read` method would, and return the day's total."""
    if not busy:
        return 0
    table = limit.days[day]
    state = values = last_site = 0
    for slot in range(s.slots):
        if s.pauses >> slot & 1:
            state, values = _step(table, state, values, AWAY_MARK)
        mark = AWAY_MARK if table.away >> slot & 1 else FREE_MARK
        if busy >> slot & 1:
            site = limit.sites[day * s.slots + slot] if len(limit.sites) else NO_SITE
            mark = NO_SITE_MARK
            if site != NO_SITE:
                mark = NEW_SITE_MARK if last_site and site != last_site else SAME_SITE_MARK
                last_site = site
        state, values = _step(table, state, values, mark)
    _, values = _step(table, state, values, END_MARK)
    return BUSY_DAY + _outside(values, table.least, table.most)


@inlined
def day_total(s: Search, limit: Limit, day: int, busy: int) -> int:
    by_mask = limit.days[day].by_mask
    return by_mask[busy] if len(by_mask) else _read_day(s, limit, day, busy)


@inlined
def week_amount(limit: Limit, week_total: int) -> int:
    return _outside(week_total & BUSY_DAY - 1, limit.least, limit.most) if week_total else 0


@inlined
def _flipped(s: Search, presence: Presence, start: int) -> int:
    limit, day = presence.limit, s.day_of[start]
    return limit.busy[day] ^ presence.slots << s.slot_of[start] & limit.days[day].counted


@inlined
def amount_with(s: Search, presence: Presence, start: int) -> int:
    """Return the amount that a limit without sites would have if its lifted unit were put at this start."""
    limit, day = presence.limit, s.day_of[start]
    total = day_total(s, limit, day, _flipped(s, presence, start))
    return week_amount(limit, limit.totals[s.days] - limit.totals[day] + total)


@compiled
def flip_limit(s: Search, unit: Unit, presence: Presence, start: int, room: int) -> int:
    """Put the unit into the limit's week or, if it is in, take it out. Return the change in the amount."""
    limit, day = presence.limit, s.day_of[start]
    if len(limit.sites):
        for cell in range(unit.span):
            if presence.slots >> cell & 1:
                write(s, limit.sites, start + cell, limit.sites[start + cell] ^ s.rooms[room].site)
    busy = _flipped(s, presence, start)
    total, before = day_total(s, limit, day, busy), limit.totals[s.days]
    after = before - limit.totals[day] + total
    write(s, limit.busy, day, busy)
    write(s, limit.totals, day, total)
    write(s, limit.totals, s.days, after)
    return week_amount(limit, after) - week_amount(limit, before)


@inlined
def move_in_limit(s: Search, unit: Unit, presence: Presence) -> int:
    """Move the unit to its proposed place in the limit's week, and return the change in the amount."""
    changes_site = len(presence.limit.sites) > 0 and s.rooms[unit.room].site != s.rooms[unit.new_room].site
    if unit.new_start == unit.start and not changes_site:
        return 0
    leaving = flip_limit(s, unit, presence, unit.start, unit.room)
    return leaving + flip_limit(s, unit, presence, unit.new_start, unit.new_room)
