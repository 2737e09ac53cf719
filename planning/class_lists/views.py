"""Uploading a class list, its preview, the account of what was made of it, and exports in its columns."""

import zlib
from base64 import b64decode, b64encode
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import PurePath
from typing import Any, NamedTuple

from django.conf import settings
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
from optimizer.weeks import ranges_of
from planning.class_lists.courses import unused_code
from planning.class_lists.exporting import FILE_TYPES, as_class_list
from planning.class_lists.fields import Columns
from planning.class_lists.forms import ChoicesForm, UploadForm
from planning.class_lists.guessing import guess_columns
from planning.class_lists.importing import Reading, by_text, each_once, remember_columns, remembered_columns, row_text
from planning.class_lists.meetings import Report
from planning.class_lists.models import ClassList
from planning.class_lists.table import ListTable, read_table
from planning.editing.state import state_of
from planning.publishing.sources import get_source
from planning.runs.session_wording import weeks_text
from planning.sheets.tables import limits
from planning.sheets.tables.grammar import clock_text
from planning.terms.models import Term
from planning.terms.schema import TermData
from timetable_site.accounts.access import Access, allow, user_of, whole_term_only

MEETINGS_SHOWN = 12
ROWS_SHOWN = 20
CLASHES_SHOWN = 10
_SALT = "class list"


class ListedRows(NamedTuple):
    """The rows of which one thing is said. Only the first are shown, and the others by their numbers."""

    text: str
    size: int
    shown: list[tuple[int, str]]
    others: str


@allow(Access.PLANNER)
@whole_term_only
def new_term(request: HttpRequest) -> HttpResponse:
    """The file waits in the preview's form, so that nothing is stored until the import is confirmed."""
    is_upload = request.method == "POST" and "pending" not in request.POST
    form, faults = UploadForm(request.POST, request.FILES) if is_upload else UploadForm(), []
    try:
        if "pending" in request.POST:
            name, packed = signing.Signer(salt=_SALT).unsign_object(request.POST["pending"])
            table = read_table(zlib.decompress(b64decode(packed)), name)
            return _preview(request, table, ChoicesForm(table, request.POST), request.POST["pending"])
        if form.is_valid():
            upload = form.cleaned_data["file"]
            return _first_preview(request, upload.name, upload.read(limits.FILE_BYTES + 1))
    except InputError as error:
        faults = error.lines(_)
    except signing.BadSignature:
        messages.error(request, _("The preview is no longer valid. Choose the file again."))
    return render(request, "class_lists/upload.html", {"form": form, "faults": faults})


def _first_preview(request: HttpRequest, name: str, content: bytes) -> HttpResponse:
    table = read_table(content, name)
    remembered = remembered_columns(table)
    stem = slugify(PurePath(name).stem, allow_unicode=True)[:40] or "term"
    code = unused_code(stem, set(Term.objects.values_list("code", flat=True)), start=2)
    form = ChoicesForm(table, ChoicesForm.data_for(remembered or guess_columns(table), code))
    pending = signing.Signer(salt=_SALT).sign_object([name, b64encode(zlib.compress(content)).decode()], compress=True)
    return _preview(request, table, form, pending, is_remembered=bool(remembered))


def _preview(
    request: HttpRequest, table: ListTable, form: ChoicesForm, pending: str, *, is_remembered: bool = False
) -> HttpResponse:
    choices = form.choices()
    report = Report(choices.answers)
    context: dict[str, Any] = {"table": table, "form": form, "pending": pending, "is_remembered": is_remembered}
    try:
        reading = Reading(table, choices, report)
        context |= _understood(reading)
        if "import" in request.POST and form.is_valid():
            time_zone = Term.objects.values_list("time_zone", flat=True).first() or settings.TIME_ZONE
            values = {"name": form.cleaned_data["name"], "time_zone": time_zone}
            class_list = reading.store(form.cleaned_data["code"], user_of(request), **values)
            remember_columns(table, choices.columns)
            return redirect(class_list)
    except InputError as error:
        context["faults"] = error.lines(_)
    except ValidationError as error:
        form.add_error("code", error.messages)
    context["questions"] = [
        (question, question.text.render(_), [(value, label.render(_)) for value, label in question.options.items()])
        for question in report.questions
    ]
    context["has_dates"] = bool(choices.columns.keys() & {"date", "first_date"})
    return render(request, "class_lists/preview.html", context)


def _understood(reading: Reading) -> dict[str, Any]:
    table, report = reading.table, reading.report
    term = TermData.model_validate(reading.data)
    meetings = sorted(reading.meetings, key=lambda meeting: (meeting.rows[0], meeting.when))[:MEETINGS_SHOWN]
    return {
        "reading": reading,
        "problem": term,
        "meetings": [
            {
                "meeting": meeting,
                "rows": ranges_of(sorted({table.numbers[row] for row in meeting.rows})),
                "when": f"{reading.new.days[meeting.weekday]} {clock_text(meeting.start)}–{clock_text(meeting.end)}",
                "weeks": weeks_text(meeting.weeks),
            }
            for meeting in meetings
        ],
        "starts_on": term.starts_on,
        "ends_on": term.ends_on,
        "holidays": [(holiday.starts_on, holiday.ends_on) for holiday in term.holidays],
        "not_chosen": len(table.rows) - len(reading.rows),
        "guesses": [text.render(_) for text in report.guesses],
        "unused": list(_listed(by_text(report.unused), reading.texts_of, table.numbers, reading.choices.columns)),
        "remarks": list(_listed(by_text(report.remarks), reading.texts_of, table.numbers, reading.choices.columns)),
        "clashes": reading.clashes,
        "clashes_shown": reading.clashes[:CLASHES_SHOWN],
    }


def _listed(
    texts: Iterable[tuple[Text, Sequence[int]]],
    texts_of: Callable[[int], list[str]],
    numbers: Sequence[int],
    columns: Columns,
) -> Iterator[ListedRows]:
    for text, own in texts:
        shown = [(numbers[row], row_text(texts_of(row), columns)) for row in own[:ROWS_SHOWN]]
        others = ranges_of(sorted({numbers[row] for row in own[ROWS_SHOWN:]}))
        yield ListedRows(text.render(_), len(own), shown, others)


@allow(Access.PLANNER)
@require_safe
def report(request: HttpRequest, code: str) -> HttpResponse:
    class_list = get_object_or_404(ClassList.objects.select_related("term", "draft"), term__code=code)
    term, draft = class_list.term, class_list.draft

    def listed(stored: list[Any]) -> list[ListedRows]:
        texts = ((Text.model_validate(text), rows) for text, rows in stored)
        return list(_listed(texts, class_list.rows.__getitem__, class_list.numbers, class_list.columns))

    clashes = each_once(draft.state.violations) if draft else []
    context = {
        "term": term,
        "class_list": class_list,
        "draft": draft,
        "problem": draft and draft.state.problem,
        "clashes": clashes,
        "clashes_shown": clashes[:CLASHES_SHOWN],
        "guesses": [Text.model_validate(text).render(_) for text in class_list.guesses],
        "unused": listed(class_list.unused),
        "remarks": listed(class_list.remarks),
        "version": term.versions.standing().first(),
        "newest_draft": term.drafts.first(),
    }
    return render(request, "class_lists/report.html", context)


@allow(Access.PLANNER)
@require_safe
def export(request: HttpRequest, code: str, kind: str, number: str, suffix: str) -> HttpResponse:
    class_list = get_object_or_404(ClassList.objects.select_related("term"), term__code=code)
    source = get_source(class_list.term, kind, int(number))
    try:
        content = as_class_list(class_list, state_of(class_list.term, source.sessions, source.revision), suffix)
    except InputError as error:
        messages.error(request, " ".join(error.lines(_)))
        return redirect(class_list)
    disposition = content_disposition_header(True, f"{code}-{kind}-{number}.{suffix}")
    return HttpResponse(content, FILE_TYPES[suffix], headers={"Content-Disposition": disposition})
