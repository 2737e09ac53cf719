"""The planner's pages for running a round."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.cache import never_cache

from planning.sheets.table_download import table_download
from planning.terms.models import Term
from planning.terms.route_rights import rights_in
from preferences import rounds
from preferences.answer_warnings import warnings_about
from preferences.forms.rounds import ReopenForm, RoundForm, end_of_day_in
from preferences.link_sheet import link_sheet
from preferences.mails import can_mail
from preferences.models import Invitation, Round
from preferences.personal_links import invitation_of, invitations_in, renew_link, revoke_link
from preferences.questions import Questionnaire
from preferences.summary import summary_of
from preferences.views.shortcuts import get_round, page
from timetable_site.accounts.access import Access, allow, checks_ownership, user_of, whole_term_only
from timetable_site.mail.models import Mail
from timetable_site.mail.outbox import has_mail_server, retry
from timetable_site.searching import searching

FILTERS = {
    "submitted": ~Q(submitted_at=None),
    "missing": Q(submitted_at=None),
    "comments": ~Q(comment=""),
    "unreached": Q(submitted_at=None) & (Q(invited_at=None) | Q(link_seed=None) | Q(mail__state=Mail.State.FAILED)),
}


@allow(Access.PLANNER)
def status(request: HttpRequest, code: str) -> HttpResponse:
    term = get_object_or_404(Term, code=code)
    if not (round := Round.objects.filter(term=term).first()):
        return _open(request, term)
    if request.method == "POST":
        _act_on_round(request, round)
        return redirect(request.get_full_path())
    everybody, search = rounds.expected(round), request.GET.get("q", "").strip()
    listed = everybody.filter(FILTERS.get(request.GET.get("show", ""), Q())).filter(
        *searching(search, ("lecturer__name", "lecturer__code", "email"))
    )
    return page(
        request,
        "round",
        term,
        round=round,
        page_obj=Paginator(listed.select_related("mail"), 100).get_page(request.GET.get("page")),
        total=everybody.count(),
        counts={name: everybody.filter(condition).count() for name, condition in FILTERS.items()},
        failed=everybody.filter(mail__state=Mail.State.FAILED).count(),
        to_invite=rounds.to_invite(round).count(),
        to_remind=rounds.to_remind(round).count(),
        has_mail=has_mail_server(),
    )


@allow(Access.PLANNER)
@never_cache
def links(request: HttpRequest, code: str, suffix: str) -> HttpResponse:
    term, rights = get_object_or_404(Term, code=code), rights_in(request)
    rights.check_in_term()
    own = term.lecturers.filter(rights.mine("lecturer")).exclude(teaching=None)
    return table_download(link_sheet(term, invitations_in(term).filter(lecturer__in=own)), f"{code}-links", suffix)


def _open(request: HttpRequest, term: Term) -> HttpResponse:
    limited = term.lecturers.exclude(max_per_day=None).exists() or term.curricula.exclude(max_per_day=None).exists()
    with timezone.override(term.time_zone):
        initial = {"deadline": end_of_day_in(14), "asks_daily_limit": limited}
        form = RoundForm(request.POST if request.method == "POST" else None, initial=initial)
        if form.is_valid():
            rounds.open_round(term, user_of(request), **form.cleaned_data)
            messages.success(request, _("The round is open."))
            return redirect("preferences:round", term.code)
    teaching = term.lecturers.exclude(teaching=None)
    counts = {"teaching": teaching.count(), "without_address": teaching.filter(email="").count()}
    return page(request, "open", term, form=form, has_mail=has_mail_server(), counts=counts)


def _act_on_round(request: HttpRequest, round: Round) -> None:
    match request.POST.get("action"):
        case "invite":
            _report_mails(request, rounds.invite(round))
        case "remind":
            _report_mails(request, rounds.remind(round))
        case "retry":
            _report_mails(request, retry(Mail.objects.filter(pk__in=round.invitations.values("mail"))))
        case "close":
            rounds.close_round(round)
            messages.success(request, _("The round is closed."))


def _report_mails(request: HttpRequest, count: int) -> None:
    text = ngettext("%(count)s mail is on its way.", "%(count)s mails are on their way.", count)
    messages.success(request, text % {"count": count} if count else _("There was no mail to send."))


@allow(Access.PLANNER)
@whole_term_only
def settings(request: HttpRequest, code: str) -> HttpResponse:
    round = get_round(code)
    with timezone.override(round.term.time_zone):
        initial = {} if round.is_open else {"deadline": end_of_day_in(7)}
        form = RoundForm(request.POST if request.method == "POST" else None, instance=round, initial=initial)
        if form.is_valid():
            form.save()
            messages.success(request, _("Saved. Lecturers keep their links, and no mail was sent."))
            return redirect("preferences:round", code)
    return page(request, "settings", round.term, form=form, round=round)


@allow(Access.PLANNER)
@checks_ownership
@never_cache
def lecturer(request: HttpRequest, code: str, pk: int) -> HttpResponse:
    term = get_object_or_404(Term, code=code)
    is_published = term.versions.exists()
    if not (is_published or Round.objects.filter(term=term).exists()):
        return redirect("preferences:round", term.code)
    entry, action = get_object_or_404(term.lecturers, pk=pk), request.POST.get("action")
    if request.method != "GET":
        rights_in(request).check_entry(entry)
    invitation = invitation_of(entry)
    with timezone.override(term.time_zone):
        form = ReopenForm(request.POST if action == "reopen" else None, initial={"until": end_of_day_in(7)})
        if action and (not form.is_bound or form.is_valid()):
            _act_on_invitation(request, invitation, form)
            return redirect(request.path)
    context = {"invitation": invitation, "can_send": can_mail(invitation) and (invitation.is_open or is_published)}
    if invitation.round:
        asked = Questionnaire(invitation)
        context |= {"lines": summary_of(asked, asked.standing), "warnings": warnings_about(asked, asked.standing)}
    return page(request, "lecturer", term, 200, form=form, **context)


def _act_on_invitation(request: HttpRequest, invitation: Invitation, form: ReopenForm) -> None:
    match request.POST["action"]:
        case "send":
            _report_mails(request, rounds.send_link(invitation))
        case "revoke":
            revoke_link(invitation)
            messages.success(request, _("The link no longer works."))
        case "renew":
            renew_link(invitation)
            messages.success(request, _("There is a new link. It has not been sent yet."))
        case "reopen":
            told = rounds.reopen(invitation, form.cleaned_data["until"])
            messages.success(request, _("Reopened. A mail says so.") if told else _("Reopened."))
