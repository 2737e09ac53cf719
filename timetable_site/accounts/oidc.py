"""Sign-in through an OpenID Connect provider. Its endpoints are discovered from its issuer address."""

import logging
from collections.abc import Callable
from functools import cache
from typing import Any

import jwt
import requests
from django.conf import settings
from django.contrib import messages
from django.core.exceptions import SuspiciousOperation
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from mozilla_django_oidc.auth import OIDCAuthenticationBackend
from mozilla_django_oidc.views import OIDCAuthenticationCallbackView, OIDCAuthenticationRequestView

from timetable_site.accounts.access import Access, allow
from timetable_site.accounts.models import User

log = logging.getLogger(__name__)

DISCOVERED = {
    "OIDC_OP_AUTHORIZATION_ENDPOINT": "authorization_endpoint",
    "OIDC_OP_TOKEN_ENDPOINT": "token_endpoint",
    "OIDC_OP_USER_ENDPOINT": "userinfo_endpoint",
    "OIDC_OP_JWKS_ENDPOINT": "jwks_uri",
}


@cache
def discover(issuer: str) -> dict[str, Any]:
    response = requests.get(f"{issuer.rstrip('/')}/.well-known/openid-configuration", timeout=settings.OIDC_TIMEOUT)
    response.raise_for_status()
    return response.json()


def setting(name: str, *default: Any) -> Any:
    return discover(settings.OIDC_ISSUER)[DISCOVERED[name]] if name in DISCOVERED else getattr(settings, name, *default)


class Provider(OIDCAuthenticationBackend):
    """The client of the provider.

    It is created only during a sign-on, so that other requests never depend on the provider being up.
    """

    get_settings = staticmethod(setting)

    def get_userinfo(self, access_token: str, id_token: str, payload: dict[str, Any]) -> dict[str, Any]:
        # The library checks the signature and the nonce, but not who issued the token or for whom.
        audience = payload.get("aud")
        if payload.get("iss") != discover(settings.OIDC_ISSUER)["issuer"]:
            raise jwt.InvalidTokenError("The token is from another issuer.")
        if settings.OIDC_RP_CLIENT_ID not in (audience if isinstance(audience, list) else [audience]):
            raise jwt.InvalidTokenError("The token is for another application.")
        claims = super().get_userinfo(access_token, id_token, payload)
        if claims.get("sub") != payload["sub"]:
            raise jwt.InvalidTokenError("The token and the user information name different people.")
        return payload | claims

    def verify_claims(self, claims: dict[str, Any]) -> bool:
        # Many university providers send no `email_verified`: their addresses come from the directory.
        return bool(claims.get("email")) and claims.get("email_verified", True) in (True, "true")

    def filter_users_by_claims(self, claims: dict[str, Any]) -> QuerySet[User]:
        known = User.objects.filter(oidc_subject=claims["sub"])
        return known or User.objects.filter(email=claims["email"].lower())

    def create_user(self, claims: dict[str, Any]) -> User:
        return self.update_user(User.objects.create_user(claims["email"]), claims)

    def update_user(self, user: User, claims: dict[str, Any]) -> User:
        if user.oidc_subject not in ("", claims["sub"]):
            raise SuspiciousOperation("This address belongs to the account of another person.")
        user.oidc_subject = claims["sub"]
        user.name = user.name or str(claims.get("name") or "")[:200]
        user.save()
        return user


class Backend:
    """Takes part in `authenticate()` only when a provider's answer is being handled."""

    def authenticate(self, request: HttpRequest, nonce: str, code_verifier: str | None) -> User | None:
        return Provider().authenticate(request, nonce=nonce, code_verifier=code_verifier)

    def get_user(self, user_id: int) -> User | None:
        return User.objects.filter(pk=user_id, is_active=True).first()


class Begin(OIDCAuthenticationRequestView):
    get_settings = staticmethod(setting)


class Finish(OIDCAuthenticationCallbackView):
    def login_failure(self) -> HttpResponse:
        messages.error(self.request, _("Single sign-on did not lead to an account here. Ask an admin to invite you."))
        return redirect("accounts:sign_in")


def guarded(view: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    @allow(Access.PUBLIC)
    def step(request: HttpRequest) -> HttpResponse:
        if not settings.OIDC_ISSUER:
            raise Http404
        try:
            return view(request)
        except (requests.RequestException, jwt.PyJWTError, SuspiciousOperation, KeyError) as error:
            log.warning("Single sign-on failed: %r", error)
            messages.error(request, _("Single sign-on failed. Try again, and tell an admin if it keeps happening."))
            return redirect("accounts:sign_in")

    return step


begin = guarded(Begin.as_view())
finish = guarded(Finish.as_view())
