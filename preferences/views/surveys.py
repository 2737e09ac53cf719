"""The page on which a survey is answered, and the planner's pages to open, calibrate and apply the surveys."""

from django.conf import settings
from django.contrib import messages
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from optimizer import Settings
from planning.terms.forms.periods import WeekGrid
from planning.terms.heat_map import heat_map
from planning.terms.models import Term
from planning.terms.wording import CRITERIA
from preferences.forms.surveys import CalibrationForm, SurveyForm
from preferences.link_tokens import seed_of
from preferences.models import Survey, new_token
from preferences.surveys.calibrating import calibrate, sizes_of
from preferences.surveys.proposal import apply_proposal, propose
from preferences.views.shortcuts import page, wrong_link
from timetable_site.accounts.access import Access, allow, user_of
from timetable_site.throttle import Throttle, client_address

RESPONSES = Throttle("survey responses", limit=1000, seconds=600)
"""The limit counts per survey and address. It is high enough for the largest lecture hall to answer at once."""
ANSWERED = "survey_answered"
A_YEAR = 365 * 24 * 3600


@allow(Access.PUBLIC)
@never_cache
def survey(request: HttpRequest, token: str) -> HttpResponse:
    if not (found := Survey.objects.select_related("term").filter(link_seed=seed_of(token)).first()):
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
    # The cookie's value is the same for everybody, so it identifies nobody.
    secure = settings.SESSION_COOKIE_SECURE
    response.set_cookie(ANSWERED, token, A_YEAR, path=request.path, secure=secure, httponly=True, samesite="Lax")
    return response


@allow(Access.PLANNER)
def overview(request: HttpRequest, code: str) -> HttpResponse:
    term = get_object_or_404(Term, code=code)
    if (audience := request.POST.get("audience", "")) in Survey.Audience.values:
        survey, _created = term.surveys.get_or_create(audience=audience)
        if request.POST.get("action") == "restart":
            survey.responses.all().delete()
            survey.link_seed = new_token()
        survey.is_open = request.POST.get("action") != "close"
        survey.save()
        return redirect(request.path)
    return _overview_page(request, term, CalibrationForm(initial={"terms": [term]}))


@allow(Access.OPTIMISER)
def calibration(request: HttpRequest, code: str) -> HttpResponse:
    term, form = get_object_or_404(Term, code=code), CalibrationForm(request.POST)
    if request.method == "POST":
        if not form.is_valid():
            return _overview_page(request, term, form)
        calibrate(term, form.cleaned_data["terms"], user_of(request), Settings(time=form.cleaned_data["time"]))
    return redirect("preferences:surveys", code)


def _overview_page(request: HttpRequest, term: Term, form: CalibrationForm) -> HttpResponse:
    surveys = {survey.audience: survey for survey in term.surveys.annotate(answered=Count("responses"))}
    cards = [(audience, surveys.get(audience)) for audience in Survey.Audience]
    return page(request, "surveys", term, cards=cards, form=form, sizes=sizes_of(term))


@allow(Access.PLANNER)
def result(request: HttpRequest, code: str) -> HttpResponse:
    term = get_object_or_404(Term, code=code)
    if request.method == "POST":
        if apply_proposal(term, request.POST.get("key", ""), user_of(request)):
            messages.success(request, _("The term now has these weights and penalties. The next run uses them."))
        else:
            messages.warning(request, _("Nothing was applied: the figures have changed. Look at them again."))
        return redirect(request.path)
    sizes = sizes_of(term)
    proposal = propose(term, sizes.typical)
    grid, current, new = WeekGrid.of(proposal.settings), proposal.settings["period_penalties"], proposal.penalties
    most = max([0, *current.values(), *(new or {}).values()])
    return page(
        request,
        "result",
        term,
        sizes=sizes,
        proposal=proposal,
        groups=[
            (Survey.Audience(audience).label, [(CRITERIA[row.criterion], row) for row in rows])
            for audience, rows in proposal.groups.items()
        ],
        current_map=heat_map(grid, current, most),
        new_map=None if new is None else heat_map(grid, new, most),
    )
