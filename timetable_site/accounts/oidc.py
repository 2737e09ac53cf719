"""Sign-in through an OpenID Connect provider. Its endpoints are discovered from its issuer address."""

import logging
from collections.abc import Callable
from datetime import timedelta
from functools import cache
from typing import Any
from urllib.parse import quote

import jwt
import requests
from django.conf import settings
from django.contrib import messages
from django.core.exceptions import SuspiciousOperation
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from mozilla_django_oidc.auth import OIDCAuthenticationBackend
from mozilla_django_oidc.views import OIDCAuthenticationCallbackView, OIDCAuthenticationRequestView
from requests.auth import HTTPBasicAuth

from timetable_site.accounts.access import Access, allow
from timetable_site.accounts.models import User
from timetable_site.accounts.oidc_accounts import account_for

log = logging.getLogger(__name__)

CLOCK_LEEWAY = timedelta(minutes=2)
"""How far the provider's clock may differ from ours."""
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

    def get_token(self, payload: dict[str, str]) -> dict[str, Any]:
        """Form-encode the client's name and secret, as RFC 6749, section 2.3.1 demands.

        Some providers do not decode them, so one that refuses the client is asked again with the plain values.
        """
        encoded = payload | {name: quote(payload[name], safe="") for name in ("client_id", "client_secret")}
        for sent in [payload] if encoded == payload else [encoded, payload]:
            response = requests.post(
                self.OIDC_OP_TOKEN_ENDPOINT,
                {name: value for name, value in payload.items() if name != "client_secret"},
                auth=HTTPBasicAuth(sent["client_id"].encode(), sent["client_secret"].encode()),
                timeout=settings.OIDC_TIMEOUT,
            )
            if response.ok or (response.status_code != 401 and "_client" not in response.text):
                break  # the client was accepted: its errors are `invalid_client` and `unauthorized_client`
        self.raise_token_response_error(response)
        return response.json()

    def retrieve_matching_jwk(self, token: str) -> jwt.PyJWK:
        """Return the provider's key for this token. A provider with a single signing key need not name it."""
        response = requests.get(self.OIDC_OP_JWKS_ENDPOINT, timeout=settings.OIDC_TIMEOUT)
        response.raise_for_status()
        wanted = {"kty": "RSA", "use": "sig", "alg": settings.OIDC_RP_SIGN_ALGO}
        keys = [key for key in response.json()["keys"] if all(key.get(name, v) == v for name, v in wanted.items())]
        if len(keys) > 1:
            keys = [key for key in keys if key.get("kid") == jwt.get_unverified_header(token).get("kid")]
        if not keys:
            raise jwt.InvalidTokenError("The provider publishes no key for its token.")
        return jwt.PyJWK(keys[0])

    def get_payload_data(self, token: str, key: jwt.PyJWK) -> dict[str, Any]:
        algorithms = [settings.OIDC_RP_SIGN_ALGO]
        return jwt.decode(token, key.key, algorithms, options={"verify_aud": False}, leeway=CLOCK_LEEWAY)

    def get_or_create_user(self, access_token: str, id_token: str, payload: dict[str, Any]) -> User:
        # The signature, the times and the nonce are checked by now, but not who issued the token or for whom.
        audience = payload.get("aud")
        if payload.get("iss") != discover(settings.OIDC_ISSUER)["issuer"]:
            raise jwt.InvalidTokenError("The token is from another issuer.")
        if settings.OIDC_RP_CLIENT_ID not in (audience if isinstance(audience, list) else [audience]):
            raise jwt.InvalidTokenError("The token is for another application.")
        claims = self.get_userinfo(access_token, id_token, payload)
        if not payload["sub"] or claims.get("sub") != payload["sub"]:
            raise jwt.InvalidTokenError("The token and the user information name different people.")
        return account_for(payload | claims | {"iss": payload["iss"]})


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
        if error := self.request.GET.get("error"):
            description = self.request.GET.get("error_description", "")
            raise SuspiciousOperation(f"The provider answered {error[:100]}: {description[:500]}")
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
