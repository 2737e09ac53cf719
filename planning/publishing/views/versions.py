"""A term's versions, the changes between them, and who may see the timetable."""

from datetime import date

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from planning.publishing.audience import make_public
from planning.publishing.differences import differences
from planning.publishing.feed_addresses import feed_path
from planning.publishing.models import CONTENT, Publication, Version, new_secret
from planning.publishing.versions import (
    NotPublishable,
    can_withdraw,
    checked,
    current_version,
    propose,
    state_of,
    withdraw,
)
from planning.runs.grids import OWNER_KINDS
from planning.terms.models import Term
from timetable_site.accounts.access import Access, allow, user_of


@allow(Access.PLANNER)
def version_list(request: HttpRequest, code: str) -> HttpResponse:
    term = get_object_or_404(Term, code=code)
    versions = list(term.versions.defer(*CONTENT).select_related("published_by"))
    current = current_version(term)
    context = {"term": term, "versions": [(version, state_of(version, versions)) for version in versions]}
    if current:
        context |= {"current": current, "kinds": OWNER_KINDS}
        edited = context["edited"] = current.term_revision != term.revision
        try:
            if edited:
                context["outdated"] = not propose(term, current.sessions, current.term_revision).is_repeat
            else:
                # The data is the same, but the release that published the version may have had looser rules.
                checked(term, current.sessions, current.term_revision)
        except NotPublishable as refused:
            context["reasons"] = refused.reasons
    return render(request, "publishing/versions.html", context)


@allow(Access.PLANNER)
def version_page(request: HttpRequest, code: str, number: int) -> HttpResponse:
    term = get_object_or_404(Term, code=code)
    version = get_object_or_404(term.versions, number=number)
    numbers = list(term.versions.values_list("number", flat=True))
    replaced = (
        term.versions.on(version.valid_from or date.min).filter(number__lt=number).values_list("number", flat=True)
    )
    since = next((other for other in numbers if str(other) == request.GET.get("since")), replaced.first() or number - 1)
    before = term.versions.filter(number=since).first()
    notices = version.notices.select_related("lecturer", "mail").order_by("lecturer__name", "lecturer__code")
    context = {
        "term": term,
        "version": version,
        "is_current": version == current_version(term, content=False),
        "state": state_of(version, list(term.versions.defer(*CONTENT))),
        "can_withdraw": can_withdraw(version),
        "others": [other for other in numbers if other != number],
        "before": before,
        "differences": differences(before, version) if before else [],
        "notices": [(notice, feed_path(term.publication, "lecturer", notice.lecturer_id)) for notice in notices],
    }
    return render(request, "publishing/version.html", context)


@allow(Access.PLANNER)
@require_POST
def withdraw_version(request: HttpRequest, code: str, number: int) -> HttpResponse:
    version = get_object_or_404(Version.objects.defer(*CONTENT), term__code=code, number=number)
    try:
        withdraw(version, user_of(request))
    except ValidationError as error:
        for text in error.messages:
            messages.error(request, text)
        return redirect(version)
    messages.success(request, _("Version %(number)s is withdrawn.") % {"number": number})
    return redirect("publishing:versions", code)


@allow(Access.ADMIN)
@require_POST
def set_public(request: HttpRequest, code: str) -> HttpResponse:
    publication = get_object_or_404(Publication, term__code=code)
    all_or_none = {"yes": list(OWNER_KINDS), "no": []}
    make_public(publication, all_or_none.get(request.POST.get("public", ""), request.POST.getlist("kind")))
    said = _("The timetable is public now.") if publication.public else _("The timetable is private now.")
    if publication.withheld:
        said = _("Public now: %(kinds)s.") % {"kinds": ", ".join(str(OWNER_KINDS[k]) for k in publication.public_kinds)}
    messages.success(request, said)
    return redirect("publishing:versions", code)


@allow(Access.ADMIN)
@require_POST
def renew_links(request: HttpRequest, code: str) -> HttpResponse:
    publication = get_object_or_404(Publication, term__code=code)
    publication.secret = new_secret()
    publication.save(update_fields=["secret"])
    messages.success(request, _("The private calendar links have been replaced. The old ones no longer work."))
    return redirect("publishing:versions", code)
