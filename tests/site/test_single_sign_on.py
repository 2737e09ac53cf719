import threading

import pytest
import requests
from django.contrib.auth import get_user
from django.urls import reverse

from tests.conftest import free_port
from tests.site import oidc_provider
from timetable_site.accounts.models import User
from timetable_site.mail.models import Mail

pytestmark = pytest.mark.django_db


@pytest.fixture
def provider(settings):
    with oidc_provider.Provider() as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        settings.OIDC_ISSUER = server.issuer
        settings.OIDC_RP_CLIENT_ID = oidc_provider.CLIENT_ID
        settings.OIDC_RP_CLIENT_SECRET = oidc_provider.CLIENT_SECRET
        yield server
        server.shutdown()


def sign_on(client):
    to_provider = client.get(reverse("accounts:oidc_begin"), {"next": "/account/"})
    back = requests.get(to_provider.url, allow_redirects=False, timeout=60)
    return client.get(back.headers["Location"], follow=True)


def test_an_invited_person_signs_on_and_keeps_the_role(client, provider, planner_user):
    assert "university account" in client.get(reverse("accounts:sign_in")).text
    assert sign_on(client).request["PATH_INFO"] == "/account/"
    assert get_user(client) == planner_user
    assert get_user(client).is_planner


def test_a_stranger_gets_an_account_only_if_the_operator_allows_it(client, provider, settings, smtp):
    assert "Ask an admin to invite you" in sign_on(client).text
    settings.OIDC_CREATE_USER = True
    sign_on(client)
    user = get_user(client)
    assert (user.email, user.name, user.role) == ("planner@example.org", "From Provider", "lecturer")

    client.post(reverse("accounts:forgot_password"), {"email": user.email})
    assert not Mail.objects.exists()


@pytest.mark.parametrize(
    "change", [{"aud": "another"}, {"iss": "another"}, {"nonce": "another"}, {"sub": "another"}, {"exp": 1}]
)
def test_a_token_meant_for_something_else_is_refused(client, provider, planner_user, change):
    provider.token_changes = change
    assert "Single sign-on failed" in sign_on(client).text
    assert not get_user(client).is_authenticated


def test_a_token_with_a_wrong_signature_is_refused(client, provider, planner_user):
    provider.signing_key = oidc_provider.OTHER_KEY
    assert "Single sign-on failed" in sign_on(client).text
    assert not get_user(client).is_authenticated


def test_an_unverified_address_is_refused(client, provider, planner_user):
    provider.claims["email_verified"] = False
    sign_on(client)
    assert not get_user(client).is_authenticated


def test_a_blocked_account_is_refused(client, provider, planner_user):
    User.objects.update(is_active=False)
    assert "did not lead to an account" in sign_on(client).text


def test_an_account_follows_the_person_and_not_the_address(client, provider, planner_user):
    sign_on(client)
    client.logout()
    provider.claims["sub"] = "the address's next owner"
    sign_on(client)
    assert not get_user(client).is_authenticated
    provider.claims |= {"sub": "42", "email": "renamed@example.org"}
    sign_on(client)
    assert get_user(client) == planner_user


def test_a_provider_that_is_down_gets_a_message(client, settings):
    settings.OIDC_ISSUER = f"http://127.0.0.1:{free_port()}"
    assert "Single sign-on failed" in client.get(reverse("accounts:oidc_begin"), follow=True).text
