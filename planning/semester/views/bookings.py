"""Importing bookings from a file, with a preview."""

from base64 import b64decode, b64encode
from typing import Any

from django.contrib import messages
from django.core import signing
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_safe

from optimizer.errors import InputError
from optimizer.text import say
from planning.semester.bookings.booking import FILE_BYTES, MOST_IN_FILE
from planning.semester.bookings.importing import import_bookings, plan_import, read_bookings
from planning.semester.bookings.sheet import template_page
from planning.semester.entries import Entries
from planning.semester.forms.bookings import UploadForm
from planning.semester.views.base import Refusal, attempt, digest
from planning.sheets.table_download import table_download
from planning.terms.models import Term
from timetable_site.accounts.access import Access, allow, checks_ownership, user_of

_SALT = "bookings"


@allow(Access.PLANNER)
@checks_ownership
def upload(request: HttpRequest, code: str) -> HttpResponse:
    """The file waits in the preview's form, so that nothing is stored until the import is confirmed."""
    term, user = get_object_or_404(Term, code=code), user_of(request)
    form = UploadForm(term, request.POST, request.FILES) if request.method == "POST" else UploadForm(term)
    context: dict[str, Any] = {"term": term, "form": form, "megabytes": FILE_BYTES // 10**6, "most": MOST_IN_FILE}
    if not form.is_valid():
        return render(request, "semester/import.html", context)
    entries = Entries(term)
    try:
        name, data = _file(request, form)
        contents = read_bookings(data, name, entries, form.cleaned_data["room"])
    except InputError as error:
        return render(request, "semester/import.html", context | {"refusal": Refusal(error.lines(_))})
    plan = plan_import(contents, entries, user)
    seen = digest([(own.values, own.warnings) for own in plan.events])
    if "import" in request.POST:
        if request.POST["import"] != seen:
            context["refusal"] = Refusal([_("The result would differ from the preview. Check it again.")])
        elif refusal := attempt(request, lambda _despite: import_bookings(term, plan, user)):
            context["refusal"] = refusal
        else:
            said = ngettext("%(count)s event is imported.", "%(count)s events are imported.", len(plan.changes))
            messages.success(request, said % {"count": len(plan.changes)})
            return redirect("semester:events", code)
    pending = signing.Signer(salt=_SALT).sign_object([name, b64encode(data).decode()], compress=True)
    context |= {"plan": plan, "notes": contents.notes, "name": name, "pending": pending, "seen": seen}
    return render(request, "semester/import.html", context)


@allow(Access.PLANNER)
@require_safe
def template(request: HttpRequest, code: str, suffix: str) -> HttpResponse:
    get_object_or_404(Term, code=code)
    return table_download(template_page(), _("Bookings"), suffix)


def _file(request: HttpRequest, form: UploadForm) -> tuple[str, bytes]:
    if file := form.cleaned_data["file"]:
        return file.name, file.read(FILE_BYTES + 1)
    try:
        name, packed = signing.Signer(salt=_SALT).unsign_object(request.POST.get("pending", ""))
    except signing.BadSignature:
        raise InputError.at("", say("Choose a file.")) from None
    return name, b64decode(packed)
