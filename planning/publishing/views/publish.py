"""The check and the preview before a timetable is published."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from planning.editing.drafting import make_draft
from planning.publishing import versions
from planning.publishing.differences import by_lecturer
from planning.publishing.forms import PublishForm
from planning.publishing.models import Version
from planning.publishing.sources import Source, get_source
from planning.terms.models import Term
from timetable_site.accounts.access import Access, allow, checks_ownership, user_of
from timetable_site.mail.outbox import has_mail_server


@allow(Access.PLANNER)
def publish(request: HttpRequest, code: str, kind: str, number: int) -> HttpResponse:
    term = get_object_or_404(Term, code=code)
    source = get_source(term, kind, number)
    form = PublishForm(request.POST if request.method == "POST" else None)
    context: dict[str, Any] = {"term": term, "origin": source.origin, "kind": kind, "number": number}
    try:
        if form.is_valid():
            if version := _publish(request, term, source, form):
                return redirect("publishing:versions", version.term.code)
            form, context["overtaken"] = PublishForm(initial=form.cleaned_data), True
        proposal = versions.propose(term, source.sessions, source.revision)
    except versions.NotPublishable as refused:
        return render(request, "publishing/refused.html", context | {"reasons": refused.reasons})
    form.initial.update(number=proposal.version.number, edits=source.edits)
    affected = term.lecturers.filter(pk__in=by_lecturer(proposal.differences))
    context |= {
        "form": form,
        "proposal": proposal,
        "left_out": len(source.sessions) - len(proposal.version.sessions),
        "affected": affected.count(),
        "unreachable": affected.filter(email="").count(),
        "has_mail_server": has_mail_server(),
    }
    return render(request, "publishing/publish.html", context)


def _publish(request: HttpRequest, term: Term, source: Source, form: PublishForm) -> Version | None:
    """Publish the source.

    Return None if the draft or the version in force is no longer the one that the planner saw.
    """
    choices = dict(form.cleaned_data)
    if choices.pop("edits") != source.edits:
        return None
    restores = source.origin.number if isinstance(source.origin, Version) else None
    try:
        version = versions.publish(
            term, source.sessions, user_of(request), revision=source.revision, restores=restores, **choices
        )
    except versions.VersionConflict:
        return None
    messages.success(request, _("Version %(number)s is published.") % {"number": version.number})
    return version


@allow(Access.PLANNER)
@checks_ownership
@require_POST
def open_as_draft(request: HttpRequest, code: str, kind: str, number: int) -> HttpResponse:
    term = get_object_or_404(Term, code=code)
    source = get_source(term, kind, number)
    return redirect(make_draft(term, source.sessions, source.revision, user_of(request), str(source.origin)))
