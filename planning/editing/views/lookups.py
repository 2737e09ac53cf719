"""What the views share."""

from django.http import HttpRequest, QueryDict
from django.shortcuts import get_object_or_404

from optimizer import Session
from planning.editing.models import Draft
from planning.runs.grids import belongs
from planning.runs.week_picker import choose_owner


def get_draft(code: str, number: int) -> Draft:
    return get_object_or_404(Draft.objects.select_related("term", "changed_by"), term__code=code, number=number)


def whole_number(data: QueryDict, key: str) -> int:
    """Or else -1, which is no version and no key."""
    text = data.get(key, "")
    return int(text) if text.isascii() and text.isdecimal() and len(text) < 16 else -1


def shown_sessions(request: HttpRequest, draft: Draft) -> list[Session]:
    """Those of the week that the query string names."""
    problem = draft.state.problem
    owner = choose_owner(problem, request.GET).owner
    return [session for session in draft.state.sessions if belongs(problem, session, owner)]
