"""Pages and mails as somebody who reads German gets them."""

import re

import pytest
from django.urls import reverse
from django.utils import translation

from planning.publishing.versions import publish
from planning.terms.data import term_data
from planning.terms.models import Term
from planning.terms.schema import time_zones
from tests.german.words import german_words, shown_words, words
from tests.preferences.helpers import Form, opened
from tests.publishing.helpers import SESSIONS, moved, small_term
from tests.site.crawler import Markup, broken, crawl, is_page
from tests.site.everything import entrances, populate
from timetable_site.accounts.models import User
from timetable_site.mail.models import Mail

pytestmark = pytest.mark.django_db
FROM_DJANGO = words("altes selbe eingeben allgemein üblich")
UNTRANSLATED = words("English Deutsch hh:mm erased-1")
ENGLISH_DAYS = words("Mon Tue Wed Thu Fri")
TYPED = words("likes mornings Second")


def values_in(data):
    if isinstance(data, dict):
        return [text for key, value in data.items() if key not in ("kind", "within_day") for text in values_in(value)]
    return [text for value in data for text in values_in(value)] if isinstance(data, list) else [str(data or "")]


def known_words():
    """German, and what people have typed into this installation."""
    typed = [text for term in Term.objects.all() for text in [term.code, *values_in(term_data(term))]]
    typed += User.objects.values_list("name", flat=True)
    return german_words() | FROM_DJANGO | UNTRANSLATED | TYPED | words(" ".join(typed))


def numbers_for_machines(html):
    """Attributes that a browser or script reads, and that a decimal comma or a grouping dot would break."""
    for _, attributes in Markup(html).elements:
        for name, value in attributes.items():
            if name not in ("title", "aria-label") and re.fullmatch(r"-?\d+,\d+%?", value or ""):
                yield name, value


@pytest.mark.slow
def test_no_page_shows_english(client, lecturer_client, admin_client, admin_user, settings):
    settings.LANGUAGE_CODE = "de"
    term = populate(admin_user)
    known = known_words()
    zones = re.compile("|".join(f">{re.escape(zone)}<" for zone in time_zones()))
    pages = [
        page for visitor in (client, lecturer_client, admin_client) for page in crawl(visitor, "/", *entrances(term))
    ]
    assert broken(pages) == []
    pages.append(("/nowhere/", client.get("/nowhere/")))
    pages = [(url, response) for url, response in pages if not url.startswith("/manual/")]  # It is in English.
    texts = [(url, zones.sub("><", response.text)) for url, response in pages if is_page(response)]
    assert len(texts) > 80
    assert {url: found for url, text in texts if (found := shown_words(text) - known)} == {}
    assert {url: found for url, text in texts if (found := shown_words(text) & ENGLISH_DAYS)} == {}
    assert {url: found for url, text in texts if (found := list(numbers_for_machines(text)))} == {}


def test_mails_are_in_the_language_of_their_reader_and_not_of_the_planner(client, admin_user, lecturer_user, smtp):
    lecturer_user.language = "de"
    lecturer_user.save()
    term = small_term()
    opened(term, admin_user)
    client.cookies["django_language"] = "de"
    Form(client, term, "ADA").submit(within_day="consecutive", ALG={"seats": "90"})
    with translation.override("en"):
        term.refresh_from_db()
        for sessions in (SESSIONS, moved("ALG", "Thu 10:15", period="Thu 14:15")):
            publish(term, sessions, admin_user, revision=term.revision, notify=True)
    mails = Mail.objects.filter(to=lecturer_user.email)
    assert len({mail.subject for mail in mails}) == 4
    assert {
        mail.subject: found for mail in mails if (found := words(f"{mail.subject} {mail.body}") - known_words())
    } == {}


def test_a_term_made_in_german_has_german_days(planner_client):
    planner_client.cookies["django_language"] = "de"
    planner_client.post(reverse("terms:new"), {"code": "neu", "name": "Neu", "time_zone": "Europe/Berlin"})
    assert term_data(Term.objects.get())["days"] == ["Mo", "Di", "Mi", "Do", "Fr"]


def test_dates_are_written_the_german_way(planner_client):
    page = planner_client.get(small_term().get_absolute_url(), headers={"Accept-Language": "de"}).text
    assert "13.10.2026 – 05.02.2027" in page
    assert "13. Okt – 16. Okt" in page
