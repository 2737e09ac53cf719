from planning.publishing.dated.changing import Alteration, change_meeting
from planning.terms.saving import add_entry
from tests.publishing.helpers import moved, published, small_term
from tests.semester.helpers import book, fields, meeting, november, send, url, values


def page_of(term, course="ALG", day=9):
    return url("meeting", meeting(term, course, day).key)


def test_a_stand_in_who_is_in_no_version_has_a_week(term, planner_client):
    add_entry(term, "lecturer", {"id": "DI", "name": "Di Model"}, None)
    assert send(planner_client, page_of(term), lecturers="di model").status_code == 302
    week = planner_client.get(url("week"), {"by": "lecturer", "of": "DI", "week": "2026-11-11"})
    assert page_of(term) in week.text and "In place of Ada Example" in week.text
    assert "week=2026-11-02" in week.text and "week=2026-11-16" in week.text


def test_a_meeting_is_cancelled_with_a_note_and_restored_from_the_overview(term, planner_client):
    send(planner_client, page_of(term), action="cancel", note="Read chapter 3", date="2026-11-10", rooms="Cellar")
    assert not meeting(term, "ALG", 9).moved
    assert (meeting(term, "ALG", 9).cancelled, meeting(term, "ALG", 9).note) == (True, "Read chapter 3")
    send(planner_client, page_of(term), note="Read chapter 4")
    assert meeting(term, "ALG", 9).cancelled
    assert "Read chapter 4" in planner_client.get(url("overview")).text
    planner_client.post(page_of(term), {"action": "undo"})
    assert not term.date_changes.exists()


def test_each_suggestion_is_taken_with_one_click_and_keeps_the_note(term, planner_client):
    outcomes = set()
    suggestions = values(planner_client.get(page_of(term)), "take")
    for suggestion in (suggestions[0], *suggestions[-5:]):
        assert send(planner_client, page_of(term), take=suggestion, note="Sorry").status_code == 302
        now = meeting(term, "ALG", 9)
        outcomes.add((now.moved, now.place, now.lecturers[0].code, now.note))
        change_meeting(term, Alteration(now.key, undo=True), None)
    assert outcomes == {
        (True, "Great Hall", "ADA", "Sorry"),
        *((False, place, "ADA", "Sorry") for place in ("Aula", "North Hall", "Online")),
        *((False, "Great Hall", who, "Sorry") for who in ("BO", "CY")),
    }


def test_a_refusal_names_the_cause_and_loses_nothing(term, planner_client):
    typed = {"date": ["2026-11-10"], "note": ["Sorry"]}
    for changes, said in [
        ({}, "Great Hall is taken by “Statistics”"),
        ({"rooms": ["Cellar"]}, "“Cellar” is not in this term"),
        ({"end": ["07:00"]}, "The end must be after the start"),
        ({"date": ["9999-12-31"]}, "too far from the term"),
        ({"location": ["Online"]}, "Remove the room"),
    ]:
        page = send(planner_client, page_of(term), **typed | changes)
        assert said in page.text
        assert all(set(own) <= set(fields(page)[name]) for name, own in (typed | changes).items())
    assert not term.date_changes.exists()


def test_consent_counts_only_for_the_warnings_that_were_shown(term, planner_client):
    consent = values(send(planner_client, page_of(term), rooms="LAB"), "despite")
    assert "is a holiday" in send(planner_client, page_of(term), rooms="LAB", date="2026-12-22", despite=consent).text
    assert not term.date_changes.exists()
    send(planner_client, page_of(term), rooms="LAB", despite=consent)
    assert meeting(term, "ALG", 9).place == "LAB"


def test_a_colleagues_change_is_not_overwritten_unseen(term, planner_client):
    opened = fields(planner_client.get(page_of(term)))
    send(planner_client, page_of(term), rooms="AULA")
    assert "in the meantime" in planner_client.post(page_of(term), opened | {"note": "Bring a pen"}).text
    assert meeting(term, "ALG", 9).place == "Aula"


def test_an_undo_is_refused_if_the_place_has_been_taken(term, planner_client):
    send(planner_client, page_of(term), action="cancel")
    book(term, "HALL", 9)
    assert "taken by “Conference”" in planner_client.post(page_of(term), {"action": "undo"}).text


def test_the_way_back_stays_on_this_site(term, planner_client):
    assert send(planner_client, f"{page_of(term)}?next=/terms/").url == "/terms/"
    assert send(planner_client, f"{page_of(term)}?next=//example.org/").url.startswith(url("week"))


def test_only_a_lapsed_change_can_be_discarded(term, planner_client):
    change = change_meeting(term, Alteration(meeting(term, "ALG", 9).key, new_date=november(14)), None).change
    planner_client.post(url("discard", change.pk))
    assert term.date_changes.exists()
    published(term, moved("ALG", "Mon 08:15", period="Mon 10:15"))
    assert "Moved to Sat 14 Nov, 08:15" in planner_client.get(url("overview")).text.partition("Lapsed changes")[2]
    planner_client.post(url("discard", change.pk))
    assert not term.date_changes.exists()


def test_the_pages_open_before_anything_is_published_or_dated(db, planner_client):
    small_term(starts_on=None, ends_on=None, holidays=[])
    for route in ("overview", "week", "absences", "events", "new_event", "finder", "import"):
        assert planner_client.get(url(route)).status_code == 200
