"""`{% load preferences %}`: figures and links for pages and mails that are rendered elsewhere."""

from django import template

from planning.runs.models import Timetable
from planning.terms.models import Lecturer, Term
from planning.terms.rights import Rights
from preferences.approvals import count_open_requests
from preferences.date_requests.deciding import requests_for
from preferences.models import DateRequest
from preferences.personal_links import invitation_of
from preferences.wishes import wishes_in

register = template.Library()


@register.simple_tag
def wishes_met(timetable: Timetable) -> dict[str, int]:
    wishes = [wish for _lecturer, own in wishes_in(timetable) for wish in own]
    return {"met": sum(wish.met for wish in wishes), "all": len(wishes)}


@register.simple_tag
def personal_link(lecturer: Lecturer) -> str:
    """Return the link for a mail to the lecturer, or nothing if it was revoked."""
    return invitation_of(lecturer).link


@register.simple_tag
def waiting_date_requests(term: Term, rights: Rights) -> int:
    return requests_for(term, rights).filter(state=DateRequest.State.WAITING).count()


@register.filter
def open_requests(term: Term) -> int:
    return count_open_requests(term)
