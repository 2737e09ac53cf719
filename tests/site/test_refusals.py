"""Requests that cannot be served get a page that says why."""

import pytest
from django.test import Client
from django.urls import path

from timetable_site import urls
from timetable_site.accounts.access import Access, allow

pytestmark = pytest.mark.django_db
urlpatterns = [path("broken/", allow(Access.PUBLIC)(lambda request: 1 / 0)), *urls.urlpatterns]


@pytest.mark.parametrize(("url", "kind"), [("/sign-in/", "text/html"), ("/api/v1/terms/", "application/json")])
def test_an_oversized_request_is_refused_unread(client, url, kind):
    response = client.post(url, CONTENT_LENGTH="25000001")
    assert response.status_code == 413
    assert response["Content-Type"].startswith(kind)
    assert "larger than 25 MB" in response.text


@pytest.mark.parametrize("url", ["/people/?q=a%00b", "/sign-in/password/a%00/b/"])
def test_a_null_character_never_reaches_the_database(admin_client, url):
    assert admin_client.get(url).status_code == 400


@pytest.mark.urls(__name__)
@pytest.mark.parametrize(
    ("method", "url", "host", "status", "words"),
    [
        ("get", "/nowhere/", "localhost", 404, "no such page"),
        ("get", "/people/", "localhost", 403, "may not open"),
        ("post", "/account/", "localhost", 403, "form has expired"),
        ("get", "/", "another.example", 400, "could not be read"),
        ("get", "/broken/", "localhost", 500, "went wrong on our side"),
    ],
)
def test_error_pages(planner_user, method, url, host, status, words):
    client = Client(enforce_csrf_checks=True, raise_request_exception=False, headers={"Host": host})
    client.force_login(planner_user)
    response = getattr(client, method)(url)
    assert (response.status_code, words in response.text) == (status, True)
    assert "default-src 'self'" in response["Content-Security-Policy"]
