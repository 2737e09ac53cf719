"""Who may open what. Every view says so with `@allow(...)`; one that does not is refused to everybody."""

from collections.abc import Callable
from enum import Enum, auto
from typing import TYPE_CHECKING, Any, Literal, TypeVar

from django.contrib.auth.models import AnonymousUser
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin
from rest_framework.permissions import SAFE_METHODS, BasePermission

from timetable_site.accounts.models import User

if TYPE_CHECKING:
    from rest_framework.request import Request

View = TypeVar("View", bound=Callable[..., Any])


class Access(Enum):
    PUBLIC = auto()
    SIGNED_IN = auto()
    PLANNER = auto()
    OPTIMISER = auto()
    ADMIN = auto()

    def admits(self, user: User | AnonymousUser) -> bool:
        if not isinstance(user, User):
            return self is Access.PUBLIC
        granted = {Access.PLANNER: user.is_planner, Access.OPTIMISER: user.can_optimise, Access.ADMIN: user.is_admin}
        return granted.get(self, True)


def allow(access: Access, *, write: Access | None = None) -> Callable[[View], View]:
    """State who may use a view function, a view class or one action of a viewset.

    `write`, if given, applies to POST, PUT, PATCH and DELETE instead.
    """

    def state(view: View) -> View:
        view.stated_access = (access, write or access)  # type: ignore[attr-defined]
        return view

    return state


def checks_ownership(view: View) -> View:
    """State that the view lets a planner of some departments change only what is theirs: see `planning.terms.rights`.

    Without this, such a planner may read with a view, but not write.
    """
    view.stated_scope = "departments"  # type: ignore[attr-defined]
    return view


def whole_term_only(view: View) -> View:
    """State that only those who may change the whole term may even read with the view, as for lecturers' links."""
    view.stated_scope = "term"  # type: ignore[attr-defined]
    return view


def required_access(view: Callable[..., Any], method: str) -> Access | None:
    """Return what a routed view has stated for this HTTP method."""
    read, write = _stated(view, method, "stated_access") or (None, None)
    return read if method in SAFE_METHODS else write


def stated_scope(view: Callable[..., Any], method: str) -> Literal["departments", "term"] | None:
    """Return whether a routed view has stated `checks_ownership` or `whole_term_only` for this HTTP method."""
    return _stated(view, method, "stated_scope")


def _stated(view: Callable[..., Any], method: str, attribute: str) -> Any:
    """The most specific statement wins."""
    view_class = getattr(view, "cls", None) or getattr(view, "view_class", None)
    name = "get" if method == "HEAD" else method.lower()
    handler = getattr(view_class, (getattr(view, "actions", None) or {}).get(name, name), None)
    return next(filter(None, (getattr(holder, attribute, None) for holder in (handler, view, view_class))), None)


def user_of(request: "HttpRequest | Request") -> User:
    """Return the signed-in person."""
    if not isinstance(request.user, User):
        raise PermissionDenied
    return request.user


class AccessMiddleware(MiddlewareMixin):
    """Enforces `allow` on pages."""

    def process_view(self, request: HttpRequest, view: Callable[..., Any], *_: Any) -> HttpResponse | None:
        if StatedAccess in getattr(getattr(view, "cls", None), "permission_classes", ()):
            return None  # the API checks for itself, once it has read the token
        access = required_access(view, request.method or "GET")
        if access and access.admits(request.user):
            return None
        if request.user.is_authenticated:
            raise PermissionDenied
        return redirect_to_login(request.get_full_path())


class StatedAccess(BasePermission):
    """Enforces `allow` on the API."""

    def has_permission(self, request: "Request", view: Any) -> bool:
        match = request.resolver_match
        access = match and required_access(match.func, request.method or "GET")
        return bool(access and access.admits(request.user))
