"""Limits on how often something may be tried."""

import math
from dataclasses import dataclass
from datetime import timedelta

from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.deprecation import MiddlewareMixin

from timetable_site.models import Tally


class Throttled(Exception):
    def __init__(self, seconds: int) -> None:
        super().__init__(f"Try again in {seconds} s.")
        self.seconds = seconds


@dataclass(frozen=True)
class Throttle:
    """At most `limit` hits for each key in the `seconds` after its first.

    A whole campus may share one address, so an address alone is a fit key only with a very high limit.
    """

    name: str
    limit: int
    seconds: int

    def hit(self, *key: object) -> None:
        """Count one try, or raise Throttled, which a page turns into a 429. Call it outside a transaction."""
        now = timezone.now()
        # Even a deletion of nothing would queue for SQLite's one lock.
        if (expired := Tally.objects.filter(expires_at__lte=now)).exists():
            expired.delete()
        with transaction.atomic():
            tally, is_first = Tally.objects.select_for_update().get_or_create(
                key=self.digest(key), defaults={"count": 1, "expires_at": now + timedelta(seconds=self.seconds)}
            )
            if is_first:
                return
            if tally.count >= self.limit:
                raise Throttled(math.ceil((tally.expires_at - now).total_seconds()))
            tally.count += 1
            tally.save(update_fields=["count"])

    def reset(self, *key: object) -> None:
        Tally.objects.filter(key=self.digest(key)).delete()

    def digest(self, key: tuple[object, ...]) -> str:
        # Addresses and names are personal data, so only their hash is stored.
        return salted_hmac(self.name, repr(key), algorithm="sha256").hexdigest()


def client_address(request: HttpRequest) -> str:
    """Behind a trusted proxy, the web server has already put the real address here."""
    return request.META.get("REMOTE_ADDR", "")


class ThrottleMiddleware(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, Throttled):
            return None
        response = render(request, "429.html", {"minutes": math.ceil(error.seconds / 60)}, status=429)
        response["Retry-After"] = error.seconds
        return response
