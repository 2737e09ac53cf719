"""The pages on which a lecturer reports dates away, or asks to cancel or move a meeting."""

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseNotAllowed
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from planning.publishing.dated.meeting import ids
from planning.publishing.dated.obstacles import Occupancy
from planning.publishing.dated.semester import Semester
from preferences.date_requests import asking
from preferences.forms.date_requests import AwayForm, CancelForm, MoveForm
from preferences.models import DateRequest, Invitation
from preferences.views.shortcuts import page
from timetable_site.throttle import Throttle

REQUESTS = Throttle("requests about dates", limit=60, seconds=3600)


def away(request: HttpRequest, invitation: Invitation, home: str) -> HttpResponse:
    lecturer, term = invitation.lecturer, invitation.lecturer.term
    if not (term.starts_on and term.ends_on and term.versions.exists()):
        raise Http404
    form = AwayForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        REQUESTS.hit(lecturer.pk)
        first, last, reason = (form.cleaned_data[name] for name in ("starts_on", "ends_on", "reason"))
        try:
            return _sent(request, asking.report_away(lecturer, first, last or first, reason), home)
        except ValidationError as error:
            form.refuse(error)
    return page(request, "away", term, invitation=invitation, home=home, form=form)


def meeting(request: HttpRequest, invitation: Invitation, home: str, key: str) -> HttpResponse:
    """Show the form for moving or, with `?cancel`, that for cancelling."""
    lecturer, term = invitation.lecturer, invitation.lecturer.term
    semester = Semester(term)
    found = semester.find(key)
    if not (found and asking.may_ask_about(lecturer, found)):
        messages.error(request, _("You can ask only about your own sessions that are still to come."))
        return redirect(home)
    data, cancels = request.POST if request.method == "POST" else None, "cancel" in request.GET
    form = CancelForm(data) if cancels else MoveForm(Occupancy(semester), found, data)
    if form.is_valid():
        REQUESTS.hit(lecturer.pk)
        texts = form.cleaned_data["reason"], form.cleaned_data["note"]
        try:
            if isinstance(form, MoveForm):
                return _sent(request, asking.ask_to_move(lecturer, found, form.target, *texts), home)
            return _sent(request, asking.ask_to_cancel(lecturer, found, *texts), home)
        except ValidationError as error:
            form.refuse(error)
    earlier = lecturer.date_requests.filter(meeting_key=found.key, state=DateRequest.State.WAITING).first()
    return page(
        request,
        "meeting",
        term,
        invitation=invitation,
        home=home,
        form=form,
        meeting=found,
        cancels=cancels,
        asked=earlier,
        is_shared=len(ids(found.lecturers)) > 1,
    )


def withdraw(request: HttpRequest, invitation: Invitation, home: str, number: int) -> HttpResponse:
    if request.method != "POST":
        return HttpResponseNotAllowed(["POST"])
    try:
        asking.withdraw(invitation.lecturer, number)
    except ValidationError as error:
        messages.error(request, " ".join(error.messages))
    else:
        messages.success(request, _("The request is withdrawn."))
    return redirect(home)


def _sent(request: HttpRequest, asked: DateRequest, home: str) -> HttpResponse:
    messages.success(request, _("Your request is sent. Nothing changes until a planner approves it."))
    return redirect(f"{home}?week={max(asked.starts_on, asked.lecturer.term.today())}")
