"""Checks that hold for every page of every area."""

import re
from urllib.parse import urlsplit

import pytest
from django.conf import settings
from django.contrib.staticfiles import finders
from django.urls import resolve

from tests.german.words import shown_words
from tests.site.crawler import Markup, broken, crawl, is_page
from tests.site.everything import entrances, populate
from tests.site.test_personal_data import stored_text
from timetable_site.accounts import privacy

pytestmark = pytest.mark.django_db
HOSTILE = "\"'></script><x-hostile>&lt;/?#%s{{"


def offences(html):
    """What the content security policy would block, what leads to a missing file, and markup made from a name."""
    for tag, attributes in Markup(html).elements:
        source = attributes.get("href" if tag == "link" else "src") or ""
        if tag in ("style", "x-hostile") or any(name == "style" or name.startswith("on") for name in attributes):
            yield tag, attributes
        if tag == "script" and not source and attributes.get("type") != "application/json":
            yield "inline script"
        if urlsplit(source).netloc:
            yield source
        if source.startswith(settings.STATIC_URL) and not finders.find(source.removeprefix(settings.STATIC_URL)):
            yield source


def jargon(url, html):
    """The paper's words, in the text of a page or of its charts. Only the details and the manual may use them."""
    match = resolve(urlsplit(url).path)
    if match.view_name == "choosing:details" or match.namespace == "manual":
        return []
    charts = re.findall(r'type="application/json">(.*?)</script>', html, re.DOTALL)
    return re.findall(r"\b(hypervolume|nadir|anchor|seed)s?\b", " ".join([*shown_words(html), *charts]), re.IGNORECASE)


@pytest.mark.slow
def test_every_link_that_a_role_is_shown_works_names_stay_text_and_no_page_speaks_like_the_paper(
    client, lecturer_client, planner_client, admin_client, admin_user
):
    admin_user.name = HOSTILE
    admin_user.save()
    term = populate(admin_user, HOSTILE)
    areas = {}
    visitors = {"guest": client, "lecturer": lecturer_client, "planner": planner_client, "admin": admin_client}
    for role, visitor in visitors.items():
        pages = list(crawl(visitor, "/", *entrances(term)))
        assert broken(pages) == [], role
        assert [(url, fault) for url, page in pages if is_page(page) for fault in offences(page.text)] == [], role
        assert [(url, word) for url, page in pages if is_page(page) for word in jargon(url, page.text)] == [], role
        assert any("x-hostile" in page.text for _, page in pages if is_page(page))
        areas[role] = {resolve(urlsplit(url).path).namespace for url, page in pages if page.status_code == 200}
    assert areas["guest"] == areas["lecturer"] == {"accounts", "manual", "preferences", "publishing", "students"}
    assert areas["planner"] >= {"terms", "sheets", "runs", "choosing", "editing", "continuity", "mail"}


@pytest.mark.slow
def test_erasing_a_lecturer_reaches_every_area_and_breaks_no_page(admin_client, admin_user, lecturer_user, smtp):
    term = populate(admin_user)

    def tables_naming_her():
        words = ("ada example", "'ada'", lecturer_user.email)
        return {table for table, text in stored_text().items() if any(word in text for word in words)}

    assert {"preferences.Invitation", "publishing.Version", "runs.Snapshot", "mail.Mail"} <= tables_naming_her()
    assert "likes mornings" in str(privacy.export(privacy.everyone()[lecturer_user.email]))
    privacy.erase(privacy.everyone()[lecturer_user.email])
    assert tables_naming_her() == set()
    assert broken(crawl(admin_client, term.get_absolute_url())) == []
