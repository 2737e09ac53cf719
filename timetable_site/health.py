"""The route that monitoring calls."""

import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path

import redis
from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection
from django.http import HttpRequest, JsonResponse
from django.utils.module_loading import import_string
from django.views.decorators.cache import never_cache

from timetable_site.accounts.access import Access, allow
from timetable_site.models import Tally

LEAST_FREE_BYTES = 10_000_000


def database_works() -> bool:
    """Tell whether the database answers and could store more. Nothing is written, so no lock is waited for."""
    Tally.objects.exists()
    if connection.vendor == "sqlite":
        return has_room(Path(connection.settings_dict["NAME"]).parent)
    # Hosted servers turn read-only when their disk is full.
    with connection.cursor() as cursor:
        cursor.execute("SHOW transaction_read_only")
        return cursor.fetchone() == ("off",)


def has_room(folder: Path) -> bool:
    """Raise OSError if no file can be written, as when a quota is reached although the disk has room."""
    with tempfile.TemporaryFile(dir=folder, buffering=0) as probe:
        probe.write(bytes(4096))
    return shutil.disk_usage(folder).free >= LEAST_FREE_BYTES


def broker_answers() -> bool:
    with redis.Redis.from_url(settings.REDIS_URL, socket_timeout=1, socket_connect_timeout=1) as client:
        return bool(client.ping())


def a_worker_is_alive() -> bool:
    return bool(import_string(settings.LIVE_WORKERS)())


def state(check: Callable[[], bool]) -> str:
    try:
        return "ok" if check() else "down"
    except (DatabaseError, OSError, redis.RedisError):
        return "down"


@allow(Access.PUBLIC)
@never_cache
def health(request: HttpRequest) -> JsonResponse:
    """Answer 200 if all parts work, else 503. With `?only=PART`, that part alone decides.

    The data folder's disk is named only when it is down, so a healthy answer always has the same three parts.
    """
    parts = {
        "database": state(database_works),
        "broker": state(broker_answers) if settings.REDIS_URL else "not used",
        "workers": state(a_worker_is_alive),
    }
    if state(lambda: has_room(settings.DATA_DIR)) == "down":
        parts["disk"] = "down"
    only = request.GET.get("only", "")
    deciding = [parts[only]] if only in parts else parts.values()
    return JsonResponse(parts, status=503 if "down" in deciding else 200)
