"""Limits how long a frozen or vanished process keeps its locks on PostgreSQL, where the default is two hours or more.

PostgreSQL ends a connection that pauses for too long inside a transaction, or does not take the answer to its query.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.conf import settings
from django.db import connection, transaction
from django.db.backends.base.base import BaseDatabaseWrapper


def limit_all_pauses(connection: BaseDatabaseWrapper, **_: Any) -> None:
    """Set a limit on each new connection that is generous enough for an import, a migration or a backup."""
    _limit_pauses(connection, settings.TRANSACTION_PAUSE_SECONDS, "SESSION")


@contextmanager
def brief_transaction() -> Iterator[None]:
    """Like `atomic`, for a block that computes next to nothing. A process that freezes in it soon loses its locks."""
    outermost = not connection.in_atomic_block
    with transaction.atomic():
        if outermost:
            _limit_pauses(transaction.get_connection(), settings.BRIEF_TRANSACTION_PAUSE_SECONDS, "LOCAL")
        yield


def _limit_pauses(database: BaseDatabaseWrapper, seconds: float, scope: str) -> None:
    if database.vendor == "postgresql":
        names = ("idle_in_transaction_session_timeout", "tcp_user_timeout")
        with database.cursor() as cursor:
            cursor.execute("; ".join(f"SET {scope} {name} = {round(seconds * 1000)}" for name in names))
