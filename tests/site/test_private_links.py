"""Links that open something without a sign-in: forms, surveys and private calendars."""

import re
from datetime import timedelta

import pytest
from django.db import connection
from django.utils import timezone

from planning.publishing.feed_addresses import feed_path
from planning.publishing.models import Publication
from planning.sheets.importing import File, prepare_import
from planning.terms.deleting import delete_entries
from planning.terms.saving import save_entry
from preferences.rounds import invitations_of, open_round
from tests.publishing.helpers import SESSIONS, published, small_term
from timetable_site.accounts import privacy
from timetable_site.mail.models import Mail


@pytest.fixture
def term(db):
    term = small_term()
    published(term, SESSIONS)
    open_round(term, None, timezone.now() + timedelta(days=1))
    return term


def links(term, code="ADA"):
    invitation = invitations_of(term.round).get(lecturer__code=code)
    return [invitation.link, feed_path(Publication.objects.get(), "lecturer", invitation.lecturer_id)]


def dump():
    """Every table as it is stored, without the conversions of the models' fields."""
    rows = []
    with connection.cursor() as cursor:
        for table in connection.introspection.table_names():
            cursor.execute(f"SELECT * FROM {table}")
            rows += cursor.fetchall()
    return repr(rows)


def statuses(client, urls):
    return {client.get(url).status_code for url in urls}


def on_its_page(term, email):
    save_entry(term.lecturers.get(code="ADA"), {"email": email}, None)


def by_import(term, email):
    term.refresh_from_db()
    prepare_import(term, [File("lecturers.csv", f"Code,E-mail\nADA,{email}".encode())]).apply()


def test_the_database_without_the_secret_key_opens_nothing(term, client, settings):
    urls = [*links(term), term.surveys.create(audience="students").link]
    assert statuses(client, urls) == {200}
    assert urls[1] in "".join(Mail.objects.values_list("body", flat=True))
    values = re.findall("[0-9a-f]{32,}", dump())
    assert statuses(client, [re.sub("[0-9a-f]{32,}", value, url) for url in urls for value in values]) == {404}

    own_key, settings.SECRET_KEY = settings.SECRET_KEY, "the key of whoever runs the copy"
    made_from_the_copy = [*links(term), term.surveys.get().link]
    settings.SECRET_KEY = own_key
    assert statuses(client, made_from_the_copy) == {404}


@pytest.mark.parametrize("change", [on_its_page, by_import])
def test_a_lecturers_links_die_with_the_address_and_stay_dead(term, client, change):
    old, others, address = links(term), links(term, "BO"), term.lecturers.get(code="ADA").email
    for email in ("right@example.org", address):
        change(term, email)
        assert statuses(client, old) == {404}
    assert statuses(client, links(term) + others) == {200}
    delete_entries(term, [term.lecturers.get(code="ADA")], None)
    assert statuses(client, old) == {404}


def test_a_first_address_keeps_the_calendar_and_erasure_ends_it(term, client):
    on_its_page(term, "")
    _, calendar = links(term)
    on_its_page(term, "first@example.org")
    assert statuses(client, [calendar]) == {200}
    on_its_page(term, "")
    _, calendar = links(term)
    privacy.erase(next(person for person in privacy.everyone().values() if str(person) == "Ada Example"))
    assert statuses(client, [calendar]) == {404}
