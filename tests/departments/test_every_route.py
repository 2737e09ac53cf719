"""Walks every route, with real objects, as a planner of another department and as a planner of another term."""

import re
from contextlib import contextmanager
from html.parser import HTMLParser
from urllib.parse import urljoin, urlsplit

import pytest
from django.contrib.messages import ERROR, get_messages
from django.db import connection, reset_queries, transaction
from django.test.utils import CaptureQueriesContext
from django.urls import resolve

from planning.terms.saving import create_term
from tests.conftest import signed_in
from tests.departments.helpers import planner_of
from tests.departments.writes import BOOK, MAKE_A_DRAFT, furnish, writes
from tests.site.crawler import broken, crawl, is_page
from tests.site.test_personal_data import stored_text
from tests.site.test_routes import routes
from timetable_site.accounts.access import Access, required_access, stated_scope

pytestmark = pytest.mark.slow
FOR_PLANNERS = (Access.PLANNER, Access.OPTIMISER)
NEVER_THEIRS = "period_group"
"""The routes of this kind share their views with those of other entries, and refuse every department."""
MAKE_A_TERM = {"terms:new", "sheets:new", "class_lists:new", "api:terms"}
NOT_SHOWN = MAKE_A_TERM - {"api:terms"} | {"continuity:copy", "preferences:settings"}
"""These pages are nothing but a form for the whole term."""
SAME_FOR_ALL = {"api:schema", "sheets:template"}
"""These take seconds to make, and hold nothing of any term."""


@pytest.fixture
def outsiders(term, physicist):
    furnish(term, physicist)
    return {"department": signed_in(planner_of("Law")), "term": signed_in(planner_of(terms=[create_term("other")]))}


def stored():
    return {table: text for table, text in stored_text().items() if table != "sessions.Session"}


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def name_of(url):
    return resolve(urlsplit(url).path).view_name


def planners_routes(*methods):
    """Each route's address in the term, with each of these methods that its view may answer."""
    for example, view in routes():
        url = re.sub(r"(?<=/terms/)[^/]+", "winter", example, count=1).replace("987654", "1")
        view_class = getattr(view, "cls", None) or getattr(view, "view_class", None)
        for method in methods:
            answers = hasattr(view_class, method.lower()) if view_class else method in ("GET", "POST")
            if answers and required_access(view, method) in FOR_PLANNERS:
                yield url, method, stated_scope(view, method)


def is_refusal(response):
    """The editor leads back to the draft, and says there why nothing was done."""
    messages = get_messages(response.wsgi_request)
    return response.status_code == 403 or any(message.level == ERROR for message in messages)


def test_a_route_that_does_not_check_ownership_refuses_their_writes(outsiders):
    before, wrong = stored(), []
    for url, method, scope in planners_routes("POST", "PUT", "PATCH", "DELETE"):
        limited = ["term"] if "/terms/winter/" in url else []
        limited += ["department"] if scope != "departments" else []
        wrong += [(who, method, url) for who in limited if outsiders[who].generic(method, url).status_code != 403]
    assert wrong == []
    assert stored() == before


def test_a_write_that_works_for_its_owner_is_refused_to_them_and_changes_nothing(term, outsiders, physicist_client):
    examples = list(writes(term, physicist_client))
    checking = {
        (name_of(url), method)
        for url, method, scope in planners_routes("POST", "PUT", "PATCH", "DELETE")
        if scope == "departments" and NEVER_THEIRS not in name_of(url)
    }
    # An empty module is nobody's yet, and the list of rules has no cell that can be edited.
    unowned = {("api:modules", "POST"), ("terms:rule_cell", "POST")}
    assert checking - {(name_of(write.url), write.method) for write in examples} == unowned
    before, wrong = stored(), []
    for write in examples:
        for who, client in (*outsiders.items(), ("owner", physicist_client)):
            reset_queries()  # the log holds only so many
            with undone(), CaptureQueriesContext(connection) as queries:
                client.cookies.pop("messages", None)
                refused = is_refusal(write.send(client))
                wrote = any(query["sql"].startswith(("INSERT", "UPDATE", "DELETE")) for query in queries)
                changed = wrote and stored() != before
            allowed = who == "owner" or (who == "department" and name_of(write.url) in MAKE_A_DRAFT | BOOK)
            if (refused, changed) != (not allowed, allowed):
                wrong.append((who, write.method, write.url, refused, changed))
    assert wrong == []


def test_they_read_what_any_planner_reads_except_the_means_to_write(term, outsiders, optimiser_client):
    ada = term.lecturers.get(code="P-ADA")
    urls = [url for url, _, _ in planners_routes("GET") if name_of(url) not in SAME_FOR_ALL]
    urls += [f"/terms/winter/preferences/lecturers/{ada.pk}/{page}" for page in ("", "form/")]
    refused = {who: set() for who in outsiders}
    for url in urls:
        usual = optimiser_client.get(url).status_code
        for who, client in outsiders.items():
            page = client.get(url)
            if page.status_code != usual:
                assert page.status_code == 403, url
                refused[who].add(name_of(url))
            assert page.streaming or ada.invitation.token.encode() not in page.content, url
    for_owners = {"preferences:on_behalf", "editing:rename"}
    assert refused["department"] == NOT_SHOWN | for_owners
    assert refused["term"] == NOT_SHOWN - MAKE_A_TERM | for_owners | {"preferences:links", "editing:reoptimise"}


class Buttons(HTMLParser):
    """The addresses to which the buttons of a page's content post."""

    def __init__(self, html):
        super().__init__()
        self.actions, self.form = [], None
        self.feed(html.partition("<main")[2])

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        if tag == "form":
            self.form = attributes.get("action", "") if attributes.get("method") == "post" else None
        elif tag == "button" and self.form is not None and attributes.get("type", "submit") == "submit":
            self.actions += [] if "disabled" in attributes else [attributes.get("formaction", self.form)]

    def handle_endtag(self, tag):
        self.form = None if tag == "form" else self.form


@pytest.mark.parametrize("who", ["department", "term"])
def test_no_page_offers_them_a_link_or_a_button_that_would_be_refused(term, outsiders, who):
    pages = [(url, page) for url, page in crawl(outsiders[who], term.get_absolute_url()) if "/winter/" in url]
    assert broken(pages) == []
    forms = [(url, action) for url, page in pages if is_page(page) for action in Buttons(page.text).actions]
    offered = {name_of(urljoin(url, action)) for url, action in forms if "/terms/" in urljoin(url, action)}
    adding = {f"terms:{kind}_add" for kind in ("course", "module", "lecturer", "room", "curriculum", "rule")}
    for_their_own = {"sheets:home", "continuity:previous", "editing:reoptimise", "editing:improve_week"}
    for_their_own |= BOOK | {"semester:new_absence", "semester:new_event"}
    assert offered <= (MAKE_A_DRAFT | adding | for_their_own if who == "department" else set())
