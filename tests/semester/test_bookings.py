import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from optimizer.errors import InputError
from planning.semester.bookings.importing import import_bookings, plan_import, read_bookings
from planning.semester.entries import Entries
from tests.semester.helpers import book, fields, held, url, values

SHEET = """Name,Date,Start,End,Room,Lecturers
Choir,2026-11-09,18:00,20:00,Aula,
Choir,16.11.2026,18:00-20:00,,AULA,
Choir,16.11.2026,18:00,20:00,AULA,
Viva,2026-11-09,09:00,10:00,Great Hall,Bo Sample
Fair,2026-11-09,19:00,21:00,Aula,
Talk,soon,09:00,10:00,LAB,
Talk,2026-11-10,12:00,13:00,Cellar,
"""


def calendar(*entries, zones=""):
    events = "".join(f"BEGIN:VEVENT\n{entry.replace('|', chr(10))}\nEND:VEVENT\n" for entry in entries)
    return f"BEGIN:VCALENDAR\nVERSION:2.0\n{zones}{events}END:VCALENDAR\n"


def zone(offset, rule=""):
    part = f"BEGIN:STANDARD\nDTSTART:16010101T000000\nTZOFFSETFROM:{offset}\nTZOFFSETTO:{offset}\n{rule}END:STANDARD\n"
    return f"BEGIN:VTIMEZONE\nTZID:Customized Time Zone\n{part}END:VTIMEZONE\n"


def imported(term, text, room=None):
    entries = Entries(term)
    plan = plan_import(read_bookings(text.encode(), "file", entries, room), entries, None)
    import_bookings(term, plan, None)
    return plan


def test_every_row_is_used_or_listed_with_the_reason(term):
    reasons = {own.place: own.reason for own in imported(term, SHEET).left_out}
    assert held(term) == [("Choir", f"2026-11-{day}", "18:00–20:00", "Aula") for day in ("09", "16")]
    expected = {4: "twice", 5: "taken by “Algebra”", 6: "taken by “Choir”", 7: "Date: “soon”", 8: "“Cellar”"}
    assert len(reasons) == 5 and all(text in reasons[f"Row {row}"] for row, text in expected.items())


def test_a_sheet_updates_its_own_days_and_keeps_the_others_and_what_it_cannot_move(term):
    imported(term, SHEET)
    assert imported(term, SHEET).changes == []
    uids = set(term.events.values_list("dates__uid"))
    imported(term, "Name,Date,Time,Room\nchoir,2026-11-09,17:00-19:00,Aula")
    book(term, "LAB", 16, "18:00", "19:00")
    assert imported(term, "Name,Date,Time,Room\nchoir,2026-11-16,18:00-20:00,LAB").left_out
    assert [row[2:] for row in held(term) if row[0] == "choir"] == [("17:00–19:00", "Aula"), ("18:00–20:00", "Aula")]
    assert uids < set(term.events.values_list("dates__uid"))


def test_the_column_tells_whether_the_day_or_the_month_comes_first(term):
    sheet = "Name,Date,Time,Room\nChoir,11/12/2026,18-20,Aula\n"
    assert "can be two dates" in imported(term, sheet).left_out[0].reason
    imported(term, f"{sheet}Choir,11/19/2026,18-20,Aula")
    assert [row[1] for row in held(term)] == ["2026-11-12", "2026-11-19"]


def test_nothing_is_stored_before_the_preview_is_confirmed_or_if_it_is_outdated(term, planner_client):
    preview = planner_client.post(url("import"), {"file": SimpleUploadedFile("a.csv", SHEET.encode())})
    assert "Row 7" in preview.text and not term.events.exists()
    book(term, "AULA", 16, "18:00", "19:00")
    again = planner_client.post(url("import"), fields(preview) | {"import": values(preview, "import")})
    assert "differ from the preview" in again.text and term.events.count() == 1
    planner_client.post(url("import"), fields(again) | {"import": values(again, "import")})
    assert [row[0] for row in held(term)] == ["Choir", "Conference"]


@pytest.mark.parametrize("language", ["en", "de"])
def test_the_template_can_be_filled_in(term, planner_client, language):
    header = planner_client.get(url("template", "csv"), headers={"Accept-Language": language}).text
    row = "Viva,2026-11-14,9:00,10:00,LAB,Exam,BO,Y1,Bring a pen,no".replace(",", ";" if language == "de" else ",")
    imported(term, header + row)
    event = term.events.get()
    assert (event.kind, event.note, len(event.lecturers), len(event.curricula)) == ("exam", "Bring a pen", 1, 1)


def test_a_series_has_its_exceptions_and_keeps_its_time_when_the_clocks_change(term):
    berlin = "TZID=W. Europe Standard Time"
    series = (
        f"UID:a|SUMMARY:Choir|LOCATION:Aula|DTSTART;{berlin}:20261019T180000|DTEND;{berlin}:20261019T200000"
        f"|RRULE:FREQ=WEEKLY;COUNT=5|EXDATE;{berlin}:20261102T180000"
    )
    other = f"UID:a|SUMMARY:Choir|RECURRENCE-ID;{berlin}:202611"
    moved = f"{other}09T180000|LOCATION:LAB; North Hall|DTSTART:20261110T170000Z|DURATION:PT1H"
    cancelled = f"{other}16T180000|LOCATION:Aula|STATUS:CANCELLED|DTSTART:20261116T170000Z|DURATION:PT2H"
    imported(term, calendar(series).replace("\n", " \r\n"))
    assert len(held(term)) == 4
    imported(term, calendar(moved, series, cancelled))
    assert [row[1:] for row in held(term)] == [
        ("2026-10-19", "18:00–20:00", "Aula"),
        ("2026-10-26", "18:00–20:00", "Aula"),
        ("2026-11-10", "18:00–19:00", "LAB, North Hall"),
    ]
    assert term.events.get().dates.filter(cancelled=True).count() == 1
    assert imported(term, calendar(moved, series, cancelled)).changes == []


def test_long_entries_take_each_day_and_a_chosen_room_replaces_locations(term):
    whole_days = "UID:a|SUMMARY:Fair|CLASS:PRIVATE|DTSTART;VALUE=DATE:20261114|DTEND;VALUE=DATE:20261116"
    night = "UID:b|SUMMARY:Ball|LOCATION:Teams|DTSTART;TZID=America/New_York:20261120T150000|DURATION:PT5H"
    assert len(imported(term, calendar(whole_days, night)).left_out) == 2
    imported(term, calendar(whole_days, night), term.rooms.get(code="AULA"))
    assert [row[1:3] for row in held(term)] == [
        ("2026-11-14", "00:00–24:00"),
        ("2026-11-15", "00:00–24:00"),
        ("2026-11-20", "21:00–24:00"),
        ("2026-11-21", "00:00–02:00"),
    ]
    assert term.events.get(confidential=True).name == "Fair"


def test_two_files_may_mean_different_zones_by_one_name(term):
    for offset in ("+0300", "+0500"):
        entry = f'UID:{offset}|LOCATION:Aula|DTSTART;TZID="Customized Time Zone":20261114T120000|DURATION:PT1H'
        imported(term, calendar(entry, zones=zone(offset)))
    assert [row[2] for row in held(term)] == ["08:00–09:00", "10:00–11:00"]


def test_an_entry_that_cannot_be_booked_is_listed(term):
    start = "DTSTART:20261114T120000Z|DURATION:PT1H"
    cases = {
        f"{start}|RRULE:FREQ=WEEKLY": "without end",
        f"{start}|RRULE:FREQ=SECONDLY;COUNT=999999999": "more often than daily",
        f"{start}|RRULE:FREQ=DAILY;COUNT=5;BYMONTH=2;BYMONTHDAY=30": "unusual rule",
        f"{start}|RRULE:FREQ=DAILY;COUNT=5;INTERVAL=0": "unusual rule",
        f"{start}|STATUS:CANCELLED": "cancelled",
        "DTSTART:20261114T120000Z|DURATION:P300D|RRULE:FREQ=DAILY;COUNT=99": "400 dates",
        "DTSTART:20161114T120000Z|DURATION:PT1H": "no date",
        "DTSTART:20261114T120000Z": "no length",
        "DTSTART;TZID=Atlantis:20261114T120000|DURATION:PT1H": "“Atlantis” is not known",
        "DTSTART:soon": "cannot be read",
        "SUMMARY:Undated": "cannot be read",
    }
    plan = imported(term, calendar(*(f"UID:{at}|LOCATION:Aula|{entry}" for at, entry in enumerate(cases))))
    reasons = {own.place: own.reason for own in plan.left_out}
    assert [text for at, text in enumerate(cases.values(), 1) if text not in reasons[f"Entry {at}"]] == []
    assert not term.events.exists()


def test_a_file_beyond_the_limits_is_refused(term):
    daily = "LOCATION:Aula|DTSTART:20261001T120000Z|DURATION:PT1H|RRULE:FREQ=DAILY;COUNT=200"
    for text, said in [
        ("x" * 2_000_001, "2 MB"),
        (calendar(*["UID:a"] * 2001), "at most"),
        (calendar(*(f"UID:{at}|{daily}" for at in range(11))), "at most"),
        (calendar("UID:a", zones=zone("+0100", "RRULE:FREQ=SECONDLY\n")), "damaged"),
        (calendar("UID:a")[:-20], "cut off|damaged"),
    ]:
        with pytest.raises(InputError) as refused:
            imported(term, text)
        assert any(word in str(refused.value) for word in said.split("|"))
