"""Keeps limited planners from the routes that are not for them. A new route is covered without saying anything.

Everybody may read. Writing takes the right to change the whole term, unless the view states `checks_ownership`.
"""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin
from django.utils.http import url_has_allowed_host_and_scheme
from rest_framework.permissions import SAFE_METHODS, BasePermission

from planning.terms.models import Term
from planning.terms.rights import NotYours, Rights
from timetable_site.accounts.access import Access, required_access, stated_scope
from timetable_site.accounts.models import User

if TYPE_CHECKING:
    from rest_framework.request import Request


def rights_in(request: "HttpRequest | Request") -> Rights:
    """The rights of the signed-in person in the term that the address names."""
    named = request.resolver_match.kwargs if request.resolver_match else {}
    return _rights(request.user, named)


def _rights(user: Any, named: Mapping[str, Any]) -> Rights:
    return Rights(user if isinstance(user, User) else None, named.get("code"))


def check_route(rights: Rights, view: Callable[..., Any], method: str) -> None:
    if required_access(view, method) not in (Access.PLANNER, Access.OPTIMISER):
        return
    scope, writes = stated_scope(view, method), method not in SAFE_METHODS
    if scope == "term" or (writes and not scope):
        rights.check_whole_term()
    elif writes:
        rights.check_in_term()


class RightsMiddleware(MiddlewareMixin):
    """Checks pages, gives their templates `request.rights`, and shows the reason for a refusal."""

    def process_view(self, request: HttpRequest, view: Callable[..., Any], _: Any, named: Any) -> HttpResponse | None:
        if RouteRights in getattr(getattr(view, "cls", None), "permission_classes", ()):
            return None  # the API checks for itself, once it has read the token
        request.rights = rights = _rights(request.user, named)  # type: ignore[attr-defined]
        try:
            check_route(rights, view, request.method or "GET")
        except NotYours as refusal:
            return self.process_exception(request, refusal)
        return None

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, NotYours):
            return None
        term, back = Term.objects.filter(code=rights_in(request).code).first(), request.headers.get("Referer")
        context = {
            "term": term,
            "base": "term_base.html" if term else "narrow_base.html",
            "reason": str(error),
            "back": back if url_has_allowed_host_and_scheme(back, request.get_host()) else "",
        }
        return render(request, "terms/not_yours.html", context, status=403)


class RouteRights(BasePermission):
    """Checks the API."""

    def has_permission(self, request: "Request", view: Any) -> bool:
        if request.resolver_match:
            check_route(rights_in(request), request.resolver_match.func, request.method or "GET")
        return True
