"""Who is let in to the pages and calendars about courses. Those go with the curricula."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from planning.publishing.audience import Reader
from planning.publishing.models import Publication
from planning.publishing.views.timetable import for_readers, refusal
from planning.students.choices import Choice


def for_students(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """Give the view a Reader who may see the curricula."""

    @for_readers
    @wraps(view)
    def opened(request: HttpRequest, reader: Reader, **rest: Any) -> HttpResponse:
        return view(request, reader, **rest) if "curriculum" in reader.kinds else refusal(request)

    return opened


def public_or_404(code: str) -> Publication:
    """A calendar app cannot sign in, so these calendars exist only while the curricula are public."""
    publication = get_object_or_404(Publication.objects.select_related("term"), term__code=code)
    if "curriculum" not in publication.public_kinds:
        raise Http404
    return publication


def choice_or_404(token: str) -> Choice:
    if not (choice := Choice.read(token)):
        raise Http404
    return choice
