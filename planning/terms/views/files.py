"""Uploading and downloading instance files."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core import signing
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from optimizer import limits
from optimizer.errors import InputError
from optimizer.formats import dump_problem, parse_problem, problem_data, read_problem
from planning.terms.data import problem_of
from planning.terms.forms.term import term_code_field
from planning.terms.importing import apply_problem, preview_problem
from planning.terms.models import Term
from planning.terms.revising import StaleEdit
from planning.terms.views.base import TermPage
from timetable_site.accounts.access import Access, allow, user_of


class FileForm(forms.Form):
    file = forms.FileField(
        label=_("File"),
        help_text=_("An instance file (.json), or a file of the timetabling competition (.ctt, .ectt)."),
    )

    def clean_file(self) -> Any:
        file = self.cleaned_data["file"]
        try:
            self.problem, notes = read_problem(file.read(limits.FILE_BYTES + 1), file.name)
        except InputError as error:
            raise ValidationError(list(error.lines(gettext))) from None
        self.notes = [note.render(gettext) for note in notes]
        return file


class NewFileForm(FileForm):
    code = term_code_field(required=False, help_text=_("Such as “2026-winter”. Left empty, it is the file’s name."))


@allow(Access.PLANNER)
def upload_term(request: HttpRequest) -> HttpResponse:
    form = NewFileForm(request.POST, request.FILES) if request.method == "POST" else NewFileForm()
    if form.is_valid():
        name = form.cleaned_data["file"].name
        term = Term(code=form.cleaned_data["code"] or slugify(name.partition(".")[0], allow_unicode=True)[:50])
        try:
            apply_problem(term, form.problem, user_of(request), source=name)
        except ValidationError as error:
            form.add_error(None, error)
        else:
            messages.success(request, gettext("“%(file)s” was imported.") % {"file": name})
            for note in form.notes:
                messages.info(request, note)
            return redirect(term)
    return render(request, "terms/upload_term.html", {"form": form})


class Upload(TermPage):
    """Replaces a term's data, after a preview. The file waits in the preview's form, so nothing is stored till then."""

    template_name = "terms/upload.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return self.page(form=FileForm())

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if "pending" in request.POST:
            return self._apply(request.POST["pending"])
        form = FileForm(request.POST, request.FILES)
        if not form.is_valid():
            return self.page(form=form)
        return self._preview(problem_data(form.problem), form.cleaned_data["file"].name, notes=form.notes)

    def _preview(self, data: Any, name: str, **context: Any) -> HttpResponse:
        pending = signing.dumps([data, name, self.term.revision], salt=self.request.path, compress=True)
        return self.page(pending=pending, changes=preview_problem(self.term, parse_problem(data)), **context)

    def _apply(self, pending: str) -> HttpResponse:
        try:
            data, name, revision = signing.loads(pending, salt=self.request.path)
            apply_problem(self.term, parse_problem(data), user_of(self.request), source=name, revision=revision)
        except signing.BadSignature:
            messages.error(self.request, gettext("The preview is no longer valid. Choose the file again."))
            return redirect(self.request.path)
        except StaleEdit:
            return self._preview(data, name, notes=[gettext("The term has changed since, so this preview is new.")])
        messages.success(self.request, gettext("“%(file)s” was imported.") % {"file": name})
        return redirect(self.term)


@allow(Access.PLANNER)
def download(request: HttpRequest, code: str) -> HttpResponse:
    term = get_object_or_404(Term, code=code)
    headers = {"Content-Disposition": content_disposition_header(True, f"{term.code}.json")}
    return HttpResponse(dump_problem(problem_of(term)), content_type="application/json", headers=headers)
