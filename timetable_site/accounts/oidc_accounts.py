"""Which account belongs to the person whom a single sign-on provider has identified."""

from typing import Any

from django.conf import settings
from django.core.exceptions import SuspiciousOperation

from timetable_site.accounts.models import User


def account_for(claims: dict[str, Any]) -> User:
    """Return the account that is linked to these claims' issuer and subject, linking or creating one if need be.

    Raises SuspiciousOperation, with a reason for the log, if there is none.
    """
    issuer, subject, email = claims["iss"], claims["sub"], str(claims.get("email") or "").lower()
    user = User.objects.filter(oidc_issuer=issuer, oidc_subject=subject, oidc_confirmed=True).first()
    if not user:
        # The first release stored no issuer. Its links got the one configured at the upgrade, which may be wrong or
        # empty, so each of them holds only together with the address until it has been used once.
        linked_here = User.objects.filter(oidc_issuer__in=[issuer, settings.OIDC_ISSUER, ""]).exclude(oidc_subject="")
        user = linked_here.filter(email=email).first()
        if user and user.oidc_subject != subject:
            raise SuspiciousOperation(f"The account {email} is linked to another person. An admin can unlink it.")
        if not user:
            _check_address(email, claims)
            user = User.objects.filter(email=email).first()
        if not user and (other := linked_here.filter(oidc_subject=subject).first()):
            raise SuspiciousOperation(f"{email} has the subject of {other.email}. Change that address, or unlink it.")
    user = user or _new_account(email)
    user.oidc_issuer, user.oidc_subject, user.oidc_confirmed = issuer, subject, True
    user.name = user.name or str(claims.get("name") or "")[:200]
    user.save(update_fields=["oidc_issuer", "oidc_subject", "oidc_confirmed", "name"])
    return user


def unlink(user: User) -> None:
    """Forget the link, so that the next single sign-on under the account's address makes a new one."""
    user.oidc_issuer, user.oidc_subject, user.oidc_confirmed = "", "", False
    user.save(update_fields=["oidc_issuer", "oidc_subject", "oidc_confirmed"])


def _check_address(email: str, claims: dict[str, Any]) -> None:
    if not email:
        raise SuspiciousOperation("The provider sent no e-mail address.")
    # Many university providers send no `email_verified`: their addresses come from the directory.
    if claims.get("email_verified", True) not in (True, "true"):
        raise SuspiciousOperation(f"The provider calls the address {email} unverified.")


def _new_account(email: str) -> User:
    if not settings.OIDC_CREATE_USER:
        raise SuspiciousOperation(f"There is no account for {email}, and OIDC_CREATE_ACCOUNTS is off.")
    allowed = {domain.removeprefix("@").lower() for domain in settings.OIDC_ALLOWED_DOMAINS}
    if allowed and email.partition("@")[2] not in allowed:
        raise SuspiciousOperation(f"The domain of {email} is not in OIDC_ALLOWED_DOMAINS.")
    return User.objects.create_user(email)
