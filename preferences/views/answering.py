"""The lecturer's pages. A link, an account and a planner all reach the same form, each at one address."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from planning.terms.models import Lecturer
from preferences.answer_warnings import warnings_about
from preferences.forms.answers import AnswerForm
from preferences.link_tokens import seed_of
from preferences.mails import can_mail
from preferences.merging import foresee
from preferences.models import Invitation, Round
from preferences.questions import Questionnaire
from preferences.rounds import invitations_of
from preferences.submitting import save_draft, submit
from preferences.summary import summary_of
from preferences.views.shortcuts import get_round, page, wrong_link
from preferences.wishes import published_wishes
from preferences.wording import planner_rules_in_words
from timetable_site.accounts.access import Access, allow, user_of
from timetable_site.accounts.models import User
from timetable_site.throttle import Throttle

SUBMISSIONS = Throttle("preference submissions", limit=30, seconds=3600)
DRAFTS = Throttle("preference drafts", limit=1000, seconds=600)


@allow(Access.SIGNED_IN)
def mine(request: HttpRequest) -> HttpResponse:
    entries = Lecturer.objects.of_user(user_of(request)).exclude(term__round=None).order_by("-term_id")
    invitations = [invitations_of(entry.term.round).get(lecturer=entry) for entry in entries]
    return render(request, "preferences/mine.html", {"invitations": invitations})


@allow(Access.SIGNED_IN)
@never_cache
def own(request: HttpRequest, pk: int) -> HttpResponse:
    lecturer = get_object_or_404(Lecturer.objects.of_user(user_of(request)), pk=pk)
    if not (round := Round.objects.filter(term=lecturer.term_id).first()):
        raise Http404
    return _answer(request, invitations_of(round).get(lecturer=lecturer))


@allow(Access.PUBLIC)
@never_cache
def by_link(request: HttpRequest, token: str) -> HttpResponse:
    """Open the form through a personal link.

    That changes nothing and signs nobody in, so a mail scanner cannot use the link up.
    """
    invitation = Invitation.objects.select_related("lecturer", "round__term").filter(link_seed=seed_of(token)).first()
    if not (invitation and invitation.link):
        return wrong_link(request)
    if timezone.now() > invitation.link_expires_at:
        return page(request, "expired", invitation.round.term, 410, invitation=invitation)
    return _answer(request, invitation)


@allow(Access.PLANNER)
@never_cache
def on_behalf(request: HttpRequest, code: str, pk: int) -> HttpResponse:
    return _answer(request, get_object_or_404(invitations_of(get_round(code)), lecturer=pk), user_of(request))


def _answer(request: HttpRequest, invitation: Invitation, planner: User | None = None) -> HttpResponse:
    asked = Questionnaire(invitation)
    if request.method == "POST":
        form = AnswerForm(asked, request.POST)
        return (_autosave if "autosave" in request.POST else _submit)(request, form, planner)
    if planner or (invitation.is_open and (not invitation.submitted_at or "change" in request.GET)):
        return _form_page(request, AnswerForm(asked), planner)
    return _summary_page(request, asked)


def _autosave(request: HttpRequest, form: AnswerForm, planner: User | None) -> HttpResponse:
    asked = form.asked
    DRAFTS.hit(asked.invitation.pk)
    valid, values = form.is_valid(), form.values()
    saved = not form.is_outdated and save_draft(asked, values)
    if not saved:
        status = _("Not saved: answers were submitted in another window. Reload this page.")
    elif not (planner or asked.invitation.is_open):
        status = _("The deadline has passed. Your draft is kept.")
    else:
        status = _("Draft saved") if valid else _("Draft saved, but one answer needs correcting")
    warnings = render_to_string("preferences/answer_warnings.html", {"warnings": warnings_about(asked, values)})
    return JsonResponse({"status": status, "warnings": warnings})


def _submit(request: HttpRequest, form: AnswerForm, planner: User | None) -> HttpResponse:
    asked, invitation = form.asked, form.asked.invitation
    valid = form.is_valid()
    if not (planner or invitation.is_open):
        save_draft(asked, form.values())
        return _summary_page(request, asked, late=True)
    if not valid:
        return _form_page(request, form, planner)
    SUBMISSIONS.hit(invitation.pk)
    submit(asked, form.values(), planner)
    if planner:
        messages.success(request, _("The answers of %(name)s are submitted.") % {"name": asked.lecturer})
        return redirect("preferences:lecturer", asked.term.code, asked.lecturer.pk)
    messages.success(request, _("Thank you. Your answers are submitted."))
    return redirect(request.path)


def _form_page(request: HttpRequest, form: AnswerForm, planner: User | None) -> HttpResponse:
    asked = form.asked
    warnings = warnings_about(asked, form.values() if form.is_bound else asked.drafted)
    context = {"form": form, "invitation": asked.invitation, "planner": planner, "warnings": warnings}
    return page(request, "form", asked.term, 200, rules=planner_rules_in_words(asked), **context)


def _summary_page(request: HttpRequest, asked: Questionnaire, *, late: bool = False) -> HttpResponse:
    version, values = asked.term.versions.first(), asked.standing
    foresee(asked)
    return page(
        request,
        "answers",
        asked.term,
        403 if late else 200,
        late=late,
        invitation=asked.invitation,
        mailed=can_mail(asked.invitation),
        lines=summary_of(asked, values),
        warnings=warnings_about(asked, values),
        version=version,
        wishes=published_wishes(asked, version) if version else [],
    )
