import re
from pathlib import Path

import pytest
from django.urls import URLResolver, get_resolver

from tests.site.crawler import Markup
from tests.site.test_whole_site import offences
from timetable_site.manual.contents import SECTIONS, section_of
from timetable_site.manual.pages import render

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def anchors(page):
    headings = re.findall(r"^#+ (.+)$", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), f"{file}#{anchor}"


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def route_names(patterns, prefix=""):
    for entry in patterns:
        if isinstance(entry, URLResolver):
            yield from route_names(entry.url_patterns, f"{prefix}{entry.namespace}:" if entry.namespace else prefix)
        elif entry.name:
            yield prefix + entry.name


def test_every_page_of_the_application_has_a_part_of_the_manual_that_exists():
    routes = [name for name in route_names(get_resolver().url_patterns) if ":" in name]
    assert [route for route in routes if not section_of(route) and not route.startswith("manual:")] == []
    for section in SECTIONS.values():
        name, _, anchor = section.partition("#")
        headings = anchors(ROOT / "docs" / f"{name}.md")
        assert not anchor or anchor in headings, section


def test_a_page_links_to_its_part(admin_client):
    assert 'href="/manual/operating/#mail"' in admin_client.get("/outbox/").text


@pytest.mark.parametrize("page", PAGES[1:], ids=lambda page: page.name)
def test_anybody_is_served_a_page_with_its_headings_and_pictures(client, page):
    html = client.get(f"/manual/{page.stem}/").text
    elements = Markup(html).elements
    assert list(offences(html)) == []
    sections = re.findall(r"\]\(#([^)]+)\)", page.read_text(encoding="utf-8"))
    assert set(sections) <= {attributes.get("id") for _, attributes in elements}
    for source in (a["src"] for tag, a in elements if tag == "img" and not a["src"].startswith("/static/")):
        assert client.get(source)["Content-Type"].startswith("image/")


def test_links_between_files_lead_to_pages_and_those_to_source_code_become_text():
    page = render("x", "# Title\n\n[a](rules.md#limits) [b](../tests/a.json)\n\n## It's `so`\n\n## It's `so`")
    assert '<a href="/manual/rules/#limits">a</a> b</p>' in page.html
    assert [heading.fragment for heading in page.headings] == ["its-so", "its-so-1"]


def test_what_the_manual_lacks_is_not_found(client):
    for address in ("/manual/nothing/", "/manual/images/nothing.png", "/manual/images/.."):
        assert client.get(address).status_code == 404
