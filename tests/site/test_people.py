import re
from io import StringIO

import pytest
from django.contrib.auth import get_user
from django.contrib.sessions.models import Session
from django.core.management import CommandError, call_command
from django.test import Client
from django.urls import reverse
from rest_framework.authtoken.models import Token

from tests.conftest import signed_in
from tests.site.test_signing_in import set_password
from timetable_site.accounts.models import User
from timetable_site.accounts.password_links import password_link
from timetable_site.mail.models import Mail
from timetable_site.mail.sending import send_due

NEWCOMER = {"email": "New@Example.org", "name": "New <b>Person</b>", "role": "planner", "may_optimise": "on"}
LINK = re.compile(r"http://[^\s\"]+/password/[^\s\"]+")


def test_an_invitation_by_mail_leads_to_a_signed_in_planner(admin_client, client, smtp):
    admin_client.post(reverse("accounts:invite"), NEWCOMER)
    send_due()
    assert smtp[0]["To"] == "new@example.org"
    set_password(client, LINK.search(smtp[0].get_content()).group())
    user = get_user(client)
    assert (user.email, user.can_optimise, user.is_admin) == ("new@example.org", True, False)


def test_without_a_mail_server_the_link_is_shown_once_for_copying(admin_client, client):
    page = admin_client.post(reverse("accounts:invite"), NEWCOMER, follow=True)
    assert "pass this link on yourself" in page.text
    assert "<b>" not in page.text
    assert not LINK.search(admin_client.get(page.request["PATH_INFO"]).text)
    assert not Mail.objects.exists()
    set_password(client, LINK.search(page.text).group())
    assert get_user(client).email == "new@example.org"


def test_an_address_gets_one_account_whatever_its_case(admin_client, planner_user):
    page = admin_client.post(reverse("accounts:invite"), {**NEWCOMER, "email": "PLANNER@example.org"})
    assert "already has an account" in page.text


def test_an_admin_grants_optimising_and_blocks_at_once(admin_client, planner_user, planner_client):
    url = reverse("accounts:person", args=[planner_user.pk])
    fields = {"email": planner_user.email, "role": "planner", "may_optimise": "on"}
    assert not planner_user.can_optimise
    admin_client.post(url, {**fields, "is_active": "on"})
    assert get_user(planner_client).can_optimise
    admin_client.post(url, fields)
    assert not get_user(planner_client).is_authenticated


def test_a_lecturer_never_optimises():
    assert not User(role="lecturer", may_optimise=True).can_optimise


def test_admins_cannot_demote_or_block_themselves(admin_client, admin_user):
    admin_client.post(reverse("accounts:person", args=[admin_user.pk]), {"email": "me@example.org", "role": "lecturer"})
    admin_user.refresh_from_db()
    assert (admin_user.email, admin_user.is_admin, admin_user.is_active) == ("me@example.org", True, True)


def test_people_cannot_change_their_own_address_or_role(lecturer_client, lecturer_user):
    lecturer_client.post(reverse("accounts:profile"), {"name": "Renamed", "email": "x@example.org", "role": "admin"})
    assert User.objects.values_list("name", "email", "role").get() == ("Renamed", lecturer_user.email, "lecturer")


@pytest.mark.parametrize("query", [{"q": "test plan"}, {"role": "planner"}])
def test_people_are_searched_and_filtered(admin_client, planner_user, lecturer_user, query):
    assert list(admin_client.get(reverse("accounts:people"), query).context["page_obj"]) == [planner_user]


def test_a_token_is_shown_once_and_can_be_replaced_and_revoked(planner_client):
    url = reverse("accounts:token")
    first, second = (re.search(r"Token (\w{40})", planner_client.post(url).text)[1] for _ in range(2))
    assert second not in planner_client.get(url).text
    assert (api_status(first), api_status(second)) == (401, 200)
    planner_client.post(url, {"revoke": ""})
    assert api_status(second) == 401


def api_status(key):
    return Client().get("/api/v1/terms/", headers={"Authorization": f"Token {key}"}).status_code


def test_what_is_stored_of_a_token_gives_no_access(planner_user, planner_client):
    def from_the_command():
        call_command("drf_create_token", planner_user.email, "--reset", stdout=(printed := StringIO()))
        return printed.getvalue()

    for make in (lambda: planner_client.post(reverse("accounts:token"), follow=True).text, from_the_command):
        key = re.search(r"[Tt]oken ([0-9a-f]{40})", make())[1]
        assert (api_status(Token.objects.get().key), api_status(key)) == (401, 200)
    with pytest.raises(CommandError, match="cannot be shown again"):
        call_command("drf_create_token", planner_user.email)


def test_a_token_that_a_script_stored_in_clear_is_replaced_at_its_first_use(planner_user):
    key = Token.objects.create(user=planner_user).key
    assert (api_status(key), api_status(key), api_status(Token.objects.get().key)) == (200, 200, 401)


def test_what_is_stored_of_a_session_signs_nobody_in(client, planner_client):
    client.cookies["sessionid"] = Session.objects.get().pk
    assert [one.get("/account/").status_code for one in (planner_client, client)] == [200, 302]
    planner_client.post(reverse("accounts:sign_out"))
    assert not Session.objects.exists()


def test_a_password_link_stays_dead_when_the_address_is_changed_back(client, admin_client, planner_user):
    old = password_link(planner_user)
    for email in ("other@example.org", planner_user.email):
        values = {"email": email, "role": "planner", "is_active": "on"}
        assert admin_client.post(reverse("accounts:person", args=[planner_user.pk]), values).status_code == 302
    new = password_link(User.objects.get(pk=planner_user.pk))
    assert [client.get(link, follow=True).context["validlink"] for link in (old, new)] == [False, True]


@pytest.mark.parametrize("query", ["özt", "ÖZTÜRK", "öztürk ayşe", "o\u0308zt"])
def test_people_are_found_in_any_case_and_alphabet(admin_client, query):
    User.objects.create_user("a@example.org", name="Ayşe Öztürk")
    for page in ("accounts:people", "accounts:personal_data"):
        assert len(admin_client.get(reverse(page), {"q": query}).context["page_obj"]) == 1


def test_the_language_is_kept_by_the_browser_and_by_the_account(client, planner_user, planner_client):
    sign_in = reverse("accounts:sign_in")
    assert 'html lang="de"' in client.get(sign_in, headers={"Accept-Language": "de-AT"}).text
    assert 'html lang="de"' in client.post("/language/", {"language": "de", "next": sign_in}, follow=True).text

    planner_client.post("/language/", {"language": "de"})
    planner_client.post("/language/", {"language": "klingon"})
    another_browser = signed_in(planner_user)
    assert 'html lang="de"' in another_browser.get(reverse("accounts:profile")).text
