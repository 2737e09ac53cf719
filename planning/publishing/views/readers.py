"""Opens a version for whoever asks. The routes are open to all, and `audience` decides."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from planning.publishing.audience import Reader, terms_open_to
from planning.terms.models import Term


def for_readers(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """Hands the view a Reader of the version in force, or for planners of the one with this `number`."""

    @wraps(view)
    def opened(request: HttpRequest, code: str, number: int | None = None, **rest: Any) -> HttpResponse:
        term = get_object_or_404(Term.objects.select_related("publication"), code=code, publication__isnull=False)
        if number is not None:
            return view(request, Reader(request.user, get_object_or_404(term.versions, number=number)), **rest)
        if terms_open_to(request.user).filter(pk=term.pk).exists():
            return view(request, Reader(request.user, term.versions.latest("number")), **rest)
        if request.user.is_authenticated:
            raise PermissionDenied
        return redirect_to_login(request.get_full_path())

    return opened
