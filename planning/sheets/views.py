"""Importing into a term after a preview, making a term from files, and downloads."""

from base64 import b64decode, b64encode
from collections import Counter
from typing import Any

from django.contrib import messages
from django.core import signing
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from optimizer.errors import InputError
from optimizer.text import Text
from planning.sheets.exporting import FILE_TYPES, own_workbook
from planning.sheets.forms import ImportForm, NewTermForm
from planning.sheets.importing import File, Import, Refused, prepare_import
from planning.sheets.later_edits import authors_of
from planning.sheets.tables import XLSX_TYPE
from planning.sheets.template import template_workbook
from planning.terms.deleting import lost_elsewhere
from planning.terms.models import Change, Term
from planning.terms.revising import StaleEdit
from planning.terms.route_rights import rights_in
from planning.terms.storage.layout import KINDS
from planning.terms.views.base import TermPage
from timetable_site.accounts.access import Access, allow, checks_ownership, user_of, whole_term_only


@checks_ownership
class Home(TermPage):
    """The files wait in the preview's form, so that nothing is stored until the import is confirmed."""

    template_name = "sheets/home.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return self.page(form=ImportForm())

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        form = ImportForm() if "pending" in request.POST else ImportForm(request.POST, request.FILES)
        try:
            if "pending" in request.POST:
                return self._confirm(request.POST["pending"])
            if form.is_valid():
                return self._preview(form.cleaned_data["file"], form.cleaned_data["remove"])
        except InputError as error:
            return self.page(form=form, **_refusal(error))
        except signing.BadSignature:
            messages.error(request, _("The preview is no longer valid. Choose the files again."))
        return self.page(form=form)

    def _preview(self, files: list[File], remove: bool, *, stale: bool = False) -> HttpResponse:
        prepared = prepare_import(self.term, files, remove=remove, skip_unsupported=True, user=user_of(self.request))
        context = {
            "term": self.term,
            "import": prepared,
            "pending": _packed(self.request, files, remove, prepared.revision),
            "count": dict(Counter(change.action for change in prepared.changes)),
            "notes": [note.render(_) for note in prepared.notes],
            "taken": prepared.taken,
            "lost": _lost(prepared),
            "authors": authors_of(self.term, prepared.undone),
            "stale": stale,
        }
        return render(self.request, "sheets/preview.html", context)

    def _confirm(self, pending: str) -> HttpResponse:
        files, remove, revision = _unpacked(self.request, pending)
        try:
            if revision == self.term.revision:
                skip = "skip_unsupported" in self.request.POST
                user = user_of(self.request)
                return _applied(
                    self.request, prepare_import(self.term, files, remove=remove, skip_unsupported=skip, user=user)
                )
        except StaleEdit:
            self.term.refresh_from_db()
        return self._preview(files, remove, stale=True)


@allow(Access.PLANNER)
@whole_term_only
def new_term(request: HttpRequest) -> HttpResponse:
    is_upload = request.method == "POST" and "pending" not in request.POST
    form, context = NewTermForm(request.POST, request.FILES) if is_upload else NewTermForm(), {}
    try:
        if "pending" in request.POST:
            files, code = _unpacked(request, request.POST["pending"])
            skip = "skip_unsupported" in request.POST
            return _applied(request, prepare_import(Term(code=code), files, skip_unsupported=skip))
        if form.is_valid():
            return _new_term_preview(request, form.cleaned_data["file"], form.cleaned_data["code"])
    except InputError as error:
        context = _refusal(error)
    except ValidationError as error:
        if is_upload:
            form.add_error("code", error.messages)
        else:
            messages.error(request, " ".join(error.messages))
    except signing.BadSignature:
        messages.error(request, _("The preview is no longer valid. Choose the files again."))
    return render(request, "sheets/new_term.html", {"form": form, **context})


def _new_term_preview(request: HttpRequest, files: list[File], code: str) -> HttpResponse:
    term = Term(code=code or slugify(files[0].name.partition(".")[0], allow_unicode=True)[:50])
    prepared = prepare_import(term, files, skip_unsupported=True)
    term.full_clean()
    labels = {"courses": _("Courses"), "lecturers": _("Lecturers"), "rooms": _("Rooms"), "curricula": _("Curricula")}
    if prepared.data["rules"]:
        labels["rules"] = _("Rules")
    context = {
        "import": prepared,
        "pending": _packed(request, files, term.code),
        "counts": [(label, len(prepared.data[key])) for key, label in labels.items()],
        "notes": [note.render(_) for note in prepared.notes],
        "taken": prepared.taken,
    }
    return render(request, "sheets/new_term_preview.html", context)


@allow(Access.PLANNER)
@require_safe
def export(request: HttpRequest, code: str, suffix: str) -> HttpResponse:
    term = get_object_or_404(Term, code=code)
    rights = rights_in(request)
    try:
        if "mine" in request.GET and suffix == "xlsx" and rights.may_add("course"):
            return _download(own_workbook(term, rights), XLSX_TYPE, f"{term.code}-mine.xlsx")
        return export_response(term, suffix)
    except InputError as error:
        messages.error(request, " ".join(error.lines(_)))
        return redirect("sheets:home", code)


@allow(Access.PLANNER)
@require_safe
def template(request: HttpRequest) -> HttpResponse:
    return _download(template_workbook(), XLSX_TYPE, "fairweek-template.xlsx")


def export_response(term: Term, suffix: str) -> HttpResponse:
    file_type = FILE_TYPES[suffix]
    return _download(file_type.export(term), file_type.content_type, f"{term.code}.{suffix}")


def _download(content: bytes, content_type: str, name: str) -> HttpResponse:
    return HttpResponse(content, content_type, headers={"Content-Disposition": content_disposition_header(True, name)})


def _applied(request: HttpRequest, prepared: Import) -> HttpResponse:
    prepared.apply(user_of(request))
    messages.success(request, _("“%(file)s” was imported.") % {"file": prepared.source})
    return redirect(prepared.term)


def _packed(request: HttpRequest, files: list[File], *choices: Any) -> str:
    encoded = [(name, b64encode(content).decode()) for name, content in files]
    return signing.dumps([encoded, *choices], salt=request.path, compress=True)


def _unpacked(request: HttpRequest, pending: str) -> list[Any]:
    """Return the files, followed by the choices that were packed with them."""
    encoded, *choices = signing.loads(pending, salt=request.path)
    return [[File(name, b64decode(content)) for name, content in encoded], *choices]


def _refusal(error: InputError) -> dict[str, Any]:
    faults = [(f.place.render(_) if isinstance(f.place, Text) else f.place, f.cause.render(_)) for f in error.faults]
    if isinstance(error, Refused):
        return {"faults": faults, "taken": error.taken, "notes": [note.render(_) for note in error.notes]}
    return {"faults": faults}


def _lost(prepared: Import) -> list[tuple[str, int]]:
    """What other apps would lose with the entries to be removed."""
    lost = []
    for name, kind in KINDS.items():
        codes = [c.code for c in prepared.changes if c.kind == name and c.action == Change.Action.REMOVE]
        if codes:
            lost += lost_elsewhere(list(kind.model.objects.filter(term=prepared.term, code__in=codes)))
    return lost
