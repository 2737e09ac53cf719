from datetime import UTC, datetime, timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from planning.sheets.tables import read_rows
from planning.terms.saving import add_entry, save_entry
from preferences.models import Round
from preferences.personal_links import revoke_link
from tests.preferences.helpers import Form, entry, invitation, link, opened, small_term, stored
from timetable_site.mail.models import Mail
from timetable_site.mail.sending import send_due

URL = "/terms/winter/preferences/"
NEXT_YEAR = timezone.now().year + 1


def delivered(smtp):
    smtp.clear()
    send_due()
    return {message["To"]: message for message in smtp}


def test_opening_invites_each_teaching_lecturer_once(planner_client, smtp):
    term = small_term(time_zone="Europe/Berlin")
    add_entry(term, "lecturer", {"id": "idle", "email": "idle@example.org"}, None)
    for _double_click in range(2):
        planner_client.post(URL, {"deadline": f"{NEXT_YEAR}-12-31T12:00", "message": "Mind the gap & more"})
    assert Round.objects.get().deadline == datetime(NEXT_YEAR, 12, 31, 11, tzinfo=UTC)
    mails = delivered(smtp)
    assert (len(smtp), set(mails)) == (2, {"lecturer@example.org", "bob@example.org"})
    for text in (link(term, "bob"), f"31 Dec {NEXT_YEAR}, 12:00 (Europe/Berlin)", "Mind the gap & more"):
        assert text in mails["bob@example.org"].get_content()


def test_a_deadline_must_lie_ahead(planner_client):
    small_term()
    for deadline in ("2020-01-01T12:00", "9999-12-31T23:59", "0001-01-01T00:00"):
        assert "in the future" in planner_client.post(URL, {"deadline": deadline}).text
    assert not Round.objects.exists()


def test_confirmations_go_to_those_who_submit_and_reminders_to_the_others(smtp, term, form, planner_client):
    delivered(smtp)
    form("ada").submit(within_day="breaks")
    form("bob").autosave(within_day="breaks")
    for _double_click in range(2):
        page = planner_client.post(URL, {"action": "remind"}, follow=True)
    mails = delivered(smtp)
    assert len(smtp) == 2
    assert "- Within a day: With breaks" in mails["lecturer@example.org"].get_content()
    assert mails["bob@example.org"]["Subject"].startswith("Reminder")
    assert "1 / 2" in page.text and "Started" in page.text
    assert "Ada Example" not in planner_client.get(URL + "?show=missing").text


def test_a_failed_mail_is_shown_and_can_be_retried(smtp, term, planner_client):
    smtp.refused["bob@example.org"] = "550 No such mailbox"
    delivered(smtp)
    page = planner_client.get(URL).text
    assert "1 mail could not be sent" in page and "No such mailbox" in page
    smtp.refused.clear()
    planner_client.post(URL, {"action": "retry"})
    assert set(delivered(smtp)) == {"bob@example.org"}


def test_a_corrected_address_is_invited_afterwards(smtp, term, planner_client):
    delivered(smtp)
    save_entry(entry(term, "bob"), {"email": "robert@example.org"}, None)
    assert "Invite 1 lecturer" in planner_client.get(URL).text
    planner_client.post(URL, {"action": "invite"})
    assert link(term, "bob") in delivered(smtp)["robert@example.org"].get_content()


def test_without_a_mail_server_links_are_copied(term, planner_client):
    assert not Mail.objects.exists()
    assert link(term, "ada") in planner_client.get(f"{URL}lecturers/{entry(term, 'ada').pk}/").text


def test_closing_and_reopening_for_everybody(term, form, planner_client):
    planner_client.post(URL, {"action": "close"})
    assert form("ada").submit().status_code == 403
    planner_client.post(URL + "settings/", {"deadline": f"{timezone.now() + timedelta(days=1):%Y-%m-%dT%H:%M}"})
    assert form("ada").submit().status_code == 200


def test_a_planner_can_answer_for_somebody_even_after_the_deadline(term, planner_client, planner_user):
    planner_client.post(URL, {"action": "close"})
    url = reverse("preferences:on_behalf", args=[term.code, entry(term, "bob").pk])
    assert "entered by Test Planner" in Form(planner_client, term, "bob", url).submit(teaching_days="2").text
    assert stored(term, "bob")["teaching_days"] == 2
    assert term.changes.first().user == invitation(term, "bob").entered_by == planner_user


def test_the_heat_map_counts_requests_and_blocks(form, planner_client):
    form("ada").submit(unavailable=["Fri 18:00"], ALG={"preferred": ["Tue 08:00"]}, SEM={"preferred": ["Tue 08:00"]})
    maps = planner_client.get(URL + "map/").context["maps"]
    assert [amount for amount, _ in maps["requested"]["rows"][0][1]] == [0, 2, 0, 0, 0]
    assert [amount for amount, _ in maps["blocked"]["rows"][5][1]] == [0, 0, 0, 0, 2]


def test_the_status_list_needs_no_more_queries_for_more_lecturers(smtp, planner_client):
    counts = []
    for size in (2, 12):
        people = [{"id": f"L{i}", "email": f"l{i}@example.org"} for i in range(size)]
        course = {"id": "C", "seats": 1, "lecturers": [person["id"] for person in people]}
        opened(small_term(f"t{size}", lecturers=people, courses=[course]))
        with CaptureQueriesContext(connection) as queries:
            planner_client.get(f"/terms/t{size}/preferences/")
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_a_lecturers_page_leads_to_opening_the_round_while_there_is_none(planner_client):
    assert planner_client.get(f"{URL}lecturers/{entry(small_term(), 'ada').pk}/").url == URL


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_all_links_can_be_downloaded_for_a_mail_merge(term, form, planner_client, suffix):
    save_entry(entry(term, "ada"), {"name": "=Ada"}, None)
    form("ada").submit()
    revoke_link(invitation(term, "bob"))
    response = planner_client.get(reverse("preferences:links", args=[term.code, suffix]))
    columns = {name: [name] for name in ("Name", "Email", "Link", "Submitted")}
    [row] = read_rows(response.content, f"links.{suffix}", columns)
    assert [row[name].text for name in columns] == ["=Ada", "lecturer@example.org", invitation(term, "ada").link, "yes"]
    assert "no-store" in response["Cache-Control"]
