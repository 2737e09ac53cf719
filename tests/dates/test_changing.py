"""One meeting on one date. ALG is on Monday 08:15 and Thursday 10:15, and STAT on Tuesday 08:15, all in the hall."""

from datetime import timedelta

import pytest
from django.core.exceptions import ValidationError
from django.utils import timezone

from planning.publishing.dated.changing import Alteration, change_meeting, change_meetings
from planning.publishing.dated.obstacles import InTheWay
from planning.publishing.dated.semester import Semester
from planning.publishing.dated.unavailability import mark_unavailable, meetings_hit
from planning.publishing.dated.updates import recent_news
from planning.terms.deleting import delete_entries
from planning.terms.saving import add_entry, save_entry
from tests.dates.helpers import Week, book, change, day, entry, expanded, feed, in_feed, meeting, meetings
from tests.publishing.helpers import SESSIONS, published
from tests.publishing.test_editions import text_of
from tests.site.test_personal_data import stored_text
from timetable_site.accounts import privacy
from timetable_site.mail.models import Mail


def refused(action, *arguments, **values):
    with pytest.raises(InTheWay) as error:
        action(*arguments, **values)
    return error.value.firm, " ".join(obstacle.text for obstacle in error.value.obstacles)


def test_a_cancelled_meeting_is_struck_out_and_leaves_the_feed_until_that_is_undone(term):
    before = in_feed(term, "curriculum", "Y1")
    cancelled = change(term, "ALG", "2026-11-09", cancelled=True, note="Conference <b>")
    week = Week(term, "curriculum", "Y1", "2026-11-11")
    ((classes, text),) = week.on("2026-11-09")
    assert "cancelled" in classes and "Cancelled" in text and "Conference <b>" in text
    assert set(before) - set(in_feed(term, "curriculum", "Y1")) == {
        ("2026-11-09", "08:15", "09:45", "Algebra", "Great Hall")
    }
    change_meeting(term, Alteration(cancelled.key, undo=True), None)
    assert in_feed(term, "curriculum", "Y1") == before and not term.date_changes.exists()


def test_a_meeting_moves_to_a_saturday_and_leaves_a_trace(term):
    change(term, "ALG", "2026-11-12", to="2026-11-14 19:00")
    week = Week(term, "lecturer", "ADA", "2026-11-09")
    ((old, trace),), ((new, text),) = week.on("2026-11-12"), week.on("2026-11-14")
    assert "away" in old and "Moved to Sat 14 Nov, 19:00–20:30" in trace
    assert "changed" in new and "Moved from Thu 12 Nov" in text


def test_a_changed_meeting_keeps_its_uid_and_the_sequence_never_falls(term):
    def revisions():
        return {str(event["uid"]): event["sequence"] for event in expanded(feed(term, "lecturer", "CY"))}

    ((uid, first),) = revisions().items()
    moved = change(term, "STAT", "2026-11-10", to="2026-11-11 12:15")
    assert revisions() == {uid: first + 1}
    change_meeting(term, Alteration(moved.key, undo=True), None)
    assert revisions() == {uid: first + 2}


def test_a_stand_in_who_is_in_no_version_gets_the_meeting_in_a_calendar(term):
    add_entry(term, "lecturer", {"id": "DI", "name": "Di Instance"}, None)
    change(term, "STAT", "2026-11-10", lecturers=["DI"])
    assert [row[0] for row in in_feed(term, "lecturer", "DI")] == ["2026-11-10"]
    assert "2026-11-10" not in [row[0] for row in in_feed(term, "lecturer", "CY")]
    delete_entries(term, [entry(term, "lecturer", "DI")], None)
    assert meeting(term, "STAT", "2026-11-10").lecturers[0].name == "Di Instance"


@pytest.mark.parametrize(
    ("values", "firm", "words"),
    [
        ({"room": "LAB"}, True, "LAB is taken by “Algebra” (Tue 10 Nov, 08:15–09:45)."),
        ({"to": "2026-11-12 11:00", "room": "LAB"}, True, "The students of First year are at “Algebra”"),
        ({"to": "2026-11-13 10:15", "lecturers": ["BO"]}, True, "Bo Sample is at “Optics”"),
        ({"to": "2026-11-13 14:15", "lecturers": ["ADA"]}, False, "Ada Example is unavailable at this time every week"),
        ({"to": "2026-12-22"}, False, "Tue 22 Dec is a holiday."),
        ({"to": "2027-02-09"}, False, "outside the term"),
    ],
)
def test_what_is_in_the_way_is_named_and_only_a_warning_can_be_overruled(term, values, firm, words):
    is_firm, text = refused(change, term, "STAT", "2026-11-10", **values)
    assert is_firm == firm and words in text and not term.date_changes.exists()
    if firm:
        assert refused(change, term, "STAT", "2026-11-10", anyway=True, **values)[0]
    else:
        assert change(term, "STAT", "2026-11-10", anyway=True, **values).moved


def test_a_small_room_is_a_warning_and_a_modules_own_meeting_is_in_the_way(term):
    assert refused(change, term, "ALG", "2026-11-09", room="LAB") == (
        False,
        "LAB has fewer seats than the 80 that the course needs.",
    )
    save_entry(entry(term, "course", "ALG"), {"module": "M"}, None)
    save_entry(entry(term, "course", "ALG-T"), {"module": "M"}, None)
    published(term, SESSIONS)
    assert "students of Algebra" in refused(change, term, "ALG-T", "2026-11-10", to="2026-11-12 10:15")[1]


def test_rooms_that_share_a_floor_are_in_each_others_way(term):
    add_entry(term, "room", {"id": "HALF", "seats": 40, "conflicts": ["HALL"]}, None)
    assert "shares its floor" in refused(book, term, "2026-11-09 09:00 10:00", "HALF")[1]
    book(term, "2026-11-09 12:00 13:00", "HALF")
    save_entry(entry(term, "room", "HALF"), {"daily_setup": True}, None)
    assert "shares its floor" in refused(book, term, "2026-11-09 16:00 17:00", "HALF")[1]


def test_an_event_for_a_group_meets_its_cohort_but_not_another_group(term):
    for code in ("G1", "G2"):
        add_entry(term, "curriculum", {"id": code, "part_of": ["Y1"]}, None)
    assert "students of G1" in refused(book, term, "2026-11-09 09:00 10:00", curricula=["G1"])[1]
    for code in ("G1", "G2"):
        book(term, "2026-11-14 09:00 12:00", curricula=[code], name=f"Trip {code}")
    assert refused(book, term, "2026-11-14 11:00 13:00", curricula=["Y1"])[0]
    assert [row[3] for row in in_feed(term, "curriculum", "G1")] == ["Trip G1"]
    assert len(Week(term, "curriculum", "Y1", "2026-11-14").on("2026-11-14")) == 2


def test_a_cancelled_meeting_frees_its_room_and_cannot_return_once_that_is_taken(term):
    cancelled = change(term, "STAT", "2026-11-10", cancelled=True)
    book(term, "2026-11-10 08:00 10:00", "HALL")
    assert "Open day" in refused(change_meeting, term, Alteration(cancelled.key, undo=True), None)[1]


def test_changes_are_checked_and_stored_together(term):
    monday, tuesday = meeting(term, "ALG", "2026-11-09"), meeting(term, "STAT", "2026-11-10")
    same_place = [Alteration(m.key, new_date=day("2026-11-11"), start="12:15") for m in (monday, tuesday)]
    assert refused(change_meetings, term, same_place, None)[0] and not term.date_changes.exists()
    trade = [Alteration(monday.key, new_date=tuesday.date), Alteration(tuesday.key, new_date=monday.date)]
    assert [m.date for m in change_meetings(term, trade, None)] == [tuesday.date, monday.date]


@pytest.mark.parametrize(
    "values",
    [{"start": "23:00"}, {"start": "8"}, {"end": "07:00"}, {"new_date": day("2031-01-01")}, {"note": "x" * 501}],
)
def test_bad_values_are_refused(term, values):
    with pytest.raises(ValidationError):
        change_meeting(term, Alteration(meeting(term, "STAT", "2026-11-10").key, **values), None)


def test_an_absence_lists_its_meetings_and_keeps_others_out_but_does_not_block_a_remedy(term):
    away = mark_unavailable(
        entry(term, "lecturer", "ADA"), day("2026-11-09"), day("2026-11-16"), end="08:00", reason="Flu"
    )
    assert [str(m.date) for m in meetings_hit(Semester(term), away)] == ["2026-11-09", "2026-11-12"]
    firm, text = refused(change, term, "STAT", "2026-11-10", lecturers=["ADA"])
    assert firm and "Ada Example is away" in text and "Flu" not in text
    change(term, "ALG", "2026-11-09", room="LAB", anyway=True)
    change(term, "ALG", "2026-11-12", lecturers=["CY"])
    assert [str(m.date) for m in meetings_hit(Semester(term), away)] == ["2026-11-09"]


def test_a_lecturer_gets_one_mail_for_what_is_changed_in_one_go(term, smtp):
    Mail.objects.all().delete()
    change(term, "ALG", "2026-11-02", cancelled=True)
    assert not Mail.objects.exists(), "That date is past."
    change(term, "ALG", "2026-11-09", cancelled=True, note="Conference")
    change(term, "ALG", "2026-11-12", lecturers=["BO"])
    undone = change(term, "ALG", "2026-11-16", to="2026-11-16 12:15")
    change_meeting(term, Alteration(undone.key, undo=True), None)
    ada, bo = Mail.objects.get(to="lecturer@example.org"), Mail.objects.get(to="bo@example.org")
    assert ada.subject == "2 of your dates in Winter 2026/27 have changed" and ada.due_at > timezone.now()
    assert (
        "Mon 9 Nov, 08:15–09:45: Algebra, Lecture\n  Cancelled\n  Conference" in ada.body and "16 Nov" not in ada.body
    )
    assert "Held by Bo Sample" in bo.body and "9 Nov" not in bo.body

    Mail.objects.update(due_at=timezone.now() - timedelta(seconds=1))
    change(term, "ALG", "2026-11-19", cancelled=True)
    later = Mail.objects.filter(to=ada.to).first()
    assert Mail.objects.filter(to=ada.to).count() == 2 and "12 Nov" not in later.body


def test_a_confidential_event_shows_only_that_the_room_is_booked(term):
    book(term, "2026-11-09 16:00 18:00", "HALL", name="Hearing", note="Secret", confidential=True)
    seen = Week(term, "room", "HALL", "2026-11-09").page + feed(term, "room", "HALL").to_ical().decode()
    seen += str(recent_news(term))
    assert "Booked" in seen and "Hearing" not in seen and "Secret" not in seen


def test_files_of_a_dated_week_have_its_changes(term, client):
    change(term, "ALG", "2026-11-09", cancelled=True)
    book(term, "2026-11-14 09:00 17:00", "HALL", name="=Seminar")
    address = "/timetables/winter/timetable.%s?by=room&of=HALL&week="
    rows = client.get(address % "csv" + "2026-11-10").text.splitlines()
    assert len(rows) == 5 and "Cancelled" in rows[1] and "'=Seminar" in rows[4]
    whole = client.get(address % "csv" + "all").text.splitlines()
    assert len(whole) == 1 + sum(m.rooms[0].code == "HALL" for m in meetings(term))
    text = text_of(client.get(address % "pdf" + "2026-11-10"))
    assert "Sat · 14 Nov" in text and "=Seminar" in text and "Cancelled" in text
    assert client.get(address % "pdf" + "2030-01-01").status_code == 404


def test_erasing_a_lecturer_reaches_all_that_is_stored_for_single_dates(term):
    change(term, "STAT", "2026-11-10", lecturers=["BO"], note="Dr Sample helps out")
    book(term, "2026-11-14 09:00 17:00", "HALL", name="Farewell to Bo Sample", lecturers=["BO"])
    mark_unavailable(entry(term, "lecturer", "BO"), day("2026-12-01"), day("2026-12-02"), reason="Dentist")
    person = privacy.everyone()["bo@example.org"]
    assert all(word in str(privacy.export(person)["publishing"]) for word in ("Dentist", "Farewell", "helps out"))
    privacy.erase(person)
    assert [table for table, text in stored_text().items() if "sample" in text or "dentist" in text] == []
    assert meeting(term, "STAT", "2026-11-10").lecturers[0].name.startswith("erased-")
