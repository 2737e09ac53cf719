"""Feeds are expanded by recurring-ical-events, which shares no code with the rules that write them."""

from datetime import UTC, date, datetime, timedelta

import pytest
import recurring_ical_events
from icalendar import Calendar

from optimizer import Session
from planning.publishing.feed_addresses import feed_path
from planning.terms.deleting import delete_entries
from planning.terms.saving import save_entry, save_term
from planning.terms.storage.layout import KINDS
from tests.publishing.helpers import SESSIONS, moved, published, small_term


@pytest.fixture
def fetch(client):
    def fetch(term, kind, code):
        path = feed_path(term.publication, kind, KINDS[kind].model.objects.get(term=term, code=code).pk)
        response = client.get(path)
        assert response["Content-Type"] == "text/calendar; charset=utf-8"
        return response.content

    return fetch


def occurrences(content, summary=None):
    events = recurring_ical_events.of(Calendar.from_ical(content)).between(date(2026, 1, 1), date(2029, 1, 1))
    return sorted((e.start.astimezone(UTC), e.end - e.start) for e in events if summary in (None, e["summary"]))


def days(content, summary=None):
    return [str(start.date()) for start, _ in occurrences(content, summary)]


def sequences(content):
    return {str(e["uid"]): (e.start.strftime("%a"), e["sequence"]) for e in Calendar.from_ical(content).events}


def test_times_stay_right_when_the_clocks_change(term, fetch):
    published(term, SESSIONS)
    starts = [start for start, _ in occurrences(fetch(term, "lecturer", "ADA"))]
    assert datetime(2026, 10, 19, 6, 15, tzinfo=UTC) in starts
    assert datetime(2026, 10, 26, 7, 15, tzinfo=UTC) in starts


def test_nothing_precedes_the_first_day_and_the_last_is_included(term, fetch):
    published(term, SESSIONS)
    held = days(fetch(term, "curriculum", "Y1"))
    assert (held[0], held[-1]) == ("2026-10-13", "2027-02-05")
    assert not [day for day in held if "2026-12-21" <= day <= "2027-01-03"]


def test_a_thursday_series_omits_a_holiday(db, fetch):
    holidays = [{"starts_on": "2027-05-06", "ends_on": "2027-05-06"}]
    term = small_term(starts_on="2027-03-18", ends_on="2027-05-20", holidays=holidays)
    published(term, SESSIONS)
    thursdays = [day[5:] for day in days(fetch(term, "lecturer", "ADA")) if date.fromisoformat(day).weekday() == 3]
    assert thursdays == ["03-18", "03-25", "04-01", "04-08", "04-15", "04-22", "04-29", "05-13", "05-20"]


@pytest.mark.parametrize(
    ("back_on", "a", "b"),
    [
        ("2027-01-03", ["2026-12-11", "2027-01-08", "2027-01-22"], ["2026-12-18", "2027-01-15"]),
        ("2027-01-10", ["2026-12-11", "2027-01-15"], ["2026-12-18", "2027-01-22"]),
    ],
)
def test_fortnightly_courses_alternate_across_christmas_in_feed_and_grid(db, fetch, client, back_on, a, b):
    term = small_term(holidays=[{"starts_on": "2026-12-21", "ends_on": back_on}])
    published(term, SESSIONS, public=True)
    content = fetch(term, "room", "LAB")
    for title, other, expected in (("Optics", "Acoustics", a), ("Acoustics", "Optics", b)):
        assert [day for day in days(content, title) if "2026-12-07" < day < "2027-01-25"] == expected
        assert {length for _, length in occurrences(content, title)} == {timedelta(hours=3, minutes=30)}
        for friday in expected:
            monday = date.fromisoformat(friday) - timedelta(4)
            page = client.get(f"/timetables/winter/?by=room&of=LAB&week={monday}").text
            assert title in page and other not in page


def test_a_uid_outlives_moves_and_renaming_and_differs_between_terms(term, fetch):
    published(term, SESSIONS)
    first = sequences(fetch(term, "lecturer", "ADA"))
    monday, thursday = sorted(first, key=first.get)
    published(term, moved("ALG", "Mon 08:15", period="Fri 12:15"))
    assert sequences(fetch(term, "lecturer", "ADA")) == {monday: ("Fri", 1), thursday: ("Thu", 0)}
    save_entry(term.courses.get(code="ALG"), {"id": "ALG1"}, None)
    published(term, SESSIONS, revision=1)
    assert sequences(fetch(term, "lecturer", "ADA")) == {monday: ("Mon", 2), thursday: ("Thu", 2)}
    other = small_term("other")
    published(other, SESSIONS)
    assert not sequences(fetch(other, "lecturer", "ADA")).keys() & first.keys()


def test_a_corrected_week_reaches_the_feed_with_a_higher_sequence(term, fetch):
    published(term, SESSIONS)
    save_term(term, {"week_corrections": [{"date": "2027-01-04", "week": "B"}]}, None)
    content = fetch(term, "lecturer", "BO")
    assert "2027-01-08" in days(content, "Acoustics")
    assert list(sequences(content).values()) == [("Fri", 1)] * 2


def test_long_titles_survive(term, fetch):
    title = "Einführung in Größen, Maße; Übungen für Anfänger\\innen: " + "äöü€, ; " * 12 + "Ende"
    save_entry(term.courses.get(code="STAT"), {"name": title}, None)
    published(term, SESSIONS)
    content = fetch(term, "lecturer", "CY")
    assert Calendar.from_ical(content).events[0]["summary"] == title
    assert all(len(line.decode().encode()) <= 75 for line in content.split(b"\r\n"))
    assert "Größen\\, Maße\\; Übungen" in content.decode().replace("\r\n ", "")


def test_a_session_may_end_at_midnight(db, fetch):
    courses = [{"id": "STARS", "seats": 1}]
    term = small_term(slots=[{"start": "22:00", "end": "24:00"}], courses=courses, lecturers=[], curricula=[])
    published(term, [Session("STARS", "Mon 22:00", "HALL")])
    assert occurrences(fetch(term, "room", "HALL"))[0] == (datetime(2026, 10, 19, 20, tzinfo=UTC), timedelta(hours=2))


def test_a_lecturer_who_has_left_gets_an_empty_feed(term, client):
    published(term, SESSIONS)
    path = feed_path(term.publication, "lecturer", term.lecturers.get(code="CY").pk)
    before = client.get(path)
    assert client.get(path, headers={"If-None-Match": before["ETag"]}).status_code == 304
    delete_entries(term, [term.lecturers.get(code="CY")], None)
    published(term, SESSIONS)
    assert days(before.content) and not days(client.get(path).content)
