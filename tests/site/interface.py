"""Records the routes, addresses, commands and tasks of a release, so that later releases can be held to them."""

import re
from itertools import product

from django.core.management import get_commands
from django.test import Client
from django.urls import URLResolver, get_resolver
from django.utils.regex_helper import normalize

from planning.publishing.feed_addresses import feed_path
from planning.publishing.models import Publication
from tests.conftest import signed_in
from tests.site.crawler import crawl
from tests.site.test_routes import routes
from timetable_site.accounts.models import User
from timetable_site.celery import app

OWNER_KINDS = ("curriculum", "lecturer", "room")
# The values that each parameter of a route has in the installation that `everything.populate` makes.
VALUES = {
    "code": ["winter"],
    "number": ["1"],
    "pk": ["1"],
    "id": ["1", "HALL", "ADA", "ALG", "Y1"],
    "key": ["t1", "d1", "s1", "v1"],
    "kind": [*OWNER_KINDS, "timetable", "draft", "version"],
    "suffix": ["pdf", "xlsx", "csv", "zip", "json"],
}


def visitors():
    return {"admin": signed_in(User.objects.get(role="admin")), "guest": Client()}


def media_type(response):
    return response.get("Content-Type", "").partition(";")[0]


def filled_routes(patterns, prefix="/"):
    """Yield each route with every combination of `VALUES`. This reaches the API, to which no page links."""
    for entry in patterns:
        template = prefix + normalize(entry.pattern.regex.pattern)[0][0]
        if isinstance(entry, URLResolver):
            yield from filled_routes(entry.url_patterns, template)
            continue
        names = re.findall(r"%\((\w+)\)s", template)
        for values in product(*(VALUES.get(name, []) for name in names)):
            yield template % dict(zip(names, values, strict=True))


def record(links):
    """Return what the running code offers on the sample. `links` are the addresses that reach people by mail."""
    private_feeds = [feed_path(Publication.objects.get(), kind, 1) for kind in OWNER_KINDS]
    answers = {}
    for role, client in visitors().items():
        responses = dict(crawl(client, "/", *links))
        for url in [*links, *private_feeds, *filled_routes(get_resolver().url_patterns)]:
            responses[url] = client.get(url)
        answers[role] = {url: media_type(r) for url, r in sorted(responses.items()) if r.status_code == 200}
    app.loader.import_default_modules()
    return {
        "routes": sorted(url for url, _ in routes()),
        "commands": sorted(name for name, package in get_commands().items() if is_ours(package)),
        "tasks": sorted(name for name, task in app.tasks.items() if is_ours(task.__module__)),
        "answers": answers,
    }


def is_ours(module):
    return module.startswith(("planning", "preferences", "timetable_site"))
