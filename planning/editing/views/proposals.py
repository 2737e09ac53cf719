"""The page that shows what a run would change, before it is taken into a draft."""

from dataclasses import replace
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.cache import never_cache

from planning.choosing.marked_weeks import marked_weeks
from planning.editing.proposals import PROPOSING, Proposal, options_of, start_of, subject_name, subject_of
from planning.editing.reoptimising import draft_run_of
from planning.editing.views.lookups import whole_number
from planning.runs.models import Run
from planning.runs.results import summary_of
from planning.runs.status import status_of
from timetable_site.accounts.access import Access, allow


@allow(Access.PLANNER)
@never_cache
def proposal(request: HttpRequest, code: str, number: int) -> HttpResponse:
    run = get_object_or_404(Run.objects.select_related("term"), term__code=code, number=number, kind__in=PROPOSING)
    link, subject = draft_run_of(run), subject_of(run)
    context: dict[str, Any] = {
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
        query = request.GET.copy()
        if subject:
            query.setdefault("week", f"{subject.kind}:{subject.code}")
        context |= {
            "options": options,
            "timetable": timetable,
            "proposal": shown,
            "marked": marked_weeks(replace(before, note=""), shown.after, query),
            "warnings": summary_of(run).warnings,
        }
    return render(request, "editing/proposal.html", context)
