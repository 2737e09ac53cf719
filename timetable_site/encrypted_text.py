"""A column that cannot be read from a copy of the database without the installation's secret key."""

from base64 import urlsafe_b64encode
from typing import Any

from cryptography.fernet import Fernet, InvalidToken
from django.db import models
from django.utils.crypto import salted_hmac


class EncryptedTextField(models.TextField[str, str]):
    """It cannot be searched. A text that was stored under another secret key reads as empty."""

    def get_prep_value(self, value: Any) -> Any:
        return value and _cipher().encrypt(str(value).encode()).decode()

    def from_db_value(self, value: str, *_: Any) -> str:
        try:
            return value and _cipher().decrypt(value.encode()).decode()
        except InvalidToken:
            return ""


def _cipher() -> Fernet:
    return Fernet(urlsafe_b64encode(salted_hmac("encrypted text", "key", algorithm="sha256").digest()))
