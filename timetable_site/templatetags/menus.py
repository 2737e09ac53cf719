"""Template tags for the menus, the page title and page numbers."""

from collections.abc import Iterable
from typing import Any

from django import template
from django.core.paginator import Page
from django.http import HttpRequest
from django.template.loader_tags import BLOCK_CONTEXT_KEY
from django.utils.html import strip_tags
from django.utils.safestring import mark_safe

from timetable_site import navigation
from timetable_site.manual.contents import help_url

register = template.Library()


@register.simple_tag
def main_links(request: HttpRequest) -> list[navigation.Link]:
    # A request refused before authentication has no user, and its error page has no menu.
    return navigation.links(request, navigation.MAIN) if hasattr(request, "user") else []


@register.simple_tag
def term_links(request: HttpRequest, code: str) -> list[navigation.Link]:
    return navigation.links(request, navigation.TERM, code)


@register.filter
def names(things: Iterable[object]) -> str:
    return ", ".join(map(str, things))


@register.filter
def help_for(request: HttpRequest) -> str:
    return help_url(request.resolver_match.view_name if request.resolver_match else "")


@register.filter
def page_numbers(page: Page[Any]) -> Iterable[Any]:
    return page.paginator.get_elided_page_range(page.number, on_each_side=2, on_ends=1)


@register.simple_tag(takes_context=True)
def page_title(context: template.Context) -> str:
    """Render the `title` block a second time, without markup, so that a page names itself only once."""
    block = context.render_context[BLOCK_CONTEXT_KEY].get_block("title")
    # The block's output is escaped already, and removing tags keeps it so.
    return mark_safe(" ".join(strip_tags(block.render(context)).split()))
