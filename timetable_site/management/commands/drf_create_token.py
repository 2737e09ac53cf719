from typing import Any

from django.core.management.base import CommandError
from rest_framework.authtoken.management.commands import drf_create_token
from rest_framework.authtoken.models import Token

from timetable_site.accounts.api_tokens import new_token
from timetable_site.accounts.models import User


class Command(drf_create_token.Command):
    """Takes the place of the library's command, which would store the token in clear."""

    def create_user_token(self, username: str, reset_token: bool) -> Any:
        user = User.objects.get_by_natural_key(username)
        if not reset_token and Token.objects.filter(user=user).exists():
            raise CommandError(f"{user.email} has a token, which cannot be shown again. Add --reset to replace it.")
        return Token(key=new_token(user))
