"""The page that shows what a run would change, before it is taken into a draft."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.cache import never_cache

from planning.editing.proposals import PROPOSING, Proposal, options_of, start_of, subject_name, subject_of
from planning.editing.reoptimising import draft_run_of
from planning.editing.views.lookups import whole_number
from planning.runs.models import Run
from planning.runs.results import summary_of
from planning.runs.status import status_of
from timetable_site.accounts.access import Access, allow

CHANGES_LISTED = 200


@allow(Access.PLANNER)
@never_cache
def proposal(request: HttpRequest, code: str, number: int) -> HttpResponse:
    run = get_object_or_404(Run.objects.select_related("term"), term__code=code, number=number, kind__in=PROPOSING)
    link, subject = draft_run_of(run), subject_of(run)
    context = {
        "term": run.term,
        "run": run,
        "link": link,
        "source": link.draft if link else run.origin,
        "subject": subject and subject_name(subject),
        "status": status_of(run),
    }
    before = start_of(run)
    if not run.active and (options := options_of(run, before)):
        pk = whole_number(request.GET, "timetable")
        timetable = run.timetables.filter(pk=pk).first() or options[0][1]
        shown = Proposal(run, before, timetable)
        context |= {
            "options": options,
            "timetable": timetable,
            "proposal": shown,
            "changes": shown.changes[:CHANGES_LISTED],
            "unlisted": max(0, len(shown.changes) - CHANGES_LISTED),
            "warnings": summary_of(run).warnings,
        }
    return render(request, "editing/proposal.html", context)
