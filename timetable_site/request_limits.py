"""Refuses, before anything parses them, requests that no page could use."""

from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _


class RequestLimitsMiddleware(MiddlewareMixin):
    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        length, limit = str(request.META.get("CONTENT_LENGTH", "")), settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        if length.isdecimal() and int(length) > limit:
            reason = _("It is larger than %(limit)d MB.") % {"limit": limit // 1_000_000}
            return refuse(request, 413, reason)
        # PostgreSQL raises an error for this character, even in a search.
        if "\0" in request.path or "%00" in request.META.get("QUERY_STRING", ""):
            return refuse(request, 400, _("Its address contains a null character."))
        return None


def refuse(request: HttpRequest, status: int, reason: str) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": f"{_('This request could not be read')}. {reason}"}, status=status)
    return render(request, "400.html", {"reason": reason}, status=status)
