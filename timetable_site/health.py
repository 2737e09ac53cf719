"""The route that monitoring calls."""

from collections.abc import Callable

import redis
from django.conf import settings
from django.db import Error as DatabaseError
from django.http import HttpRequest, JsonResponse
from django.utils.module_loading import import_string
from django.views.decorators.cache import never_cache

from timetable_site.accounts.access import Access, allow
from timetable_site.models import Tally


def database_answers() -> bool:
    return Tally.objects.count() >= 0


def broker_answers() -> bool:
    with redis.Redis.from_url(settings.REDIS_URL, socket_timeout=2, socket_connect_timeout=2) as client:
        return bool(client.ping())


def a_worker_is_alive() -> bool:
    return bool(import_string(settings.LIVE_WORKERS)())


def state(check: Callable[[], bool]) -> str:
    try:
        return "ok" if check() else "down"
    except (DatabaseError, redis.RedisError):
        return "down"


@allow(Access.PUBLIC)
@never_cache
def health(request: HttpRequest) -> JsonResponse:
    """Answer 200 if all parts work, else 503. With `?only=PART`, that part alone decides."""
    parts = {
        "database": state(database_answers),
        "broker": state(broker_answers) if settings.REDIS_URL else "not used",
        "workers": state(a_worker_is_alive),
    }
    only = request.GET.get("only", "")
    deciding = [parts[only]] if only in parts else parts.values()
    return JsonResponse(parts, status=503 if "down" in deciding else 200)
