"""Walks every route of every app as each kind of person."""

import re
from uuid import UUID

import pytest
from django.http import HttpResponse
from django.urls import URLResolver, get_resolver, path, resolve, reverse
from django.utils.regex_helper import normalize
from rest_framework.authtoken.models import Token
from rest_framework.decorators import action, api_view
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter
from rest_framework.viewsets import ViewSet

from timetable_site import urls
from timetable_site.accounts.access import Access, allow, required_access

# Spelled out here, so that the walk does not rely on the code under test to say who is let in.
ADMITTED = {
    "anonymous": {Access.PUBLIC},
    "lecturer": {Access.PUBLIC, Access.SIGNED_IN},
    "planner": {Access.PUBLIC, Access.SIGNED_IN, Access.PLANNER},
    "optimiser": {Access.PUBLIC, Access.SIGNED_IN, Access.PLANNER, Access.OPTIMISER},
    "admin": set(Access),
}
METHODS = ["GET", "POST", "PUT", "PATCH", "DELETE"]


def example_path(pattern):
    """Fill each parameter with the first value it accepts. No row has these keys, so the walk changes nothing."""
    template, names = normalize(pattern.regex.pattern)[0]
    values = {}
    for name in names:
        accepted = re.search(rf"\(\?P<{name}>((?:[^()]|\([^()]*\))*)\)", pattern.regex.pattern).group(1)
        candidates = ["987654", str(UUID(int=0)), "x", *re.findall(r"[\w-]+", accepted.replace("\\", ""))]
        values[name] = next(value for value in candidates if re.fullmatch(accepted, value))
    return template % values


def routes(patterns=None, prefix="/"):
    for entry in get_resolver().url_patterns if patterns is None else patterns:
        url = prefix + example_path(entry.pattern)
        if isinstance(entry, URLResolver):
            yield from routes(entry.url_patterns, url)
        else:
            yield url, entry.callback


def unstated():
    return [url for url, view in routes() if not all(required_access(view, method) for method in METHODS)]


def is_refusal(response, url):
    return response.status_code in (401, 403) or response.get("Location", "") == f"/sign-in/?next={url}"


def test_every_route_states_its_permission():
    assert unstated() == []


def test_a_terms_data_and_other_peoples_accounts_are_never_open_to_lecturers():
    inner = [(url, view) for url, view in routes() if url.startswith(("/terms/", "/people/", "/api/v1/terms/"))]
    assert inner
    assert [url for url, view in inner if required_access(view, "GET") in ADMITTED["lecturer"]] == []


@pytest.mark.django_db
@pytest.mark.parametrize("role", ADMITTED)
@pytest.mark.slow
def test_every_route_admits_exactly_the_roles_it_states(request, role):
    client = request.getfixturevalue("client" if role == "anonymous" else f"{role}_client")
    wrong = []
    # Signing out comes last, or the rest of the walk would be anonymous.
    for url, _ in sorted(routes(), key=lambda route: route[0] == reverse("accounts:sign_out")):
        for method in ("GET", "POST"):
            response = client.generic(method, url)
            admitted = required_access(resolve(url).func, method) in ADMITTED[role]
            if admitted == is_refusal(response, url):
                wrong.append((method, url, response.status_code))
    assert wrong == []


@allow(Access.PLANNER, write=Access.ADMIN)
class Things(ViewSet):
    def list(self, request):
        return Response()

    def create(self, request):
        return Response()

    @allow(Access.OPTIMISER)
    @action(detail=False, methods=["post"])
    def optimise(self, request):
        return Response()


router = SimpleRouter()
router.register("things", Things, basename="thing")
urlpatterns = [
    path("forgotten/", lambda request: HttpResponse()),
    path("forgotten-api/", api_view()(lambda request: Response())),
    *router.urls,
    *urls.urlpatterns,
]


@pytest.mark.urls(__name__)
def test_a_route_with_no_stated_permission_is_found_and_refused_to_all(admin_client):
    assert unstated() == ["/forgotten/", "/forgotten-api/"]
    assert [admin_client.get(url).status_code for url in unstated()] == [403, 403]


@pytest.mark.urls(__name__)
def test_a_token_has_its_owners_permissions_per_method_and_action(client, optimiser_user):
    headers = {"Authorization": f"Token {Token.objects.create(user=optimiser_user).key}"}
    assert client.get("/things/").status_code == 401
    assert client.get("/things/", headers=headers).status_code == 200
    assert client.post("/things/", headers=headers).status_code == 403
    assert client.post("/things/optimise/", headers=headers).status_code == 200
