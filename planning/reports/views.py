"""The pages of the reports. With `download=csv` or `download=xlsx`, each answers with all its rows as a file."""

from collections.abc import Callable

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.formats import get_format
from django.utils.text import slugify

from planning.reports.forms import ReportForm
from planning.reports.room_use import room_report
from planning.reports.table import Report, shown
from planning.reports.teaching_hours import teaching_report
from planning.sheets.table_download import table_download
from planning.terms.data import read_settings, typed_records
from planning.terms.models import Term
from planning.terms.schema import RoomData
from timetable_site.accounts.access import Access, allow

ROWS_PER_PAGE = 50


@allow(Access.PLANNER)
def teaching(request: HttpRequest, code: str) -> HttpResponse:
    def build(term: Term, form: ReportForm) -> Report:
        return teaching_report(form.usage(), read_settings(term), term.lecturers.filter(*form.conditions()))

    return _answer(request, code, "teaching", build)


@allow(Access.PLANNER)
def rooms(request: HttpRequest, code: str) -> HttpResponse:
    def build(term: Term, form: ReportForm) -> Report:
        chosen = list(term.rooms.filter(*form.conditions()).values_list("pk", flat=True))
        return room_report(form.usage(), read_settings(term), typed_records(term, RoomData, chosen))

    return _answer(request, code, "rooms", build)


def _answer(request: HttpRequest, code: str, name: str, build: Callable[[Term, ReportForm], Report]) -> HttpResponse:
    term = get_object_or_404(Term, code=code)
    form, template = ReportForm(term, request.GET), f"reports/{name}.html"
    if not (form.timetables and form.is_valid()):
        return render(request, template, {"term": term, "form": form})
    report, order = build(term, form), request.GET.get("sort", "")
    keys = [column.key for column in report.columns]
    if order.removeprefix("-") not in (*keys, "name"):
        order = f"-{keys[0]}"
    key, descending = order.removeprefix("-"), order.startswith("-")
    rows = report.sorted_rows(key, descending=descending)
    if suffix := request.GET.get("download"):
        return table_download(report.as_page(rows, form.basis()), f"{term.code}-{slugify(report.title)}", suffix)
    page = Paginator(rows, ROWS_PER_PAGE).get_page(request.GET.get("page"))
    context = {
        "term": term,
        "form": form,
        "report": report,
        "page_obj": page,
        "lines": [
            (row, [shown(row.figures[column.key], column.unit) for column in report.page_columns]) for row in page
        ],
        "sorted_by": key,
        "descending": descending,
        "drawing": {
            "charts": report.charts,
            "separators": get_format("DECIMAL_SEPARATOR") + get_format("THOUSAND_SEPARATOR"),
        },
    }
    return render(request, template, context)
