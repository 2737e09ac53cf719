"""Bookings in an iCalendar file. All its entries with one UID make one event."""

import re
import time
from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from hashlib import sha256
from itertools import islice
from typing import Any
from zoneinfo import ZoneInfo

import recurring_ical_events
from django.core.exceptions import ValidationError
from django.utils.formats import date_format
from django.utils.translation import gettext
from icalendar import Calendar
from icalendar.timezone.windows_to_olson import WINDOWS_TO_OLSON

from optimizer import limits
from optimizer.errors import InputError
from optimizer.formats.decoding import shown
from optimizer.text import say
from planning.publishing.dated.events import MOST_DATES, DateValues
from planning.semester.bookings.booking import Booking, Contents, LeftOut, Line, check_count, source_of
from planning.semester.entries import Entries
from planning.terms.models import Room, Term
from planning.terms.schema import time_zones

MARGIN = timedelta(days=90)
"""How far before and after the term a calendar is read."""
MOST_SECONDS = 5
"""The processor time after which working out repetitions is given up."""
_ANY_RULE = {"FREQ", "INTERVAL", "COUNT", "UNTIL", "WKST", "BYDAY"}
_MONTHLY_RULE = _ANY_RULE | {"BYMONTH", "BYMONTHDAY", "BYSETPOS"}
_RULE_PARTS = {"DAILY": _ANY_RULE, "WEEKLY": _ANY_RULE, "MONTHLY": _MONTHLY_RULE, "YEARLY": _MONTHLY_RULE}
"""What calendar programs write. Other rules can have millions of dates, or search for their first one for ever."""
_ZONE_RULE = re.compile(
    r"RRULE:(?=.*FREQ=YEARLY)((FREQ=YEARLY|INTERVAL=1|(BYMONTH|BYDAY|UNTIL|COUNT|WKST|BYSETPOS|BYHOUR|BYMINUTE)=[-+\w]+"
    r"|BYMONTHDAY=[-\d,]{1,30})(;|$))+"
)
_MOST_ZONE_RULES = 500


def is_calendar(data: bytes) -> bool:
    return b"BEGIN:VCALENDAR" in data[:200].replace(b"\0", b"").upper()


def read_calendar(data: bytes, entries: Entries, room: Room | None) -> Contents:
    """With `room`, the entries' own locations are ignored. Raises InputError if the file cannot be read at all."""
    first, last = _window(entries.term)
    dates = {"first": date_format(first), "last": date_format(last)}
    contents = Contents(notes=[gettext("The calendar is read from %(first)s to %(last)s.") % dates])
    series = defaultdict(list)
    for number, entry in enumerate(_entries_in(data), 1):
        uid = str(entry.get("UID") or f"{entry.get('SUMMARY')} {entry.get('DTSTART')} {entry.get('LOCATION')}")
        series[uid].append((number, entry))
    deadline, count = time.thread_time() + MOST_SECONDS, 0
    for uid, numbered in series.items():
        if time.thread_time() > deadline:
            raise InputError.at("", say("The repetitions in this calendar take too long to work out."))
        number, main = min(numbered, key=lambda pair: "RECURRENCE-ID" in pair[1])
        place, name = gettext("Entry %(number)s") % {"number": number}, _line(main.get("SUMMARY")) or gettext("Booking")
        values: dict[str, Any] = {"name": name}
        if any(str(entry.get("CLASS", "")).upper() in ("PRIVATE", "CONFIDENTIAL") for _, entry in numbered):
            values["confidential"] = True
        # An invitation has the same UID in the calendar of each room that it takes.
        booking = Booking(source_of("ics", uid, room and room.pk), values, lambda old, _: first <= old.date <= last)
        try:
            found = _dates([entry for _, entry in numbered], entries.term, first, last)
        except ValidationError as error:
            contents.left_out.append(LeftOut(place, name, error.messages[0]))
            continue
        check_count(count := count + len(found))
        reasons: dict[str, None] = {}
        for day, start, end, entry in found:
            try:
                rooms = [room] if room else _rooms(entries, _line(entry.get("LOCATION")))
            except ValidationError as error:
                reasons[error.messages[0]] = None
                continue
            cancelled = str(entry.get("STATUS", "")).upper() == "CANCELLED"
            booking.lines.append(Line(place, DateValues(day, start, end, rooms, cancelled=cancelled)))
        contents.left_out += [LeftOut(place, name, reason) for reason in reasons]
        if booking.lines:
            contents.bookings.append(booking)
    return contents


def _window(term: Term) -> tuple[date, date]:
    first = term.starts_on or term.today()
    return first - MARGIN, (term.ends_on or first + timedelta(days=366)) + MARGIN


def _entries_in(data: bytes) -> list[Any]:
    unfolded = re.sub(r"\r?\n[ \t]", "", _decoded(data)).strip()
    lines = [line.rstrip() for line in re.split(r"[\r\n]+", unfolded)]
    check_count(sum(line.upper().startswith("BEGIN:VEVENT") for line in lines))
    text = "\r\n".join(_with_own_zones(lines, sha256(data).hexdigest()[:12]))
    try:
        calendars = Calendar.from_ical(text.encode(), multiple=True)
        found = [entry for calendar in calendars for entry in calendar.walk("VEVENT")]
    except Exception as error:  # The library fails in many ways on a damaged file.
        cause = say("This calendar is damaged: %(cause)s", cause=shown(str(error)))
        raise InputError.at("", cause) from error
    if not found:
        raise InputError.at("", say("This calendar has no entries, or is cut off."))
    return found


def _decoded(data: bytes) -> str:
    if data.startswith((b"\xff\xfe", b"\xfe\xff")):
        return data.decode("utf-16", "replace")
    try:
        # A long line may be folded in the middle of a character.
        return re.sub(rb"\r?\n[ \t]", b"", data).decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")


def _with_own_zones(lines: list[str], mark: str) -> Iterator[str]:
    """Check the rules of the time zones that the file defines, and give those zones names that no other file has.

    The library remembers a zone by its name for as long as the process runs, and Outlook gives many the same name.
    """
    known, own, in_zone, rules = {*time_zones(), *WINDOWS_TO_OLSON}, set(), False, 0
    for line in lines:
        upper = line.upper().strip()
        in_zone = (in_zone or upper.endswith(":VTIMEZONE")) and upper != "END:VTIMEZONE"
        if in_zone and upper.startswith("TZID") and (name := line.partition(":")[2]) not in known:
            own.add(name.replace("\\", ""))
        if in_zone and upper.startswith(("RRULE", "EXRULE")):
            rules += 1
            if rules > _MOST_ZONE_RULES or len(upper) > 200 or not _ZONE_RULE.fullmatch(upper):
                raise InputError.at("", say("This calendar is damaged: %(cause)s", cause=shown(line)))

    def renamed(match: re.Match[str]) -> str:
        name = match[2].strip('"').replace("\\", "")
        return f"{match[1]}{mark}-{sha256(name.encode()).hexdigest()[:12]}" if name in own else match[0]

    for line in lines:
        yield re.sub(r'(^TZID[^:]*:|;TZID=)((?<=:).*|"[^"]*"|[^:;]*)', renamed, line, count=1, flags=re.IGNORECASE)


def _dates(series: list[Any], term: Term, first: date, last: date) -> list[tuple[date, str, str, Any]]:
    """Return each day's part of each occurrence, on the term's clock. Raises ValidationError with the reason."""
    calendar, zone = Calendar(), ZoneInfo(term.time_zone)
    try:
        for entry in series:
            _check(entry)
            calendar.add_component(entry)
        ends = (datetime.combine(day, datetime.min.time(), zone) for day in (first, last + timedelta(1)))
        occurrences = recurring_ical_events.of(calendar).between(*ends)
        parts = (part for entry in occurrences for part in _days_of(entry, zone, first, last))
        found = sorted(islice(parts, MOST_DATES + 1), key=lambda part: part[:3])
    except ValidationError:
        raise
    except Exception as error:  # The libraries fail in many ways on a damaged entry.
        raise ValidationError(gettext("Its dates cannot be read.")) from error
    if len(found) > MOST_DATES:
        raise ValidationError(gettext("An event needs from 1 to %(count)s dates.") % {"count": MOST_DATES})
    if not found:
        raise ValidationError(
            gettext("It has no length.") if occurrences else gettext("It has no date in the time that is read.")
        )
    return found


def _check(entry: Any) -> None:
    start, rules = entry["DTSTART"], entry.get("RRULE", [])
    if entry.errors or "EXRULE" in entry or (isinstance(rules, list) and len(rules) > 1):
        raise ValueError
    if isinstance(start.dt, datetime) and not start.dt.tzinfo and "TZID" in start.params:
        raise ValidationError(gettext("The time zone “%(name)s” is not known.") % {"name": shown(start.params["TZID"])})
    for rule in rules if isinstance(rules, list) else [rules]:
        frequency, interval = str(rule["FREQ"][0]).upper(), int(rule.get("INTERVAL", [1])[0])
        never_meets = frequency == "DAILY" and "BYDAY" in rule and interval % 7 == 0
        if not set(rule) <= _RULE_PARTS.get(frequency, set()) or interval < 1 or never_meets or start.dt.year < 1970:
            raise ValidationError(gettext("It repeats more often than daily, or by an unusual rule."))
        if "COUNT" not in rule and "UNTIL" not in rule:
            raise ValidationError(gettext("It repeats without end. Give it a last date in the calendar."))


def _days_of(entry: Any, zone: ZoneInfo, first: date, last: date) -> Iterator[tuple[date, str, str, Any]]:
    start, end = (_on_the_clock(entry[key].dt, zone) for key in ("DTSTART", "DTEND"))
    for day in map(
        date.fromordinal, range(max(start.date(), first).toordinal(), min(end.date(), last).toordinal() + 1)
    ):
        begins = f"{start:%H:%M}" if day == start.date() else "00:00"
        ends = f"{end:%H:%M}" if day == end.date() else "24:00"
        if begins < ends:
            yield day, begins, ends, entry


def _on_the_clock(moment: date, zone: ZoneInfo) -> datetime:
    if not isinstance(moment, datetime):
        return datetime.combine(moment, datetime.min.time())
    return moment.astimezone(zone) if moment.tzinfo else moment


def _rooms(entries: Entries, location: str) -> list[Room]:
    if rooms := entries.find_all("room", location):
        return rooms
    raise ValidationError(gettext("It names no room. Choose one for the whole file."))


def _line(text: object) -> str:
    return " ".join(str(text or "").replace("\0", "").split())[: limits.NAME_LENGTH]
