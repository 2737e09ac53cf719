"""Starting the optimizer on a draft."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from optimizer import Settings
from planning.editing import reoptimising
from planning.editing.drafting import ChangeRefused
from planning.editing.forms import ReoptimiseForm
from planning.editing.views.lookups import get_draft, whole_number
from timetable_site.accounts.access import Access, allow, user_of

REPAIR_SECONDS = 120
"""The longest that a repair may take. It ends as soon as it is proven to be the smallest."""


@allow(Access.OPTIMISER)
def reoptimise(request: HttpRequest, code: str, number: int) -> HttpResponse:
    draft = get_draft(code, number)
    state = draft.state
    keeps_limit = state.problem.has_previous and not state.score.violations
    initial = {"time": 30, "unit": 1, "bounds": state.score.perturbations if keeps_limit else ""}
    form = ReoptimiseForm(request.POST if request.method == "POST" else None, initial=initial)
    if form.is_valid():
        try:
            version = whole_number(request.POST, "version")
            return redirect(reoptimising.reoptimise(draft, version, form.settings(), user_of(request)))
        except ChangeRefused as refusal:
            messages.error(request, str(refusal))
            return redirect(draft)
    context = {"term": draft.term, "draft": draft, "form": form, "state": state, "problem": state.problem}
    return render(request, "editing/reoptimise.html", context)


@allow(Access.OPTIMISER)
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
