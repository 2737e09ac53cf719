"""The lecturer's form and answers. A link, an account and a planner all reach the same form."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from preferences.answer_warnings import warnings_about
from preferences.forms.answers import AnswerForm
from preferences.mails import can_mail
from preferences.merging import foresee
from preferences.models import Invitation
from preferences.questions import Questionnaire
from preferences.submitting import save_draft, submit
from preferences.summary import summary_of
from preferences.views.shortcuts import get_own_invitation, page
from preferences.wording import planner_rules_in_words
from timetable_site.accounts.access import Access, allow, checks_ownership, user_of
from timetable_site.accounts.models import User
from timetable_site.throttle import Throttle

SUBMISSIONS = Throttle("preference submissions", limit=30, seconds=3600)
DRAFTS = Throttle("preference drafts", limit=1000, seconds=600)


@allow(Access.PLANNER)
@checks_ownership
@never_cache
def on_behalf(request: HttpRequest, code: str, pk: int) -> HttpResponse:
    return answer(request, get_own_invitation(request, code, pk), user_of(request))


def answer(request: HttpRequest, invitation: Invitation, planner: User | None = None) -> HttpResponse:
    if not invitation.round:
        raise Http404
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
    return redirect(request.path + ("?answers" if asked.term.versions.exists() else ""))


def _form_page(request: HttpRequest, form: AnswerForm, planner: User | None) -> HttpResponse:
    asked = form.asked
    warnings = warnings_about(asked, form.values() if form.is_bound else asked.drafted)
    context = {"form": form, "invitation": asked.invitation, "planner": planner, "warnings": warnings}
    return page(request, "form", asked.term, 200, rules=planner_rules_in_words(asked), **context)


def _summary_page(request: HttpRequest, asked: Questionnaire, *, late: bool = False) -> HttpResponse:
    values = asked.standing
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
    )
