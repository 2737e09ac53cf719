"""Versions that apply from a date. Today is Wednesday, 4 November 2026."""

from datetime import UTC, datetime
from unittest.mock import patch

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse

from optimizer import Session, Settings
from planning.editing.drafting import make_draft
from planning.editing.reoptimising import reoptimise
from planning.publishing.dated.obstacles import InTheWay
from planning.publishing.dated.updates import recent_news
from planning.publishing.versions import NeedsConsent, current_version, propose, withdraw
from planning.terms.models import Term
from planning.terms.saving import save_entry, save_term
from tests.dates.helpers import Week, book, change, day, entry, expanded, feed, in_feed, meeting, meetings
from tests.publishing.helpers import SESSIONS, moved, published, small_term
from timetable_site.mail.models import Mail

LATER = moved("STAT", "Tue 08:15", period="Wed 12:15")
REAL_TODAY = Term.today


def starts(term, course="STAT"):
    return {str(m.date): m.start for m in meetings(term, course=course) if not m.cancelled}


def preview(client, term, sessions, **query):
    draft = make_draft(term, sessions, term.revision, None, "Next")
    address = f"/terms/{term.code}/published/from-draft/{draft.number}/"
    return address, client.get(address, query)


def test_today_is_that_of_the_terms_time_zone():
    with patch("django.utils.timezone.now", lambda: datetime(2026, 11, 4, 20, tzinfo=UTC)):
        assert [REAL_TODAY(Term(time_zone=zone)).day for zone in ("Europe/Berlin", "Australia/Sydney")] == [4, 5]


def test_once_teaching_has_begun_a_version_applies_from_tomorrow_and_the_past_keeps_its_uids(term):
    def past():
        return sorted((e.start, str(e["uid"])) for e in expanded(feed(term, "lecturer", "CY")) if e.start.month == 10)

    before, others = past(), {str(event["uid"]) for event in feed(term, "lecturer", "ADA").events}
    assert str(published(term, LATER).valid_from) == "2026-11-05"
    held = starts(term)
    assert (held["2026-11-03"], held["2026-11-11"]) == ("08:15", "12:15") and "2026-11-04" not in held
    assert past() == before and {str(event["uid"]) for event in feed(term, "lecturer", "ADA").events} == others
    assert [row[0] for row in in_feed(term, "lecturer", "CY")] == list(held)


def test_the_first_version_covers_the_whole_term_whenever_it_comes(db, set_today):
    set_today("2026-11-04")
    term = small_term()
    assert published(term, SESSIONS).valid_from is None and "2026-10-13" in starts(term)


@pytest.mark.parametrize(("date", "words"), [("2026-11-03", "past"), ("2027-02-06", "after the term")])
def test_a_date_in_the_past_or_after_the_term_is_refused(term, planner_client, date, words):
    with pytest.raises(ValidationError, match=words):
        published(term, LATER, valid_from=day(date))
    address, page = preview(planner_client, term, LATER, valid_from=date)
    assert words in page.text
    assert planner_client.post(address, page.context["form"].initial | {"valid_from": date}).status_code == 200
    assert term.versions.count() == 1


def test_a_version_is_scheduled_compared_and_withdrawn(term, planner_client, set_today):
    before, sequence = in_feed(term, "lecturer", "CY"), feed(term, "lecturer", "CY").events[0]["sequence"]
    save_entry(entry(term, "lecturer", "CY"), {"email": "cy@example.org"}, None)
    address, page = preview(planner_client, term, LATER)
    entered = {"notify": "on", "valid_from": "2027-01-04"}
    page = planner_client.post(address, page.context["form"].initial | entered)
    assert "Not published yet" in page.text, "The planner has not yet seen what changes from that date."
    answer = planner_client.post(address, page.context["form"].initial | entered, follow=True)
    assert "Scheduled" in answer.text and current_version(term).number == 1
    assert "It applies from 4 Jan" in Mail.objects.get(to="cy@example.org").body
    assert (starts(term)["2026-12-15"], starts(term)["2027-01-06"]) == ("08:15", "12:15")
    assert planner_client.get(reverse("choosing:compare", args=["winter"]), {"of": ["v1", "v2"]}).status_code == 200
    cut_short = feed(term, "lecturer", "CY").events[0]["sequence"]

    assert "Withdrawn" in planner_client.post("/terms/winter/published/2/withdraw/", follow=True).text
    assert "withdrawn" in Mail.objects.filter(to="cy@example.org").first().subject
    assert in_feed(term, "lecturer", "CY") == before
    assert sequence < cut_short < feed(term, "lecturer", "CY").events[0]["sequence"]
    third = published(term, LATER)
    set_today("2026-11-05")
    with pytest.raises(ValidationError, match="does not apply yet"):
        withdraw(third, None)


def test_an_urgent_version_leaves_a_scheduled_one_in_place(term):
    published(term, LATER, valid_from=day("2027-01-04"))
    urgent = moved("STAT", "Tue 08:15", period="Tue 14:15")
    assert propose(term, urgent, term.revision).successor.number == 2
    published(term, urgent)
    assert [starts(term)[on] for on in ("2026-11-03", "2026-11-10", "2027-01-06")] == ["08:15", "14:15", "12:15"]


def test_the_preview_names_the_changes_that_would_lapse_and_the_others_stay(term, planner_client):
    change(term, "STAT", "2026-11-17", to="2026-11-18 14:15")
    change(term, "ALG", "2026-11-16", cancelled=True)
    page = preview(planner_client, term, LATER)[1].text
    assert "1 change to a single date would lose its meeting" in page
    assert "Statistics, Tue 17 Nov, 08:15–09:45: Moved to Wed 18 Nov, 14:15–15:45" in page
    version = published(term, LATER)
    assert [m.start for m in meetings(term, "2026-11-16", "2026-11-20", "STAT")] == ["12:15"]
    assert meeting(term, "ALG", "2026-11-16").cancelled and recent_news(term)[0].texts == ["No longer held"]
    withdraw(version, None)
    assert starts(term)["2026-11-18"] == "14:15"


def test_a_meeting_that_was_brought_forward_outlives_its_session(term):
    change(term, "STAT", "2026-11-17", to="2026-11-04 14:15")
    save_entry(entry(term, "course", "STAT"), {"lecturers": ["BO"]}, None)
    published(term, LATER)
    assert meeting(term, "STAT", "2026-11-04").lecturers[0].code == "CY"


def test_a_version_gives_way_to_an_event_only_if_the_planner_agrees(term, planner_client):
    book(term, "2026-11-18 12:00 14:00", "HALL")
    address, page = preview(planner_client, term, LATER)
    assert "Great Hall is taken by “Open day”" in page.text
    values = page.context["form"].initial
    assert "Not published yet" in planner_client.post(address, values).text
    assert planner_client.post(address, values | {"cancel_clashing": "on"}).status_code == 302
    assert meeting(term, "STAT", "2026-11-18").cancelled and "2026-11-25" in starts(term)
    withdraw(term.versions.first(), None)
    assert not term.date_changes.exists()


def test_a_withdrawal_is_refused_if_the_old_time_has_been_given_away(term):
    version = published(term, LATER)
    book(term, "2026-11-17 08:00 10:00", "HALL")
    with pytest.raises(ValidationError, match="would double-book “Statistics”"):
        withdraw(version, None)
    assert current_version(term) == version


def test_a_date_follows_another_weekday(term):
    swaps = [{"date": "2026-11-12", "follows": "tuesday"}, {"date": "2026-11-14", "follows": "monday"}]
    save_term(term, {"day_swaps": swaps}, None)
    week = Week(term, "room", "HALL", "2026-11-12")
    assert "Statistics" in week.on("2026-11-12")[0][1] and "Tuesday’s timetable" in week.page
    held = [row[0][5:] for row in in_feed(term, "lecturer", "ADA") if "2026-11-08" < row[0] < "2026-11-20"]
    assert held == ["11-09", "11-14", "11-16", "11-19"]
    assert b"RDATE" not in feed(term, "lecturer", "ADA").to_ical()


def test_the_calendar_cannot_bring_a_meeting_to_where_something_is_booked(term):
    book(term, "2026-12-22 08:00 12:00", "HALL")
    for values in ({"holidays": []}, {"holidays": [{"starts_on": "2026-12-23", "ends_on": "2027-01-03"}]}):
        with pytest.raises(ValidationError, match="would double-book “Statistics”"):
            save_term(term, values, None)
    assert str(term.holidays.get().starts_on) == "2026-12-21"


def test_public_holidays_are_filled_in_and_saved_only_on_request(term, planner_client):
    address = "/terms/winter/settings/holidays/"
    page = planner_client.get(address, {"country": "DE", "state": "BY", "fill": ""})
    rows = page.context["form"].initial["holidays"]
    assert [row["starts_on"] for row in rows] == ["2026-11-01", "2026-12-21", "2027-01-06"]
    assert "2 public holidays" in page.text and term.holidays.count() == 1
    values = {f"holidays_{key}": [row[key] for row in rows] for key in ("name", "starts_on", "ends_on")}
    values |= {"version": page.context["version"], "day_swaps_date": "2028-01-07", "day_swaps_follows": "wednesday"}
    assert "outside the term" in planner_client.post(address, values).text
    assert planner_client.post(address, values | {"day_swaps_date": "2027-01-07"}).status_code == 302
    assert [m.date.day for m in meetings(term, "2027-01-04", "2027-01-08", "ALG-T")] == [5, 7]
    assert planner_client.get(address, {"country": "XX", "state": "none", "fill": ""}).status_code == 200


@pytest.fixture
def physics(term):
    """Another department's term, which calls the hall by another code and has it on Tuesdays from December."""
    return small_term(
        "physics",
        name="Physics",
        starts_on="2026-12-01",
        rooms=[{"id": "GH", "name": "great hall", "seats": 100}],
        lecturers=[{"id": "A1", "name": "A. Example", "email": "lecturer@example.org"}],
        courses=[{"id": "MECH", "name": "Mechanics", "seats": 50, "lecturers": ["A1"]}],
        curricula=[],
    )


def test_a_hall_that_another_term_has_published_needs_a_confirmed_warning(physics, planner_client):
    sessions = [SESSIONS[0]._replace(course="MECH", period="Tue 08:15", room="GH")]
    with pytest.raises(NeedsConsent):
        published(physics, sessions, despite_other_terms=False)
    address, page = preview(planner_client, physics, sessions)
    assert "The term “Winter 2026/27” needs great hall for “Statistics” (Tue 1 Dec" in page.text
    assert "This happens on 8 dates." in page.text
    values = page.context["form"].initial
    assert planner_client.post(address, values).status_code == 200 and not physics.versions.exists()
    assert planner_client.post(address, values | {"despite_other_terms": "on"}).status_code == 302


def test_single_dates_know_of_other_terms_rooms_and_lecturers(term, physics):
    published(physics, [SESSIONS[0]._replace(course="MECH", period="Wed 14:15", room="GH")], despite_other_terms=False)
    for values, name in (({"room": "HALL"}, "Great Hall"), ({"lecturers": ["ADA"]}, "Ada Example")):
        with pytest.raises(InTheWay, match=f"“Physics” needs {name} for “Mechanics”"):
            book(term, "2026-12-02 15:00 16:00", **values)
    book(term, "2026-11-25 15:00 16:00", "HALL")


def test_optimising_keeps_clear_of_another_terms_rooms_and_lecturers(physics, optimiser_client):
    address = "/terms/physics/runs/"
    assert "Winter 2026/27. Shared rooms: 1. Shared lecturers: 1." in optimiser_client.get(address).text
    for values in ({}, {"keep_clear": "on"}):
        optimiser_client.post(address, {"time": 1, "unit": 1} | values)
    clear, plain = physics.runs.all()
    assert (plain.problem.rooms[0].unavailable, clear.kept_clear_of) == ((), ["Winter 2026/27"])
    assert clear.problem.rooms[0].unavailable == ("Mon 08:15", "Tue 08:15", "Thu 10:15")
    assert clear.problem.lecturers[0].unavailable == ("Mon 08:15", "Thu 10:15")

    draft = make_draft(physics, [Session("MECH", "Tue 08:15", "GH")], physics.revision, None, "Mine")
    again = reoptimise(draft, draft.version, Settings(), None)
    assert again.problem.rooms[0].unavailable == ("Mon 08:15", "Thu 10:15"), "The draft may stay where it is."
