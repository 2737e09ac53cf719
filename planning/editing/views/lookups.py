"""Reading from a request which draft, version and week it is about."""

from django.http import HttpRequest, QueryDict
from django.shortcuts import get_object_or_404

from optimizer import Session
from planning.editing.models import Draft
from planning.runs.grids import belongs
from planning.runs.week_picker import choose_owner


def get_draft(code: str, number: int) -> Draft:
    return get_object_or_404(Draft.objects.select_related("term", "changed_by"), term__code=code, number=number)


def whole_number(data: QueryDict, key: str) -> int:
    """Return the whole number under `key`, or else -1, which matches no version and no primary key."""
    text = data.get(key, "")
    return int(text) if text.isascii() and text.isdecimal() and len(text) < 16 else -1


def shown_sessions(request: HttpRequest, draft: Draft) -> list[Session]:
    """Return the draft's sessions in the week that the query string names."""
    problem = draft.state.problem
    owner = choose_owner(problem, request.GET).owner
    return [session for session in draft.state.sessions if belongs(problem, session, owner)]
