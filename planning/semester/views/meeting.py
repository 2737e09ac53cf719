"""One meeting: cancelling, moving and restoring it, with suggestions."""

from itertools import islice
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from planning.publishing.dated.changing import Alteration
from planning.publishing.dated.meeting import DatedMeeting, Ref
from planning.publishing.dated.obstacles import Occupancy
from planning.publishing.dated.other_terms import lock_overlapping
from planning.publishing.dated.rights import check, meeting_refusal
from planning.publishing.dated.semester import Semester
from planning.publishing.dated.snapshots import Snapshot, changes_in_words
from planning.semester.altering import alter_meetings, has_own_lecturers
from planning.semester.entries import Entries
from planning.semester.forms.meeting import MeetingForm, differences, overlaid
from planning.semester.suggestions import free_rooms, free_stand_ins, free_times
from planning.semester.views.base import Refusal, attempt, digest, way_back
from planning.semester.views.week import week_url_of
from planning.semester.wording import drawbacks_of, title_of
from planning.terms.models import Term
from planning.terms.route_rights import rights_in
from timetable_site.accounts.access import Access, allow, checks_ownership, user_of

SHOWN = 5


@allow(Access.PLANNER)
@checks_ownership
def meeting_page(request: HttpRequest, code: str, key: str) -> HttpResponse:
    term = get_object_or_404(Term, code=code)
    semester, entries = Semester(term), Entries(term)
    if not (meeting := semester.find(key)):
        raise Http404
    not_yours, back = meeting_refusal(rights_in(request), meeting), way_back(request, week_url_of(entries, meeting))
    data = overlaid(request.POST, request.POST.get("take", "")) if "date" in request.POST else None
    form, refusal = MeetingForm(entries, meeting, data), None
    if request.method == "POST":
        check(not_yours)
        if not (refusal := _store(request, form)):
            after = Semester(term).find(key)
            said = " · ".join(changes_in_words(meeting, after)) if after else ""
            messages.success(request, f"{title_of(meeting)}, {meeting.when}: {said or _('Saved.')}")
            return redirect(back)
    occupancy = Occupancy(semester)
    context = {"term": term, "meeting": meeting, "form": form, "refusal": refusal, "back": back}
    context |= {"not_yours": not_yours, "seen": _state(meeting), "in_the_way": occupancy.obstacles(meeting)}
    if not not_yours:
        context |= _suggestions(occupancy, entries, meeting)
    return render(request, "semester/meeting.html", context, status=refusal.status if refusal else 200)


def _store(request: HttpRequest, form: MeetingForm) -> Refusal | None:
    term, key, action = form.entries.term, form.meeting.key, request.POST.get("action", "")
    if action == "undo":
        alteration = Alteration(key, undo=True)
    elif action == "cancel" and "note" not in form.errors:
        # It is cancelled where people expect it, whatever other time the planner has tried.
        alteration = Alteration(key, cancelled=True, note=form.cleaned_data.get("note") if form.is_bound else None)
    elif form.is_valid():
        alteration = form.alteration(cancelled=False if action == "restore" else None)
    else:
        return Refusal()

    def store(despite_warnings: bool) -> None:
        lock_overlapping(term)
        now = Semester(term).find(key)
        if now and request.POST.get("seen", _state(now)) != _state(now):
            raise ValidationError(_("Somebody has changed this in the meantime. Check it, and save again."))
        alter_meetings(term, [alteration], user_of(request), despite_warnings=despite_warnings)

    return attempt(request, store, form)


def _state(meeting: DatedMeeting) -> str:
    return digest(Snapshot.of(meeting).stored())


def _suggestions(occupancy: Occupancy, entries: Entries, now: DatedMeeting) -> dict[str, Any]:
    """Each comes with the values that its button puts into the form."""
    times = free_times(occupancy, now, SHOWN)
    rooms = islice(free_rooms(occupancy, now), SHOWN)
    stand_ins = []
    if has_own_lecturers(now) and len(holders := entries.behind("lecturer", now.lecturers)) == 1:
        colleagues = islice(free_stand_ins(occupancy, now, holders[0]), SHOWN)
        stand_ins = [now._replace(lecturers=(Ref.to(who),), cancelled=False) for who in colleagues]
    return {
        "times": [(own.meeting, differences(entries, now, own.meeting), drawbacks_of(own)) for own in times],
        "rooms": [(entries.of("room")[own.rooms[-1].id], differences(entries, now, own)) for own in rooms],
        "stand_ins": [(own.lecturers[0], differences(entries, now, own)) for own in stand_ins],
    }
