from datetime import timedelta

import pytest
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from planning.terms.data import term_data
from planning.terms.saving import save_entry
from preferences.models import LINK_LIFE, Invitation, Round
from tests.preferences.helpers import Form, entry, invitation, link, stored
from timetable_site.accounts import privacy
from timetable_site.throttle import Throttle


def deadline_was(ago):
    Round.objects.update(deadline=timezone.now() - ago)


def test_a_link_shows_nothing_of_another_lecturer(client, term, form):
    form("bob").submit(comment="Private matter", SEM={"preferred": ["Thu 16:00"], "seats": "987"})
    page = form("ada")
    assert (page.shows("unavailable"), page.shows("preferred", "SEM")) == ([], [])
    assert page.shows("seats", "SEM") == ["10"]
    for html in (page.html, page.autosave()["warnings"], page.submit().text):
        for secret in ("Private matter", "Bob", "bob@", "Biology", invitation(term, "bob").token):
            assert secret not in html


def test_a_link_changes_nothing_of_another_lecturer(term, form):
    before = [stored(term, code) for code in ("bob", "BIO")]
    bob = entry(term, "bob").pk
    foreign = {"lecturer": bob, "invitation": invitation(term, "bob").pk, "shown": form("bob").shows("shown")}
    form("ada").submit(unavailable=["Mon 08:00"], BIO={"preferred": ["Mon 08:00"], "seats": "1"}, **foreign)
    assert [stored(term, code) for code in ("bob", "BIO")] == before
    assert not entry(term, "BIO").answers.exists()
    assert invitation(term, "bob").submitted_at is None


def test_a_link_signs_nobody_in_and_an_account_opens_only_its_own_form(client, lecturer_client, term):
    client.get(link(term, "ada"))
    ada, bob = (reverse("preferences:own", args=[entry(term, code).pk]) for code in ("ada", "bob"))
    assert client.get(ada).url.startswith("/sign-in/")
    assert (lecturer_client.get(bob).status_code, lecturer_client.post(bob).status_code) == (404, 404)
    on_behalf = reverse("preferences:on_behalf", args=[term.code, entry(term, "bob").pk])
    assert lecturer_client.get(on_behalf).status_code == 403


def test_a_link_survives_a_mail_scanner(term, form):
    url, before = link(term, "ada"), list(Invitation.objects.values())
    scanner = Client(enforce_csrf_checks=True)
    assert [scanner.generic(method, url).status_code for method in ("HEAD", "GET", "POST")] == [200, 200, 403]
    assert list(Invitation.objects.values()) == before
    assert "are submitted" in form("ada").submit().text


def test_a_late_submission_is_refused_helpfully_and_kept_for_a_reopening(client, term, form, planner_client):
    page, before = form("ada"), term_data(term)
    deadline_was(timedelta(minutes=1))
    refusal = page.submit(within_day="breaks")
    assert refusal.status_code == 403
    for text in ("The deadline has passed", "ask your planner to reopen", "planner@example.org"):
        assert text in refusal.text
    assert term_data(term) == before
    assert 'id="answers"' not in client.get(link(term, "ada") + "?change").text

    url = reverse("preferences:lecturer", args=[term.code, entry(term, "ada").pk])
    planner_client.post(url, {"action": "reopen", "until": f"{timezone.now() + timedelta(days=1):%Y-%m-%dT%H:%M}"})
    form("ada").submit()
    assert stored(term, "ada")["within_day"] == "breaks"
    assert form("bob").submit().status_code == 403


def test_an_expired_link_is_refused_helpfully(client, term, form):
    page = form("ada")
    deadline_was(LINK_LIFE + timedelta(minutes=1))
    for response in (client.get(page.url), page.submit(within_day="breaks")):
        assert response.status_code == 410
        assert "This link has expired" in response.text and "planner@example.org" in response.text
        assert "Algebra" not in response.text
    assert invitation(term, "ada").draft == {}


def test_a_revoked_link_stays_dead_when_a_new_one_is_made(client, term, form, planner_client):
    old, url = form("ada"), reverse("preferences:lecturer", args=[term.code, entry(term, "ada").pk])
    assert "Make a new link" in planner_client.post(url, {"action": "revoke"}, follow=True).text
    assert "This link does not work" in old.submit().text
    planner_client.post(url, {"action": "renew"})
    assert (client.get(old.url).status_code, client.get(link(term, "ada")).status_code) == (404, 200)


def test_a_link_dies_when_the_lecturers_address_changes(client, term):
    old = link(term, "ada")
    save_entry(entry(term, "ada"), {"email": "right@example.org"}, None)
    assert client.get(old).status_code == 404
    assert client.get(link(term, "ada")).status_code == 200


def test_wrong_links_are_throttled_without_locking_out_the_address(client, term, monkeypatch):
    monkeypatch.setattr("preferences.views.shortcuts.WRONG_LINKS", Throttle("test", limit=2, seconds=600))
    wrong = reverse("preferences:link", args=["mistyped"])
    assert [client.get(wrong).status_code for _ in range(3)] == [404, 404, 429]
    assert client.get(link(term, "ada")).status_code == 200


def test_submissions_are_throttled_for_each_lecturer_alone(form, monkeypatch):
    monkeypatch.setattr("preferences.views.answering.SUBMISSIONS", Throttle("test", limit=1, seconds=600))
    assert [form(code).submit().status_code for code in ("ada", "ada", "bob")] == [200, 429, 200]


def test_a_lecturers_answers_are_exported_and_erased(client, term, form):
    form("bob").submit(comment="Stays")
    form("ada").submit(comment="Private matter", ALG={"seats": "40"})
    url, person = link(term, "ada"), privacy.everyone()["lecturer@example.org"]
    [exported] = privacy.export(person)["preferences"]["invitations"]
    assert exported["comment"] == "Private matter"
    assert {"course__code": "ALG", "field": "seats", "value": 40, "state": "waiting"} in exported["answers"]
    privacy.erase(person)
    assert [row.comment for row in Invitation.objects.all()] == ["Stays"]
    assert not entry(term, "ALG").answers.exists()
    assert client.get(url).status_code == 404
    assert Form(client, term, "bob").shows("comment") == ["Stays"]


def test_a_round_finds_a_capital_umlaut_in_lower_case(term, planner_client):
    save_entry(entry(term, "ada"), {"name": "Ada Öztürk"}, None)
    page = planner_client.get(reverse("preferences:round", args=[term.code]), {"q": "öztürk"})
    assert [found.lecturer.code for found in page.context["page_obj"]] == ["ada"]


@pytest.mark.parametrize("name", ["Ren", "Form", "Preference form"])
def test_erasing_one_person_holds_back_nobody_elses_answers(term, form, name):
    """An answer waits if it differs from an edit by hand, and a change without a source would count as one."""
    save_entry(entry(term, "ada"), {"name": name}, None)
    form("bob").submit(within_day="breaks")
    assert stored(term, "bob")["within_day"] == "breaks"
    save_entry(entry(term, "bob"), {"across_week": "spread"}, None, source="current.xlsx")
    save_entry(entry(term, "bob"), {"name": "Robert"}, None, source=f"from_{name}.xlsx")
    privacy.erase(privacy.everyone()["lecturer@example.org"])
    sources = term.changes.filter(code="bob").values_list("source", flat=True)
    assert list(sources[:3]) == ["Name erased", "current.xlsx", "Preference form"]
    form("bob").submit(within_day="consecutive")
    assert stored(term, "bob")["within_day"] == "consecutive"
