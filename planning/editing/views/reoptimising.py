"""Starting the optimizer on a draft."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from optimizer import Settings
from optimizer.scoring.burdens import Kind
from planning.editing import reoptimising
from planning.editing.drafting import ChangeRefused
from planning.editing.forms import ReoptimiseForm
from planning.editing.models import Draft
from planning.editing.proposals import proposal_url
from planning.editing.views.lookups import get_draft, whole_number
from planning.runs.models import Timetable
from planning.terms.models import Term
from planning.terms.route_rights import rights_in
from timetable_site.accounts.access import Access, allow, checks_ownership, user_of

SECONDS = 15
MOST_MOVES = 10
"""The form suggests this many moves, and one more for each broken rule."""
REPAIR_SECONDS = 120
"""The longest that a repair may take. It ends as soon as it is proven to be the smallest."""


@allow(Access.OPTIMISER)
@checks_ownership
def reoptimise(request: HttpRequest, code: str, number: int) -> HttpResponse:
    draft = get_draft(code, number)
    state = draft.state
    most_moves = MOST_MOVES + len(state.violations)
    initial = {"time": SECONDS, "unit": 1, "most_moves": most_moves, "bounds": _limit_so_far(draft)}
    form = ReoptimiseForm(request.POST if request.method == "POST" else None, initial=initial)
    rights = rights_in(request)
    rights.check_in_term()
    form.offer_departments(draft.term, rights)
    if form.is_valid():
        try:
            version = whole_number(request.POST, "version")
            department = form.cleaned_data["department"]
            run = reoptimising.reoptimise(draft, version, form.settings(), user_of(request), department)
            return redirect(proposal_url(run))
        except ChangeRefused as refusal:
            messages.error(request, str(refusal))
            return redirect(draft)
    context = {"term": draft.term, "draft": draft, "form": form, "state": state, "problem": state.problem}
    return render(request, "editing/reoptimise.html", context)


def _limit_so_far(draft: Draft) -> int | None:
    """Return the limit against last year under which the draft was chosen, or its changes if those are more by now."""
    state, point = draft.state, draft.origin.points.first() if draft.origin else None
    if point and point.bound is not None and state.problem.has_previous and not state.score.violations:
        return max(point.bound, state.score.perturbations)
    return None


@allow(Access.OPTIMISER)
@checks_ownership
@require_POST
def improve_week(request: HttpRequest, code: str) -> HttpResponse:
    term = get_object_or_404(Term, code=code)
    source = (
        term.drafts.filter(number=whole_number(request.POST, "draft")).first()
        or Timetable.objects.filter(run__term=term, pk=whole_number(request.POST, "timetable")).first()
    )
    if not source:
        messages.error(request, _("That timetable is no longer kept. Choose another."))
        return redirect("editing:drafts", term.code)
    kind: Kind = "lecturer" if request.POST.get("by") == "lecturer" else "curriculum"
    try:
        run = reoptimising.improve_week(source, kind, request.POST.get("of", ""), user_of(request))
    except ChangeRefused as refusal:
        messages.error(request, str(refusal))
        return redirect(source)
    return redirect(proposal_url(run))


@allow(Access.OPTIMISER)
@checks_ownership
@require_POST
def repair(request: HttpRequest, code: str, number: int) -> HttpResponse:
    draft, version = get_draft(code, number), whole_number(request.POST, "version")
    try:
        return redirect(
            reoptimising.repair(draft, version, Settings(engine="cpsat", time=REPAIR_SECONDS), user_of(request))
        )
    except ChangeRefused as refusal:
        messages.error(request, str(refusal))
        return redirect(draft)
