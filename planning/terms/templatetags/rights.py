"""Filters with which a page leaves out what the planner would be refused. They take `request.rights`."""

from django import template

from planning.terms.models import Entry
from planning.terms.rights import Rights

register = template.Library()


@register.filter
def may_edit(rights: Rights, entry: Entry) -> bool:
    return rights.may_edit(entry.KIND, entry.code)


@register.filter
def may_edit_course(rights: Rights, code: str) -> bool:
    return rights.may_edit("course", code)


@register.filter
def may_add(rights: Rights, kind: str) -> bool:
    return rights.may_add(kind)


@register.filter
def without_limit(reason: str, rights: Rights) -> str:
    """A refusal without its last sentence, for a list in which all would end alike."""
    return reason.removesuffix(rights.limit).strip() or reason
