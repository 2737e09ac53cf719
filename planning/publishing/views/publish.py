"""The check and the preview before a timetable is published."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from planning.editing.drafting import make_draft
from planning.publishing import versions
from planning.publishing.differences import by_lecturer
from planning.publishing.forms import PublishForm, StartForm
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
    start = StartForm(request.POST if request.method == "POST" else request.GET)
    context: dict[str, Any] = {"term": term, "origin": source.origin, "kind": kind, "number": number}
    try:
        proposal = _proposal(term, source, start)
        wanted = form.is_valid() and not start.errors and "check" not in request.POST
        if wanted and form.cleaned_data["shown_from"] != proposal.version.valid_from:
            context["other_date"] = True
        elif wanted:
            try:
                _publish(request, term, source, form)
                return redirect("publishing:versions", term.code)
            except versions.VersionConflict:
                context["overtaken"] = True
            except versions.NeedsConsent:
                context["unconfirmed"] = True
            proposal = _proposal(term, source, start)
    except versions.NotPublishable as refused:
        return render(request, "publishing/refused.html", context | {"reasons": refused.reasons})
    # The form is shown afresh, so that it stands for this very proposal, and any consent is given anew.
    form = PublishForm(initial={key: form[key].value() or "" for key in ("note", "notify")} if form.is_bound else {})
    form.initial.update(
        number=proposal.version.number, edits=source.edits, shown_from=proposal.version.valid_from or ""
    )
    context["start"] = start if start.errors else StartForm(initial={"valid_from": proposal.version.valid_from})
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


def _proposal(term: Term, source: Source, start: StartForm) -> versions.Proposal:
    """A bad date becomes an error of the form, and the proposal is for the usual one."""
    try:
        if start.is_valid():
            return versions.propose(term, source.sessions, source.revision, start.cleaned_data["valid_from"])
    except ValidationError as error:
        start.add_error(None, error)
    return versions.propose(term, source.sessions, source.revision)


def _publish(request: HttpRequest, term: Term, source: Source, form: PublishForm) -> None:
    """Raises as `versions.publish` does, also if the draft is no longer the one that the planner saw."""
    choices = dict(form.cleaned_data)
    if choices.pop("edits") != source.edits:
        raise versions.VersionConflict
    choices["valid_from"] = choices.pop("shown_from")
    restores = source.origin.number if isinstance(source.origin, Version) else None
    version = versions.publish(
        term, source.sessions, user_of(request), revision=source.revision, restores=restores, **choices
    )
    said = _("Version %(number)s is published.") % {"number": version.number}
    if version.valid_from:
        said += " " + _("It applies from %(date)s.") % {"date": date_format(version.valid_from)}
    messages.success(request, said)


@allow(Access.PLANNER)
@checks_ownership
@require_POST
def open_as_draft(request: HttpRequest, code: str, kind: str, number: int) -> HttpResponse:
    term = get_object_or_404(Term, code=code)
    source = get_source(term, kind, number)
    return redirect(make_draft(term, source.sessions, source.revision, user_of(request), str(source.origin)))
