"""Copying a term, and giving a term last year's timetable."""

from typing import Any

from django.contrib import messages
from django.core import signing
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from optimizer.errors import InputError
from planning.continuity.copying import copy_term
from planning.continuity.forms import CopyForm, SheetForm, TermsForm
from planning.continuity.previous_periods import Held, Previous, with_previous
from planning.terms.data import term_data, typed_term
from planning.terms.field_errors import refusal
from planning.terms.importing import preview_data
from planning.terms.models import Term
from planning.terms.route_rights import rights_in
from planning.terms.saving import save_entries
from timetable_site.accounts.access import Access, allow, checks_ownership, user_of, whole_term_only


@allow(Access.PLANNER)
@whole_term_only
def copy(request: HttpRequest, code: str) -> HttpResponse:
    source = get_object_or_404(Term, code=code)
    form = CopyForm(source, request.POST if request.method == "POST" else None)
    if form.is_valid():
        values = form.values()
        new_code, timetable = values.pop("code"), form.timetables.get(values.pop("timetable"))
        keep = values.pop("keep")
        try:
            term = copy_term(source, new_code, values, user_of(request), timetable, keep)
        except ValidationError as error:
            form.refuse(error)
        except InputError as error:
            form.refuse(refusal(error, term_data(source), "term", values))
        else:
            said = _("Copied. Courses that have last year’s periods: %(known)s of %(all)s.")
            coverage = _coverage(term)
            kept = _("Set to keep them: %(count)s.") % {"count": coverage["known"] - coverage["free"]}
            messages.success(request, f"{said % coverage} {kept}")
            return redirect(term)
    return render(request, "continuity/copy.html", {"term": source, "form": form})


@allow(Access.PLANNER)
@checks_ownership
def previous(request: HttpRequest, code: str) -> HttpResponse:
    term = get_object_or_404(Term, code=code)
    action = request.POST.get("action")
    if action == "apply":
        return _apply(request, term)
    sheet = SheetForm(term, request.POST, request.FILES) if action == "sheet" else SheetForm(term)
    terms = TermsForm(term, request.POST if action == "terms" else None)
    if sheet.is_valid():
        skipped = [fault.render(_) for fault in sheet.reading.skipped]
        notes, name = [note.render(_) for note in sheet.reading.notes], sheet.cleaned_data["file"].name
        return _preview(request, term, sheet.reading.previous, name, skipped=skipped, notes=notes)
    if terms.is_valid():
        return _preview(request, term, terms.previous(), ", ".join(map(str, terms.chosen())))
    context = {"term": term, "sheet": sheet, "terms": terms, "coverage": _coverage(term)}
    return render(request, "continuity/previous.html", context)


def _preview(request: HttpRequest, term: Term, periods: Previous, source: str, **context: Any) -> HttpResponse:
    """Show what would change.

    The periods travel in the preview's form, so nothing is stored until the planner agrees.
    """
    now = typed_term(term)
    changes = preview_data(term, now.as_data(courses=with_previous(now, periods)))
    rights = rights_in(request)
    context["of_others"] = sum(not rights.may_edit("course", change.code) for change in changes)
    changes = [change for change in changes if rights.may_edit("course", change.code)]
    changed = {change.code: periods[change.code] for change in changes}
    pending = signing.dumps([changed, source], salt=request.path, compress=True)
    return render(request, "continuity/preview.html", context | {"term": term, "changes": changes, "pending": pending})


def _apply(request: HttpRequest, term: Term) -> HttpResponse:
    try:
        periods, source = signing.loads(request.POST.get("pending", ""), salt=request.path)
        values = {("course", code): dict(zip(Held._fields, own, strict=True)) for code, own in periods.items()}
        save_entries(term, values, user_of(request), source=source)
    except (signing.BadSignature, ValidationError):
        messages.error(request, _("Nothing was saved, because the preview no longer fits the term. Please try again."))
    else:
        messages.success(request, _("Saved."))
    return redirect(request.path)


def _coverage(term: Term) -> dict[str, int]:
    known = term.courses.filter(periods__role="previous").distinct()
    return {"known": known.count(), "all": term.courses.count(), "free": known.filter(continuity=False).count()}
