import re
from datetime import timedelta

import pytest
from django.contrib.auth import get_user
from django.urls import reverse
from django.utils import timezone

from tests.conftest import PASSWORD
from timetable_site.accounts.first_admin import first_sign_in
from timetable_site.accounts.models import User
from timetable_site.accounts.password_links import password_link
from timetable_site.accounts.views.signing_in import PER_ACCOUNT
from timetable_site.mail.sending import send_due
from timetable_site.models import Tally

pytestmark = pytest.mark.django_db
NEW_PASSWORD = "a quite different one"


def sign_in(client, email, password=PASSWORD, address="127.0.0.1", **fields):
    data = {"username": email, "password": password, **fields}
    return client.post(reverse("accounts:sign_in"), data, REMOTE_ADDR=address)


def set_password(client, link):
    form = client.get(link, follow=True)
    return client.post(form.request["PATH_INFO"], {"new_password1": NEW_PASSWORD, "new_password2": NEW_PASSWORD})


def test_the_address_may_be_typed_in_any_case_and_next_stays_on_this_site(client, planner_user):
    response = sign_in(client, " Planner@Example.org ", next="https://elsewhere.example/")
    assert response.url == "/"
    assert get_user(client) == planner_user


def test_a_blocked_person_cannot_sign_in_or_use_a_link(client, planner_user):
    link = password_link(planner_user)
    User.objects.update(is_active=False)
    assert "do not match an account" in sign_in(client, planner_user.email).text
    assert "no longer works" in set_password(client, link).text


def test_guessing_is_throttled_for_a_while_without_locking_out_others(client, planner_user, admin_user):
    spellings = ["planner@example.org", "PLANNER@example.org", " ｐlanner@example.org"]
    statuses = [sign_in(client, spellings[n % 3], "wrong").status_code for n in range(11)]
    assert statuses == [200] * 10 + [429]
    assert "try again in 15 minutes" in sign_in(client, planner_user.email).text
    assert sign_in(client, admin_user.email).status_code == 302
    assert sign_in(client, planner_user.email, address="127.0.0.2").status_code == 302

    Tally.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    assert sign_in(client, planner_user.email).status_code == 302


def test_guessing_from_many_addresses_is_throttled_too(client, planner_user):
    for _ in range(PER_ACCOUNT.limit - 1):
        PER_ACCOUNT.hit(planner_user.email)
    assert sign_in(client, planner_user.email, "wrong", address="127.0.0.2").status_code == 200
    assert sign_in(client, planner_user.email, "wrong", address="127.0.0.3").status_code == 429


def test_a_forgotten_password_is_reset_by_a_link_that_works_once(client, planner_user, smtp):
    for address in ["nobody@example.org", "Planner@example.org"]:
        assert "on its way" in client.post(reverse("accounts:forgot_password"), {"email": address}).text
    assert send_due() == 1
    link = re.search(r"http\S+", smtp[0].get_content()).group()
    set_password(client, link)
    assert get_user(client).check_password(NEW_PASSWORD)
    assert "no longer works" in client.get(link, follow=True).text


def test_reset_mails_are_throttled(client, planner_user, smtp):
    for _ in range(4):
        response = client.post(reverse("accounts:forgot_password"), {"email": planner_user.email})
    assert response.status_code == 429
    assert send_due() == 3


def test_the_first_sign_in_is_shown_until_its_password_is_changed(client):
    first = first_sign_in()
    assert first_sign_in() == first
    sign_in(client, *first)
    assert get_user(client).is_admin
    change = {"old_password": first.password, "new_password1": NEW_PASSWORD, "new_password2": NEW_PASSWORD}
    client.post(reverse("accounts:change_password"), change)
    assert first_sign_in() is None
    assert User.objects.count() == 1


def test_no_first_admin_is_added_to_an_installation_in_use(planner_user):
    assert first_sign_in() is None
    assert User.objects.get() == planner_user
