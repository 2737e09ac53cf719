"""The link with which a person sets a password: an invitation the first time, a reset later."""

from typing import Any

from django.conf import settings
from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode

from timetable_site.accounts.models import User
from timetable_site.mail.outbox import has_mail_server, queue_mail


class PasswordTokens(PasswordResetTokenGenerator):
    def _make_hash_value(self, user: Any, timestamp: int) -> str:
        """Include the number of changes of address, so that a link stays dead when an address is changed back."""
        changes = f" {user.address_changes}" if user.address_changes else ""
        return super()._make_hash_value(user, timestamp) + changes


PASSWORD_TOKENS = PasswordTokens()


def password_link(user: User) -> str:
    """Return the link. It stops working once it is used, when its owner signs in, and after PASSWORD_RESET_TIMEOUT."""
    who = urlsafe_base64_encode(str(user.pk).encode())
    return settings.SITE_URL + reverse("accounts:set_password", args=[who, PASSWORD_TOKENS.make_token(user)])


def send_password_link(user: User) -> None:
    """Mail the link, if there is a mail server. Without one, an admin copies the link instead."""
    if has_mail_server():
        template = "accounts/reset.txt" if user.has_usable_password() else "accounts/invitation.txt"
        queue_mail(user.email, template, {"name": str(user), "link": password_link(user)}, user.language)
