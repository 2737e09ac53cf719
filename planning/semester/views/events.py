"""The list of events, their form, and the room finder."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.core.paginator import Paginator
from django.db.models import Max, Min, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from planning.publishing.dated.events import MOST_DATES, delete_event, save_event
from planning.publishing.dated.obstacles import Occupancy
from planning.publishing.dated.other_terms import lock_overlapping
from planning.publishing.dated.rights import check, event_refusal
from planning.publishing.dated.semester import Semester
from planning.publishing.models import Event
from planning.semester.altering import values_of
from planning.semester.entries import Entries
from planning.semester.forms.event import EventForm, FinderForm
from planning.semester.room_finder import find_rooms
from planning.semester.views.base import PAGE_SIZE, Refusal, attempt, digest
from planning.semester.views.week import nearest_day
from planning.terms.models import Term
from planning.terms.route_rights import rights_in
from timetable_site.accounts.access import Access, allow, checks_ownership, user_of

DATES_SHOWN = 3


@allow(Access.PLANNER)
@require_safe
def event_list(request: HttpRequest, code: str) -> HttpResponse:
    term = get_object_or_404(Term, code=code)
    semester, today, past, words = Semester(term), term.today(), "past" in request.GET, request.GET.get("q", "").strip()
    events = term.events.filter(name__icontains=words).prefetch_related("dates")
    events = events.annotate(next=Min("dates__date", filter=Q(dates__date__gte=today)), last=Max("dates__date"))
    events = events.filter(next__isnull=past).order_by("-last" if past else "next", "pk")
    page = Paginator(events, PAGE_SIZE).get_page(request.GET.get("page"))
    rows = []
    for event in page:
        dates = [row for row in event.dates.all() if past or row.date >= today]
        rows.append((event, [semester.meeting_at(row) for row in dates[:DATES_SHOWN]], len(dates[DATES_SHOWN:])))
    context = {"term": term, "page_obj": page, "rows": rows, "past": past, "words": words, "any": term.events.exists()}
    return render(request, "semester/events.html", context)


@allow(Access.PLANNER)
@checks_ownership
def event_form(request: HttpRequest, code: str, pk: int | None = None) -> HttpResponse:
    term, rights = get_object_or_404(Term, code=code), rights_in(request)
    event, entries = None if pk is None else get_object_or_404(term.events, pk=pk), Entries(term)
    not_yours = event_refusal(rights, event or Event(created_by=user_of(request)))
    asked = {name: request.GET.get(name) for name in ("date", "start", "end")} | {"rooms": request.GET.getlist("room")}
    form = EventForm(entries, values_of(event, entries) if event else None, request.POST or None, asked)

    def store(despite_warnings: bool) -> None:
        lock_overlapping(term)
        now = term.events.filter(pk=pk).first() if pk else None
        if now and request.POST.get("seen") != digest(values_of(now, entries)):
            raise ValidationError(_("Somebody has changed this in the meantime. Check it, and save again."))
        save_event(term, form.values(), user_of(request), despite_warnings=despite_warnings)

    refusal = None
    if request.method == "POST":
        check(not_yours)
        if not (refusal := attempt(request, store, form) if form.is_valid() else Refusal()):
            messages.success(request, _("“%(name)s” is saved.") % {"name": form.cleaned_data["name"]})
            return redirect("semester:events", code)
    context: dict[str, Any] = {"term": term, "event": event, "form": form, "refusal": refusal, "not_yours": not_yours}
    context |= {"seen": digest(form.before), "most_dates": MOST_DATES}
    context["holidays"] = list(term.holidays.values_list("starts_on", "ends_on"))
    return render(request, "semester/event.html", context, status=refusal.status if refusal else 200)


@allow(Access.PLANNER)
@checks_ownership
@require_POST
def remove_event(request: HttpRequest, code: str, pk: int) -> HttpResponse:
    event = get_object_or_404(Event, term__code=code, pk=pk)
    delete_event(event, user_of(request))
    messages.success(request, _("“%(name)s” is deleted.") % {"name": event.name})
    return redirect("semester:events", code)


@allow(Access.PLANNER)
@require_safe
def room_finder(request: HttpRequest, code: str) -> HttpResponse:
    term = get_object_or_404(Term, code=code)
    occupancy = Occupancy(Semester(term))
    start, end = next(iter(occupancy.limits.slot_times), ("", ""))
    initial = {"date": nearest_day(term), "start": start, "end": end}
    form = FinderForm(occupancy.limits, request.GET or None, initial=initial)
    context = {"term": term, "form": form}
    if form.is_valid():
        found = find_rooms(occupancy, **{name: value for name, value in form.cleaned_data.items() if value})
        context |= {"asked": form.cleaned_data, "free": [own for own in found if not own.is_taken]}
        context["taken"] = [own for own in found if own.is_taken]
    return render(request, "semester/finder.html", context)
