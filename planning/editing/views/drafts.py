"""A term's drafts: listing, making, renaming, copying and deleting them."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from planning.editing.drafting import check_may_manage, copy_draft, draft_from, draft_from_partial, empty_draft
from planning.editing.forms import NameForm
from planning.editing.models import Draft
from planning.editing.views.lookups import get_draft, whole_number
from planning.runs.models import Partial, Run, Timetable
from planning.terms.models import Term
from planning.terms.route_rights import rights_in
from timetable_site.accounts.access import Access, allow, checks_ownership, user_of


@allow(Access.PLANNER)
@checks_ownership
def draft_list(request: HttpRequest, code: str) -> HttpResponse:
    term = get_object_or_404(Term, code=code)
    if request.method == "POST":
        if "empty" in request.POST:
            return redirect(empty_draft(term, user_of(request)))
        if timetable := Timetable.objects.filter(run__term=term, pk=whole_number(request.POST, "timetable")).first():
            return redirect(draft_from(timetable, user_of(request)))
        if partial := Partial.objects.filter(run__term=term, run__number=whole_number(request.POST, "run")).first():
            return redirect(draft_from_partial(partial, user_of(request)))
        messages.error(request, _("That timetable is no longer kept. Choose another."))
    drafts = term.drafts.select_related("changed_by", "origin__run__term").defer("origin__sessions_data")
    context = {
        "term": term,
        "page_obj": Paginator(drafts, 25).get_page(request.GET.get("page")),
        "latest_run": term.runs.filter(kind=Run.Kind.OPTIMISE, updates__gt=0).first(),
        "unfinished_run": term.runs.filter(kind=Run.Kind.OPTIMISE, partial__isnull=False).first(),
    }
    return render(request, "editing/list.html", context)


@allow(Access.PLANNER)
@checks_ownership
def rename(request: HttpRequest, code: str, number: int) -> HttpResponse:
    draft = get_draft(code, number)
    check_may_manage(draft, rights_in(request))
    form = NameForm(request.POST if request.method == "POST" else None, initial={"name": draft.name})
    if form.is_valid():
        Draft.objects.filter(pk=draft.pk).update(name=form.cleaned_data["name"])
        return redirect(draft)
    return render(request, "editing/rename.html", {"term": draft.term, "draft": draft, "form": form})


@allow(Access.PLANNER)
@checks_ownership
@require_POST
def copy(request: HttpRequest, code: str, number: int) -> HttpResponse:
    return redirect(copy_draft(get_draft(code, number), user_of(request)))


@allow(Access.PLANNER)
@checks_ownership
@require_POST
def delete(request: HttpRequest, code: str, number: int) -> HttpResponse:
    draft = get_draft(code, number)
    check_may_manage(draft, rights_in(request))
    if draft.version != whole_number(request.POST, "version"):
        messages.error(request, _("This draft has just been changed, so it was not deleted. This is how it is now."))
        return redirect(draft)
    draft.delete()
    messages.success(request, _("“%(name)s” has been deleted.") % {"name": draft})
    return redirect("editing:drafts", code)
