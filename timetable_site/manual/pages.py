"""The manual's Markdown files as HTML. They are part of the product, so their own markup is trusted."""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

from django.conf import settings
from django.urls import reverse
from django.utils.safestring import SafeString, mark_safe
from markdown_it import MarkdownIt
from markdown_it.token import Token

_MARKDOWN = MarkdownIt("commonmark").enable("table")


class Heading(NamedTuple):
    level: int
    text: str
    fragment: str


@dataclass(frozen=True)
class Page:
    name: str
    title: str
    headings: list[Heading]
    """Those below the title."""
    html: SafeString

    @property
    def url(self) -> str:
        return reverse("manual:page", args=[self.name])


def folder() -> Path:
    return settings.ASSETS_DIR / "docs"


@cache
def all_pages() -> dict[str, Page]:
    return {file.stem: render(file.stem, file.read_text(encoding="utf-8")) for file in sorted(folder().glob("*.md"))}


def render(name: str, markdown: str) -> Page:
    tokens = _MARKDOWN.parse(markdown)
    headings: list[Heading] = []
    for position, token in enumerate(tokens):
        if token.type == "heading_open":
            text = "".join(child.content for child in tokens[position + 1].children or ())
            headings.append(Heading(int(token.tag[1]), text, _fragment(text, headings)))
            token.attrSet("id", headings[-1].fragment)
        # The content security policy forbids the inline style by which Markdown aligns a column.
        if token.attrs.pop("style", None) == "text-align:right":
            token.attrSet("class", "num")
        _adjust_links(token.children or [])
    html = _MARKDOWN.renderer.render(tokens[3:], _MARKDOWN.options, {})  # The first three tokens are the title.
    html = html.replace("<table>", '<div class="table-wrap" tabindex="0"><table class="table">')
    html = html.replace("</table>", "</table></div>").replace("<th></th>", "<td></td>")
    html = html.replace('src="images/', f'loading="lazy" src="{reverse("manual:index")}images/')
    return Page(name, headings[0].text, headings[1:], mark_safe(html))


def _fragment(text: str, earlier: list[Heading]) -> str:
    """Name a heading as GitHub does, so that one link works both there and here."""
    plain = re.sub(r"[^\w -]", "", text).lower().replace(" ", "-")
    repeats = sum(heading.text == text for heading in earlier)
    return f"{plain}-{repeats}" if repeats else plain


def _adjust_links(tokens: list[Token]) -> None:
    """Lead links between files to their pages. A link to a file of the source code keeps only its text."""
    for position, token in enumerate(tokens):
        if token.type != "link_open":
            continue
        target = str(token.attrs["href"])
        if found := re.fullmatch(r"([\w-]+)\.md(#.*)?", target):
            token.attrSet("href", reverse("manual:page", args=[found[1]]) + (found[2] or ""))
        elif not target.startswith(("#", "https://", "http://")):
            token.hidden = next(later for later in tokens[position:] if later.type == "link_close").hidden = True
