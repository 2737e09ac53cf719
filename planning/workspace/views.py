"""The search in a term, and where the demo opens."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from optimizer import limits
from planning.runs.models import Run
from planning.terms import change_sources
from planning.terms.models import Change, Term
from planning.workspace.searching import search_term
from timetable_site.accounts.access import Access, allow


@allow(Access.PLANNER)
def search(request: HttpRequest, code: str) -> HttpResponse:
    term, query = get_object_or_404(Term, code=code), request.GET.get("q", "")[: limits.NAME_LENGTH].strip()
    context = {"term": term, "searched": query, "groups": search_term(request, term, query)}
    return render(request, "workspace/search.html", context)


def demo_page() -> str:
    """Return the address of the demo's latest result, as long as the demo is the only term."""
    terms = list(Term.objects.all()[:2])
    if len(terms) != 1 or not Change.objects.filter(term=terms[0], source=change_sources.DEMO).exists():
        return ""
    run = terms[0].runs.filter(kind=Run.Kind.OPTIMISE).first()
    return run.get_absolute_url() if run else ""
