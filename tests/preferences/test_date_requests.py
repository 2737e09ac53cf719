"""Lecturers ask about dates through their link, and planners decide."""

from datetime import date

import pytest
from django.urls import reverse

from planning.publishing.dated.changing import Alteration, change_meeting
from planning.publishing.dated.events import DateValues, EventValues, save_event
from planning.publishing.dated.semester import Semester
from planning.publishing.dated.unavailability import mark_unavailable
from planning.publishing.models import Version
from planning.terms.saving import save_entry
from preferences.models import DateRequest
from preferences.personal_links import invitation_of
from tests.conftest import signed_in
from tests.departments.helpers import planner_of
from tests.preferences.helpers import entry
from tests.publishing.helpers import SESSIONS, published, small_term
from timetable_site.accounts import privacy
from timetable_site.mail.models import Mail

MONDAY, WEDNESDAY = date(2036, 10, 13), date(2036, 10, 15)
TO_WEDNESDAY = {"to": "other", "new_date": WEDNESDAY, "new_start": "10:15"}
REQUESTS = "/terms/winter/requests/"


@pytest.fixture
def term(planner_user, settings):
    settings.EMAIL_HOST = "localhost"
    term = small_term(starts_on="2036-10-13", ends_on="2036-10-31", holidays=[])
    published(term, SESSIONS, public=True, notify=False)
    Version.objects.update(published_by=planner_user)
    return term


@pytest.fixture
def home(term):
    return reverse("preferences:link", args=[invitation_of(entry(term, "ADA")).token])


@pytest.fixture
def key(term):
    """Ada's lecture on the first Monday."""
    return Semester(term).meetings(MONDAY, MONDAY)[0].key


@pytest.fixture
def ask(client, home, key):
    return lambda query="", **values: client.post(f"{home}sessions/{key}/{query}", values, follow=True)


@pytest.fixture
def decide(planner_client):
    def decide(action, client=planner_client, **values):
        url = reverse("preferences:decide", args=["winter", DateRequest.objects.latest("pk").pk])
        return client.post(url, {"action": action} | values, follow=True)

    return decide


def mail_to(address):
    return " ".join(mail.subject + mail.body for mail in Mail.objects.filter(to=address))


def test_a_suggested_move_changes_nothing_until_it_is_approved(client, term, home, key, ask, decide):
    form = client.get(f"{home}sessions/{key}/").context["form"]
    assert "Waiting for the planner" in ask(to=form.fields["to"].choices[0][0], reason="Dentist", note="Sorry").text
    assert not Semester(term).find(key).moved
    assert REQUESTS in mail_to("planner@example.org")
    decide("approve", reply="Gladly", note="New time")
    now, target = Semester(term).find(key), form.suggestions[0]
    assert (now.date, now.start, now.note) == (target.date, target.start, "New time")
    assert all(text in client.get(home).text for text in ("Approved", "Gladly", "New time"))
    assert all(text in mail_to("lecturer@example.org") for text in ("is approved", "Gladly", home))
    assert "decided or withdrawn" in decide("decline").text


def test_a_declined_cancellation_leaves_the_meeting_and_an_approved_one_can_be_made_up(term, key, ask, decide):
    ask("?cancel")
    decide("decline")
    assert not Semester(term).find(key).cancelled and "is declined" in mail_to("lecturer@example.org")
    ask("?cancel")
    decide("approve")
    assert Semester(term).find(key).cancelled
    ask(**TO_WEDNESDAY)
    decide("approve")
    now = Semester(term).find(key)
    assert (now.cancelled, now.date) == (False, WEDNESDAY)


def test_approving_checks_again(term, key, ask, decide):
    ask(**TO_WEDNESDAY)
    save_event(term, EventValues("Exam", [DateValues(WEDNESDAY, "10:00", "12:00", term.rooms.all())]), None)
    page = decide("anyway")
    assert "Nothing was changed. Great Hall is taken by “Exam”" in page.text and 'value="approve"' not in page.text
    change_meeting(term, Alteration(key, start="14:15"), None)
    assert "has since been moved" in decide("approve").text
    assert DateRequest.objects.get().is_waiting and Semester(term).find(key).date == MONDAY


def test_an_approved_absence_leads_to_its_meetings_and_its_reason_stays_private(client, term, home, decide):
    client.post(f"{home}away/", {"starts_on": MONDAY, "ends_on": WEDNESDAY, "reason": "Surgery"})
    assert not term.unavailabilities.exists()
    page = decide("approve")
    assert page.redirect_chain[-1][0] != REQUESTS and "Algebra" in page.text
    assert term.unavailabilities.get().reason == "Surgery"
    own = client.get(home)
    public = client.get("/timetables/winter/", {"by": "lecturer", "of": "ADA", "week": MONDAY}, follow=True)
    shown = [public.text, client.get(own.context["feed_url"]).text, *(mail.body for mail in Mail.objects.all())]
    assert "Surgery" in own.text and not any("Surgery" in text for text in shown)


@pytest.mark.parametrize(
    ("values", "said"),
    [
        ({"new_date": "2036-10-14", "new_start": "08:15"}, "your students are not free then"),
        ({"new_date": "2036-10-22"}, "No suitable room is free then"),
        ({"new_date": MONDAY, "new_start": "08:15"}, "at this time already"),
        ({"new_start": "23:30"}, "end by midnight"),
        ({"new_date": "9999-12-31"}, "too far from the term"),
        ({"new_start": ""}, "This field is required"),
        ({"to": "2036-10-14T08:15"}, "has just been taken"),
        ({"note": "x" * 501}, "at most 500"),
    ],
)
def test_an_impossible_move_is_refused_without_telling_of_others(term, ask, values, said):
    mark_unavailable(term.rooms.get(code="HALL"), date(2036, 10, 22), date(2036, 10, 22), reason="Painting")
    page = ask(**TO_WEDNESDAY | values, reason="Kept").text
    assert said in page and "Kept" in page
    assert "Statistics" not in page and "Painting" not in page and not DateRequest.objects.exists()


def test_nothing_is_asked_about_the_past_and_not_too_much_at_once(client, home, ask, set_today, monkeypatch):
    def away(first, last):
        return client.post(f"{home}away/", {"starts_on": first, "ends_on": last}, follow=True).text

    set_today(WEDNESDAY)
    monkeypatch.setattr("preferences.date_requests.asking.MOST_WAITING", 1)
    assert "still to come" in ask("?cancel").text
    assert "has passed" in away(MONDAY, "")
    assert "before the first" in away(WEDNESDAY, MONDAY)
    assert all("request is sent" in away(MONDAY, WEDNESDAY) for _ in range(2))
    assert "of your requests are waiting" in away(WEDNESDAY, "")
    assert DateRequest.objects.count() == 1


def test_a_link_asks_and_withdraws_only_for_its_own_lecturer(client, term, home, key, ask):
    ask("?cancel")
    ask(**TO_WEDNESDAY)
    asked, other = DateRequest.objects.get(), invitation_of(entry(term, "BO")).link
    assert "only about your own" in client.post(f"{other}sessions/{key}/?cancel", follow=True).text
    client.post(f"{other}requests/{asked.pk}/withdraw/")
    assert list(DateRequest.objects.values_list("kind", "lecturer__code")) == [("move", "ADA")]
    client.post(f"{home}requests/{asked.pk}/withdraw/")
    assert not DateRequest.objects.exists()


def test_a_request_goes_to_the_planners_of_its_courses_department(term, ask, decide):
    maths, physics = planner_of("Maths"), planner_of("Physics")
    save_entry(entry(term, "ALG"), {"department": "Maths"}, None)
    ask("?cancel", reason="Dentist")
    assert list(Mail.objects.values_list("to", flat=True)) == [maths.email]
    assert [("waits for your decision" in signed_in(u).get("/terms/winter/").text) for u in (maths, physics)] == [
        True,
        False,
    ]
    assert "Dentist" not in signed_in(physics).get(REQUESTS).text
    assert decide("approve", signed_in(physics)).status_code == 403
    assert DateRequest.objects.get().is_waiting
    assert "The request is approved" in decide("approve", signed_in(maths)).text


def test_requests_are_exported_and_erased(client, term, ask):
    ask("?cancel", reason="Dentist")
    client.post(invitation_of(entry(term, "BO")).link + "away/", {"starts_on": MONDAY, "reason": "Ada will stand in"})
    person = privacy.everyone()["lecturer@example.org"]
    assert [row["reason"] for row in privacy.export(person)["preferences"]["date_requests"]] == ["Dentist"]
    privacy.erase(person)
    assert list(DateRequest.objects.values_list("lecturer__code", "reason")) == [("BO", "")]
