"""The cookie in which a browser remembers its student's choice for a term."""

from datetime import timedelta

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.urls import reverse

from planning.students.choices import Choice
from planning.terms.models import Term

COOKIE = "my_timetable"
LIFETIME = timedelta(days=365)


def remembered(request: HttpRequest) -> Choice | None:
    return Choice.read(request.COOKIES.get(COOKIE, ""))


def remember(response: HttpResponse, term: Term, choice: Choice) -> None:
    secure = settings.SESSION_COOKIE_SECURE
    response.set_cookie(COOKIE, choice.token, LIFETIME, path=_path(term), secure=secure, httponly=True, samesite="Lax")


def forget(response: HttpResponse, term: Term) -> None:
    response.delete_cookie(COOKIE, path=_path(term))


def _path(term: Term) -> str:
    """The browser sends it only to this term's public pages, so each term has its own."""
    return reverse("publishing:timetable", args=[term.code])
