"""The account with which a new installation is first opened."""

import base64
from typing import NamedTuple

from django.conf import settings
from django.utils.crypto import salted_hmac

from timetable_site.accounts.models import User


class SignIn(NamedTuple):
    email: str
    password: str


def first_sign_in() -> SignIn | None:
    """Create the first admin if there is nobody yet. Return the sign-in for as long as its password is unchanged."""
    # The password is derived from the secret key, so that it can be shown again without being stored.
    digest = salted_hmac("first admin", "password", algorithm="sha256").digest()
    sign_in = SignIn(settings.FIRST_ADMIN_EMAIL.lower(), base64.b32encode(digest).decode().lower()[:16])
    if not User.objects.exists():
        User.objects.create_superuser(*sign_in)
        return sign_in
    user = User.objects.filter(email=sign_in.email, is_active=True).first()
    return sign_in if user and user.check_password(sign_in.password) else None
