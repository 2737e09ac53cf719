"""Changes that were confirmed to somebody and are not in the term yet, such as a lecturer's answers.

They are brought in before anybody reads the term, so it does not matter whether the process that took them survived.
"""

from collections.abc import Callable
from typing import Any

from django.dispatch import Signal
from django.http import HttpRequest
from django.utils.deprecation import MiddlewareMixin

from planning.terms.models import Term
from timetable_site.accounts.access import Access, required_access

before_reading = Signal()
"""An app that holds such changes saves them when it gets this signal. Its argument is `term`."""


def catch_up(term: Term) -> None:
    """Bring the pending changes into the term. Call it before noting the revision of what you are about to read."""
    before_reading.send(Term, term=term)


class CatchUpMiddleware(MiddlewareMixin):
    """Catches up before each page and API route of a term, since many of them read its tables directly."""

    def process_view(self, request: HttpRequest, view: Callable[..., Any], _: Any, named: dict[str, Any]) -> None:
        # Public pages show only published versions, which never change.
        if "code" not in named or required_access(view, request.method or "GET") is Access.PUBLIC:
            return
        if term := Term.objects.filter(code=named["code"]).first():
            catch_up(term)
