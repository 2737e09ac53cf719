"""Absences and closures, and the remedies for the meetings that they hit."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.core.paginator import Paginator
from django.db.models import Case, When
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST, require_safe

from planning.publishing.dated.changing import Alteration
from planning.publishing.dated.meeting import DatedMeeting
from planning.publishing.dated.obstacles import Occupancy, dates_text
from planning.publishing.dated.rights import check, meeting_refusal
from planning.publishing.dated.semester import Semester
from planning.publishing.dated.unavailability import meetings_hit
from planning.publishing.dated.week import date_in
from planning.publishing.models import NOTE_LENGTH, Unavailability
from planning.semester.altering import alter_meetings
from planning.semester.entries import Entries
from planning.semester.forms.absence import AbsenceForm
from planning.semester.forms.meeting import differences, form_with
from planning.semester.remedies import Remedies, remedies_for
from planning.semester.views.base import PAGE_SIZE, attempt
from planning.semester.views.week import nearest_day, week_url
from planning.semester.wording import remedy_text
from planning.terms.models import Lecturer, Room, Term
from planning.terms.rights import Rights
from planning.terms.route_rights import rights_in
from planning.terms.views.base import number_in
from timetable_site.accounts.access import Access, allow, checks_ownership, user_of

MOST_AT_ONCE = 60


class Listed(NamedTuple):
    row: Unavailability
    dates: str
    is_mine: bool
    """Only then is the reason shown."""
    hit: int
    """The number of meetings from today on that still need a remedy."""


def listed(semester: Semester, rights: Rights, rows: Iterable[Unavailability]) -> list[Listed]:
    today = semester.term.today()

    def hit(row: Unavailability) -> int:
        return sum(meeting.date >= today for meeting in meetings_hit(semester, row)) if row.ends_on >= today else 0

    return [Listed(row, dates_text(row), not _refusal(rights, row), hit(row)) for row in rows]


@allow(Access.PLANNER)
@require_safe
def absence_list(request: HttpRequest, code: str) -> HttpResponse:
    term = get_object_or_404(Term, code=code)
    is_past = Case(When(ends_on__lt=term.today(), then=1), default=0)
    rows = term.unavailabilities.select_related("lecturer", "room").order_by(is_past, "starts_on", "pk")
    page = Paginator(rows, PAGE_SIZE).get_page(request.GET.get("page"))
    context = {"term": term, "page_obj": page, "absences": listed(Semester(term), rights_in(request), page)}
    return render(request, "semester/absences.html", context)


@allow(Access.PLANNER)
@checks_ownership
def absence_form(request: HttpRequest, code: str, kind: str = "", pk: int | None = None) -> HttpResponse:
    term, rights = get_object_or_404(Term, code=code), rights_in(request)
    row = None if pk is None else get_object_or_404(term.unavailabilities, pk=pk)
    kind, not_yours = (_subject(row).KIND, _refusal(rights, row)) if row else (kind, "")
    initial = {"subject": request.GET.get("of"), "starts_on": date_in(request.GET.get("date")) or nearest_day(term)}
    form, refusal = AbsenceForm(term, rights, kind, row, request.POST or None, initial), None
    if request.method == "POST":
        check(not_yours)
        if named := Entries(term).of(kind).get(number_in(request.POST, "subject")):
            rights.check_entry(named)
    if form.is_valid():
        saved = []
        if not (refusal := attempt(request, lambda _despite: saved.append(form.save()), form)):
            return redirect("semester:absence", code, saved[0].pk)
    context = {"term": term, "form": form, "row": row, "kind": kind, "refusal": refusal, "not_yours": not_yours}
    return render(request, "semester/absence_form.html", context)


@allow(Access.PLANNER)
@checks_ownership
@require_POST
def remove_absence(request: HttpRequest, code: str, pk: int) -> HttpResponse:
    row = get_object_or_404(Unavailability, term__code=code, pk=pk)
    check(_refusal(rights_in(request), row))
    row.delete()
    messages.success(request, _("Removed. The meetings that were changed because of it stay as they are."))
    return redirect("semester:absences", code)


@allow(Access.PLANNER)
@checks_ownership
def absence_page(request: HttpRequest, code: str, pk: int) -> HttpResponse:
    """Whoever may change a meeting may choose its remedy, whosever the lecturer or room is."""
    term, rights = get_object_or_404(Term, code=code), rights_in(request)
    row = get_object_or_404(term.unavailabilities, pk=pk)
    semester, entries, refusal, today = Semester(term), Entries(term), None, term.today()
    hit = sorted(meetings_hit(semester, row), key=lambda meeting: meeting.date < today)
    if request.method == "POST":
        chosen = [meeting for meeting in hit if request.POST.get(meeting.key)]
        if not (refusal := attempt(request, lambda despite: _apply(request, entries, chosen, despite))):
            said = ngettext("%(count)s meeting is changed.", "%(count)s meetings are changed.", len(chosen))
            messages.success(request, said % {"count": len(chosen)})
            return redirect("semester:absence", code, pk)
    refusals = [(meeting, meeting_refusal(rights, meeting)) for meeting in hit]
    mine = [meeting for meeting, reason in refusals if not reason]
    remedies = remedies_for(Occupancy(semester), row, mine[:MOST_AT_ONCE])
    context = {
        "term": term,
        "row": row,
        "dates": dates_text(row),
        "is_mine": not _refusal(rights, row),
        "week_url": week_url(term, row.starts_on, _subject(row).KIND, _subject(row).code),
        "choices": [_choice(entries, own, request.POST.get(own.meeting.key)) for own in remedies],
        "further": len(mine) - len(remedies),
        "of_others": [(meeting, reason) for meeting, reason in refusals if reason],
        "note": request.POST.get("note", ""),
        "note_length": NOTE_LENGTH,
        "refusal": refusal,
    }
    return render(request, "semester/absence.html", context, status=refusal.status if refusal else 200)


def _apply(request: HttpRequest, entries: Entries, meetings: list[DatedMeeting], despite_warnings: bool) -> None:
    alterations = []
    for meeting in meetings:
        alteration = _alteration(entries, meeting, request.POST[meeting.key])
        # An event's note stands beside all its dates, so it is left alone.
        note = " ".join(request.POST.get("note", "").replace("\0", "").split()) if meeting.weekly else ""
        alterations.append(replace(alteration, note=note or None))
    alter_meetings(entries.term, alterations, user_of(request), despite_warnings=despite_warnings)


def _alteration(entries: Entries, meeting: DatedMeeting, remedy: str) -> Alteration:
    form = form_with(entries, meeting, remedy)
    if not form.is_valid():
        raise ValidationError([f"{meeting.when}: {text}" for texts in form.errors.values() for text in texts])
    return form.alteration(cancelled="cancel" in form.data)


def _choice(entries: Entries, remedies: Remedies, chosen: str | None) -> dict[str, Any]:
    """What the planner has chosen stays among the options, even if it is no longer suggested."""
    now, proposed, others = remedies
    options = {differences(entries, now, then): remedy_text(now, then) for then in (proposed, *others)}
    if chosen and chosen not in options and (form := form_with(entries, now, chosen)).is_valid():
        options[chosen] = remedy_text(now, form.alteration().applied_to(now))
    return {"meeting": now, "options": options, "chosen": next(iter(options)) if chosen is None else chosen}


def _subject(row: Unavailability) -> Lecturer | Room:
    subject = row.lecturer or row.room
    assert subject
    return subject


def _refusal(rights: Rights, row: Unavailability) -> str:
    return rights.refusal(_subject(row).KIND, _subject(row).code)
