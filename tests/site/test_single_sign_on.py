import threading
from contextlib import contextmanager
from importlib import import_module
from urllib.parse import unquote_plus

import jwt
import pytest
import requests
from django.apps import apps
from django.contrib.auth import get_user
from django.test import Client
from django.urls import reverse

from tests.conftest import free_port
from tests.site import oidc_provider
from timetable_site.accounts.models import User
from timetable_site.mail.models import Mail

pytestmark = pytest.mark.django_db


@contextmanager
def configured_provider(settings):
    with oidc_provider.Provider() as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        settings.OIDC_ISSUER = server.issuer
        settings.OIDC_RP_CLIENT_ID = oidc_provider.CLIENT_ID
        settings.OIDC_RP_CLIENT_SECRET = oidc_provider.CLIENT_SECRET
        try:
            yield server
        finally:
            server.shutdown()


@pytest.fixture
def provider(settings):
    with configured_provider(settings) as server:
        yield server


def signed_on(provider, **claims):
    """The address of the account that a new browser reaches with these claims, if any."""
    provider.claims |= claims
    sign_on(client := Client())
    return getattr(get_user(client), "email", None)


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


def test_after_a_change_of_provider_a_reused_subject_opens_its_own_account(
    provider, settings, admin_user, lecturer_user
):
    assert signed_on(provider, sub="1", email=admin_user.email) == admin_user.email
    assert signed_on(provider, sub="2", email=lecturer_user.email) == lecturer_user.email
    with configured_provider(settings) as successor:
        assert signed_on(successor, sub="1", email="stranger@example.org") is None
        assert signed_on(successor, sub="1", email=lecturer_user.email, email_verified=False) is None
        assert signed_on(successor, sub="1", email=lecturer_user.email, email_verified=True) == lecturer_user.email
        assert signed_on(successor, sub="2", email=admin_user.email) == admin_user.email


def link_as_the_first_release_did(user, subject):
    User.objects.filter(pk=user.pk).update(oidc_subject=subject)
    import_module("timetable_site.accounts.migrations.0003_oidc_issuer").assume_configured_issuer(apps, None)


@pytest.mark.parametrize("configured_at_upgrade", [True, False])
def test_a_link_without_an_issuer_needs_its_address_once(provider, settings, admin_user, configured_at_upgrade):
    settings.OIDC_ISSUER = provider.issuer if configured_at_upgrade else ""
    link_as_the_first_release_did(admin_user, "1")
    settings.OIDC_ISSUER, settings.OIDC_CREATE_USER = provider.issuer, True
    assert signed_on(provider, sub="1", email="stranger@example.org") is None
    assert signed_on(provider, sub="2", email=admin_user.email) is None
    assert signed_on(provider, sub="1", email=admin_user.email, email_verified=False) == admin_user.email
    assert signed_on(provider, sub="1", email="renamed@example.org") == admin_user.email


def test_a_link_that_was_not_used_since_the_upgrade_gives_way_to_a_new_provider(provider, settings, admin_user):
    link_as_the_first_release_did(admin_user, "1")
    with configured_provider(settings) as successor:
        assert signed_on(successor, sub="2", email=admin_user.email) == admin_user.email


def test_an_admin_unlinks_an_account(provider, planner_user, admin_client, caplog):
    signed_on(provider)
    assert signed_on(provider, sub="recreated") is None
    assert "An admin can unlink it" in caplog.text
    url = reverse("accounts:unlink_sign_on", args=[planner_user.pk])
    assert url in admin_client.get(reverse("accounts:person", args=[planner_user.pk])).text
    assert url not in admin_client.post(url, follow=True).text
    assert signed_on(provider, sub="recreated") == planner_user.email


@pytest.mark.parametrize(("seconds", "accepted"), [(2, True), (100, True), (-100, True), (600, False), (-600, False)])
def test_the_clocks_may_differ_a_little(provider, planner_user, seconds, accepted):
    provider.clock_ahead = seconds
    assert bool(signed_on(provider)) == accepted


@pytest.mark.parametrize("claims", [{"email_verified": False}, {"email": None}])
def test_a_linked_account_needs_no_verified_address(provider, planner_user, claims):
    signed_on(provider)
    assert signed_on(provider, **claims) == planner_user.email


@pytest.mark.parametrize("decode", [unquote_plus, str], ids=["standard", "provider that does not decode"])
def test_a_secret_may_hold_any_character(provider, planner_user, settings, decode):
    provider.decode_credentials = decode
    provider.secret = settings.OIDC_RP_CLIENT_SECRET = "a+b/c=%41 :ö€"
    assert signed_on(provider) == planner_user.email
    settings.OIDC_RP_CLIENT_SECRET = "a+wrong+one"
    assert signed_on(provider) is None


@pytest.mark.parametrize(
    ("name", "other"), [({}, None), ({}, {"use": "enc"}), ({"kid": "1"}, {"kid": "0"})], ids=["one", "enc", "two"]
)
def test_only_one_of_several_signing_keys_needs_a_name(provider, planner_user, name, other):
    other_key = jwt.algorithms.RSAAlgorithm.to_jwk(oidc_provider.OTHER_KEY.public_key(), as_dict=True)
    provider.key_name, provider.other_keys = name, [other_key | other] if other else []
    assert signed_on(provider) == planner_user.email
    provider.signing_key = oidc_provider.OTHER_KEY
    assert signed_on(provider) is None


def test_the_providers_error_is_logged_on_one_line(client, provider, caplog):
    provider.error = {"error": "invalid_scope", "error_description": "No scope\nprofile"}
    assert "Single sign-on failed" in sign_on(client).text
    assert r"invalid_scope: No scope\nprofile" in caplog.text


def test_new_accounts_are_limited_to_the_allowed_domains(provider, settings, planner_user):
    settings.OIDC_CREATE_USER, settings.OIDC_ALLOWED_DOMAINS = True, ["Uni.example", "@staff.example"]
    for email in ("a@other.example", "a@notuni.example", "a@sub.uni.example", "a@other.example@uni.example"):
        assert signed_on(provider, sub=email, email=email) is None
    for email in ("a@UNI.example", "a@staff.example", planner_user.email):
        assert signed_on(provider, sub=email, email=email) == email.lower()
