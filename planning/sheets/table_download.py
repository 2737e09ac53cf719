"""One table as a file to download."""

from django.http import Http404, HttpResponse
from django.utils.http import content_disposition_header

from planning.sheets.tables import CSV_TYPE, XLSX_TYPE, Page, write_csv, write_workbook


def table_download(page: Page, name: str, suffix: str) -> HttpResponse:
    if suffix not in ("csv", "xlsx"):
        raise Http404
    content, content_type = (write_csv(page), CSV_TYPE) if suffix == "csv" else (write_workbook([page]), XLSX_TYPE)
    disposition = content_disposition_header(True, f"{name}.{suffix}")
    return HttpResponse(content, content_type=content_type, headers={"Content-Disposition": disposition})
