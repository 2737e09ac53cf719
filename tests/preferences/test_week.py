"""A lecturer's link and account show their week once it is published."""

import re
from datetime import date, timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from planning.terms.saving import save_entry, save_term
from preferences.models import LINK_LIFE, Round
from preferences.personal_links import invitation_of, revoke_link
from tests.preferences.helpers import Form, entry, link, opened
from tests.publishing.helpers import SESSIONS, moved, published, small_term
from timetable_site.mail.models import Mail


@pytest.fixture
def term(db):
    """It has neither a round nor a public timetable, and lies so far ahead that its links have not expired."""
    term = small_term(starts_on="2036-10-13", ends_on="2036-12-19", holidays=[])
    published(term, SESSIONS)
    return term


def links_mailed_to(address):
    bodies = (mail.body for mail in Mail.objects.filter(to=address))
    return [found for body in bodies for found in re.findall(r"/preferences/link/\w+/", body)]


def test_the_notice_brings_a_link_to_the_own_week_and_calendar_without_a_round(client, term):
    [url] = links_mailed_to("lecturer@example.org")
    page = client.get(url)
    assert "Algebra" in page.text and "Statistics" not in page.text
    assert "SUMMARY:Algebra" in client.get(page.context["feed_url"]).text
    assert (client.get(url + "?change").status_code, client.post(url).status_code) == (404, 404)


@pytest.mark.parametrize(
    ("wanted", "week"),
    [
        ("0001-01-01", date(2036, 10, 20)),
        ("soon", date(2036, 10, 20)),
        ("2030-01-01", date(2036, 10, 13)),
        ("2040-01-01", date(2036, 12, 15)),
        ("", None),
    ],
)
def test_the_week_is_the_nearest_of_the_term_or_the_usual_one(client, term, set_today, wanted, week):
    set_today("2036-10-22")
    page = client.get(invitation_of(entry(term, "ADA")).link, {"week": wanted})
    assert page.context.get("week") == week
    assert page.text.count("Ask to move or cancel") == {None: 0, 13: 0, 20: 1, 15: 2}[week and week.day]


def test_a_later_round_keeps_the_link_and_is_reached_from_the_week(client, term):
    [url] = links_mailed_to("lecturer@example.org")
    opened(term)
    assert link(term, "ADA") == url
    assert "Fill in the form" in client.get(url).text
    assert "Change my answers" in Form(client, term, "ADA").submit(within_day="breaks").text
    assert "Fill in the form" not in client.get(url).text


def test_the_link_lasts_beyond_the_end_of_teaching_however_early_the_round_closed(client, term):
    opened(term)
    Round.objects.update(deadline=timezone.now() - 2 * LINK_LIFE)
    assert "Algebra" in client.get(link(term, "ADA")).text
    ended = timezone.localdate() - LINK_LIFE - timedelta(2)
    save_term(term, {"starts_on": str(ended - timedelta(90)), "ends_on": str(ended)}, None)
    assert client.get(link(term, "ADA")).status_code == 410


def test_a_notice_holds_neither_a_revoked_link_nor_one_for_a_former_address(client, term):
    [former] = links_mailed_to("bo@example.org")
    revoke_link(invitation_of(entry(term, "ADA")))
    save_entry(entry(term, "BO"), {"email": "new@example.org"}, None)
    published(term, moved("LAB-A", "Fri 08:15", moved("ALG", "Mon 08:15", period="Mon 12:15"), period="Thu 08:15"))
    assert len(links_mailed_to("lecturer@example.org")) == 1
    assert [client.get(url).status_code for url in (former, *links_mailed_to("new@example.org"))] == [404, 200]


def test_an_account_finds_its_week_without_a_round(lecturer_client, term):
    url = reverse("preferences:own", args=[entry(term, "ADA").pk])
    mine = reverse("preferences:mine")
    assert "Great Hall" in lecturer_client.get(mine, follow=True).text
    assert url in lecturer_client.get(mine + "?all").text
    opened(small_term("next"))
    assert url in lecturer_client.get(mine).text


def test_a_planner_can_pass_links_on_without_a_round(planner_client, term, settings):
    settings.EMAIL_HOST, ada = "localhost", entry(term, "ADA")
    url, own = reverse("preferences:lecturer", args=[term.code, ada.pk]), invitation_of(ada).link
    assert own in planner_client.post(url, {"action": "send"}, follow=True).text
    assert len(links_mailed_to(ada.email)) == 2
    assert own in planner_client.get(reverse("preferences:links", args=[term.code, "csv"])).text
