"""The planner's pages about the answers: open requests, heat maps, and the wishes that a timetable meets."""

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from optimizer.diagnosis import check
from planning.runs.views import get_timetable
from planning.terms.data import problem_in, term_data
from planning.terms.edit_addresses import edit_url
from planning.terms.forms.periods import WeekGrid
from planning.terms.models import Term
from planning.terms.route_rights import rights_in
from preferences.approvals import decide, objection, open_requests, team_clashes
from preferences.heat_map import demand_maps
from preferences.views.shortcuts import get_round, page
from preferences.wishes import wishes_in
from timetable_site.accounts.access import Access, allow, checks_ownership, user_of


@allow(Access.PLANNER)
@checks_ownership
def requests(request: HttpRequest, code: str) -> HttpResponse:
    round = get_round(code)
    term = round.term
    if request.method == "POST":
        _decide(request, term)
        return redirect(request.path)
    data = term_data(term)
    problem, waiting, rights = problem_in(data), open_requests(term), rights_in(request)
    return page(
        request,
        "requests",
        term,
        round=round,
        rows=[(item, objection(item, problem)) for item in waiting],
        may_decide=any(rights.may_edit(*item.subject[:2]) for item in waiting),
        clashes=[
            (course, edit_url(term, "course", course.id, "preferred"), text)
            for course, text in team_clashes(problem, WeekGrid.of(data))
        ],
        errors=check(problem).errors,
    )


def _decide(request: HttpRequest, term: Term) -> None:
    accept = "accept" in request.POST
    single = request.POST.get("accept" if accept else "decline")
    if not (keys := {single} if single else set(request.POST.getlist("request"))):
        messages.info(request, _("Tick the requests first."))
        return
    try:
        count = decide(term, keys, user_of(request), accept=accept)
    except ValidationError as error:
        messages.error(request, " ".join(error.messages))
        return
    if count:
        accepted = ngettext("%(count)s request is accepted.", "%(count)s requests are accepted.", count)
        declined = ngettext("%(count)s request is declined.", "%(count)s requests are declined.", count)
        messages.success(request, (accepted if accept else declined) % {"count": count})
    if count < len(keys):
        messages.warning(request, _("A request has changed since you loaded the page, and was left as it is."))


@allow(Access.PLANNER)
def heat_maps(request: HttpRequest, code: str) -> HttpResponse:
    round = get_round(code)
    data = term_data(round.term)
    return page(request, "map", round.term, round=round, maps=demand_maps(problem_in(data), WeekGrid.of(data)))


@allow(Access.PLANNER)
def timetable_wishes(request: HttpRequest, code: str, number: int, pk: int) -> HttpResponse:
    timetable = get_timetable(code, number, pk)
    rows = [
        {"lecturer": lecturer, "wishes": wishes, "met": sum(wish.met for wish in wishes)}
        for lecturer, wishes in sorted(
            wishes_in(timetable),
            key=lambda row: -sum(not wish.met for wish in row[1]),
        )
    ]
    return page(request, "wishes", timetable.run.term, timetable=timetable, rows=rows)
