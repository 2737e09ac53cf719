"""API tokens. The database holds only their digests, so a copy of it gives no access."""

import hashlib
from typing import Any

from django.db import transaction
from rest_framework.authentication import TokenAuthentication
from rest_framework.authtoken.models import Token

from timetable_site.accounts.models import User

DIGEST_MARK = "sha256:"


def digest(key: str) -> str:
    """A token is long and random, so a fast hash without a salt is enough. The column holds 40 characters."""
    return (DIGEST_MARK + hashlib.sha256(key.encode()).hexdigest())[:40]


@transaction.atomic
def new_token(user: User) -> str:
    """Replace the person's token and return the new one. It cannot be read again."""
    key = Token.generate_key()
    Token.objects.filter(user=user).delete()
    Token.objects.create(user=user, key=digest(key))
    return key


class DigestTokenAuthentication(TokenAuthentication):
    def authenticate_credentials(self, key: str) -> tuple[Any, Any]:
        # A script may have stored a token through the library's own model. Its first use replaces it by its digest.
        in_clear = Token.objects.filter(key=key).exclude(key__startswith=DIGEST_MARK)
        if in_clear.exists():
            in_clear.update(key=digest(key))
        return super().authenticate_credentials(digest(key))
