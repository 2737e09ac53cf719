"""The page on which a survey is answered."""

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.cache import never_cache

from preferences.forms.surveys import SurveyForm
from preferences.models import Survey
from preferences.views.common import page, wrong_link
from timetable_site.accounts.access import Access, allow
from timetable_site.throttle import Throttle, client_address

RESPONSES = Throttle("survey responses", limit=1000, seconds=600)
"""Per survey and address: enough for the largest lecture hall to answer at once."""
ANSWERED = "survey_answered"
A_YEAR = 365 * 24 * 3600


@allow(Access.PUBLIC)
@never_cache
def survey(request: HttpRequest, token: str) -> HttpResponse:
    if not (found := Survey.objects.select_related("term").filter(token=token).first()):
        return wrong_link(request, survey=True)
    answered, posted = request.COOKIES.get(ANSWERED) == token, request.method == "POST"
    if answered or not found.is_open:
        return page(request, "survey_over", found.term, 403 if posted and not answered else 200, answered=answered)
    form = SurveyForm(found, request.POST if posted else None)
    if not form.is_valid():
        return page(request, "survey", found.term, form=form)
    RESPONSES.hit(found.pk, client_address(request))
    form.save()
    response = redirect(request.path)
    # It is the same for everybody, so it identifies nobody.
    secure = settings.SESSION_COOKIE_SECURE
    response.set_cookie(ANSWERED, token, A_YEAR, path=request.path, secure=secure, httponly=True, samesite="Lax")
    return response
