import io
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from dateutil.tz import tzical

from planning.publishing.time_zones import time_zone_block
from tests.dates.helpers import day, expanded, feed, in_feed, meetings
from tests.publishing.helpers import SESSIONS, published, small_term

WITH_RULES = ["Europe/Berlin", "America/New_York", "Europe/Dublin", "Australia/Sydney", "Africa/Cairo"]
FIXED = ["Asia/Kolkata", "Europe/Istanbul", "UTC"]


@pytest.mark.parametrize("zone", WITH_RULES + FIXED)
def test_the_block_agrees_with_the_real_zone_under_another_name(db, zone):
    """Under its own name, a reader could look the zone up and ignore what is written."""
    term = small_term(time_zone=zone, ends_on="2027-11-30")
    published(term, SESSIONS)
    (block,) = feed(term, "room", "HALL").timezones
    text = block.to_ical().decode()
    parts = [part.name for part in block.subcomponents]
    assert "RDATE" not in text and parts == (["STANDARD", "DAYLIGHT"] if zone in WITH_RULES else ["STANDARD"])
    written = tzical(io.StringIO(text.replace(f"TZID:{zone}", "TZID:Somewhere"))).get("Somewhere")
    for moment in (datetime(2026, 10, 13, 4) + timedelta(hours=12 * n) for n in range(828)):
        assert moment.replace(tzinfo=written).utcoffset() == moment.replace(tzinfo=ZoneInfo(zone)).utcoffset(), moment


def test_the_rule_has_the_hour_at_which_the_clocks_change():
    standard, daylight = time_zone_block("Europe/Dublin", day("2026-10-01"), day("2027-02-01")).subcomponents
    assert (standard.DTSTART.hour, standard["rrule"]["byday"], standard.TZOFFSETTO) == (2, "-1SU", timedelta())
    assert (daylight.DTSTART.hour, daylight["rrule"]["bymonth"], daylight.TZOFFSETTO) == (1, 3, timedelta(hours=1))


@pytest.mark.parametrize("zone", ["Africa/Casablanca", "Asia/Gaza"])
def test_a_zone_that_no_yearly_rule_describes_has_its_events_in_utc(db, zone):
    term = small_term(time_zone=zone, starts_on="2026-01-12", ends_on="2026-11-20", holidays=[])
    published(term, SESSIONS)
    calendar = feed(term, "lecturer", "CY")
    assert not calendar.timezones and b"TZID" not in calendar.to_ical()
    assert {event.start.utcoffset() for event in expanded(calendar)} == {timedelta()}
    assert len({event.start.astimezone(UTC).hour for event in expanded(calendar)}) == 2
    assert [row[:2] for row in in_feed(term, "lecturer", "CY")] == [
        (str(meeting.date), "08:15") for meeting in meetings(term, course="STAT")
    ]
