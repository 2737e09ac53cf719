"""The planner's page of lecturers' requests about dates."""

from typing import NamedTuple

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _

from planning.publishing.dated.meeting import DatedMeeting
from planning.publishing.dated.obstacles import InTheWay, Obstacle, Occupancy
from planning.publishing.dated.semester import Semester
from planning.publishing.dated.unavailability import meetings_hit
from planning.terms.models import Term
from planning.terms.rights import NotYours
from planning.terms.route_rights import rights_in
from preferences.date_requests.deciding import alteration_for, approve, decline, meeting_asked_about, requests_for
from preferences.forms.date_requests import DecisionForm
from preferences.models import DateRequest
from preferences.views.shortcuts import page
from timetable_site.accounts.access import Access, allow, checks_ownership, user_of

REQUESTS_PER_PAGE = 20


class Case(NamedTuple):
    """A waiting request, with what approving it would meet now."""

    asked: DateRequest
    form: DecisionForm
    meeting: DatedMeeting | None
    obstacles: list[Obstacle]
    hits: list[DatedMeeting]

    @property
    def is_blocked(self) -> bool:
        return any(obstacle.firm for obstacle in self.obstacles)


@allow(Access.PLANNER)
def date_requests(request: HttpRequest, code: str) -> HttpResponse:
    term = get_object_or_404(Term, code=code)
    own = requests_for(term, rights_in(request))
    waiting, shows_decided = own.filter(state=DateRequest.State.WAITING), "decided" in request.GET
    listed = own.exclude(state=DateRequest.State.WAITING).order_by("-decided_at") if shows_decided else waiting
    shown = Paginator(listed.select_related("decided_by"), REQUESTS_PER_PAGE).get_page(request.GET.get("page"))
    occupancy = Occupancy(Semester(term))
    return page(
        request,
        "date_requests",
        term,
        page_obj=shown,
        waiting=waiting.count(),
        shows_decided=shows_decided,
        cases=[] if shows_decided else [_case(occupancy, asked) for asked in shown],
    )


def _case(occupancy: Occupancy, asked: DateRequest) -> Case:
    form = DecisionForm(initial={"note": asked.note}, auto_id=f"request-{asked.pk}-%s")
    if asked.kind == DateRequest.Kind.AWAY:
        return Case(asked, form, None, [], meetings_hit(occupancy.semester, asked.as_absence()))
    try:
        now = meeting_asked_about(asked, occupancy.semester)
    except ValidationError as error:
        return Case(asked, form, None, [Obstacle(text, firm=True) for text in error.messages], [])
    return Case(asked, form, now, occupancy.obstacles(alteration_for(asked).applied_to(now), now), [])


@allow(Access.PLANNER)
@checks_ownership
def decide(request: HttpRequest, code: str, pk: int) -> HttpResponse:
    term = get_object_or_404(Term, code=code)
    rights, form = rights_in(request), DecisionForm(request.POST)
    asked = requests_for(term, rights).filter(pk=pk).first()
    back = redirect("preferences:date_requests", term.code)
    if (action := request.POST.get("action")) not in ("approve", "anyway", "decline"):
        return back
    if not asked and (other := DateRequest.objects.filter(lecturer__term=term, pk=pk).first()):
        rights.check_entry(other.course or other.lecturer)
        raise NotYours(rights.limit)
    try:
        if not asked:
            raise ValidationError(_("This request has been decided or withdrawn in the meantime."))
        if not form.is_valid():
            raise ValidationError([f"{form[name].label}: {errors[0]}" for name, errors in form.errors.items()])
        reply, note = form.cleaned_data["reply"], form.cleaned_data["note"]
        if action == "decline":
            decline(asked, user_of(request), reply)
        else:
            approve(asked, user_of(request), reply, note=note, despite_warnings=action == "anyway")
    except ValidationError as error:
        messages.error(request, " ".join(error.messages))
    except InTheWay as error:
        messages.error(request, " ".join([_("Nothing was changed."), *(obstacle.text for obstacle in error.obstacles)]))
    else:
        messages.success(
            request, _("The request is declined.") if action == "decline" else _("The request is approved.")
        )
        if asked.absence:
            return redirect("semester:absence", term.code, asked.absence.pk)
    return back
