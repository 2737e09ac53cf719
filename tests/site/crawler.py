"""Follows the links of the site as one person, visiting each kind of page once."""

from collections import deque
from html.parser import HTMLParser
from urllib.parse import parse_qs, urljoin, urlsplit

from django.conf import settings
from django.urls import resolve


class Markup(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.elements = []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))

    def addresses(self):
        return [a[key] for _, a in self.elements for key in ("href", "src") if a.get(key)]


def is_page(response):
    return response.get("Content-Type", "").startswith("text/html")


def kind_of(url):
    parts = urlsplit(url)
    match = resolve(parts.path)
    return match.view_name, match.route, match.kwargs.get("kind"), *sorted(parse_qs(parts.query))


def crawl(client, *starts):
    """Yield each address with its response."""
    queue, seen = deque(starts), set()
    while queue:
        url = queue.popleft()
        if url.startswith(settings.STATIC_URL) or kind_of(url) in seen:
            continue
        seen.add(kind_of(url))
        response = client.get(url)
        yield url, response
        found = [response.url] if "Location" in response else []
        if is_page(response):
            found += Markup(response.text).addresses()
        links = (urljoin(url, link).removeprefix(settings.SITE_URL).partition("#")[0] for link in found)
        queue.extend(link for link in links if link.startswith("/"))


def broken(pages):
    return [(url, response.status_code) for url, response in pages if response.status_code >= 400]
