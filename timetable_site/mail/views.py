"""The outbox page."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext, ngettext
from django.views.decorators.http import require_POST

from timetable_site.accounts.access import Access, allow
from timetable_site.mail import outbox
from timetable_site.mail.models import Mail


@allow(Access.PLANNER)
def show(request: HttpRequest) -> HttpResponse:
    state = request.GET.get("state", "")
    mails = Mail.objects.filter(state=state) if state in Mail.State.values else Mail.objects.all()
    context = {
        "page_obj": Paginator(mails.defer("body"), 50).get_page(request.GET.get("page")),
        "state": state,
        "states": Mail.State.choices,
        "has_mail_server": outbox.has_mail_server(),
        "pause": outbox.current_pause(),
        "has_failures": Mail.objects.filter(state=Mail.State.FAILED).exists(),
    }
    return render(request, "mail/outbox.html", context)


@allow(Access.PLANNER)
@require_POST
def retry(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    count = outbox.retry(Mail.objects.all() if pk is None else Mail.objects.filter(pk=pk))
    text = ngettext("%(count)d message will be sent again.", "%(count)d messages will be sent again.", count)
    messages.info(request, text % {"count": count})
    return redirect("mail:outbox")


@allow(Access.PLANNER)
@require_POST
def resume(request: HttpRequest) -> HttpResponse:
    outbox.resume()
    messages.info(request, gettext("The mail server will be tried again in a moment."))
    return redirect("mail:outbox")
