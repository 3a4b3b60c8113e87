from django.http import Http404, HttpResponse
from django.utils.http import content_disposition_header

from compliance.spreadsheets import XLSX, Rows, as_csv, as_xlsx


def download(content: bytes | str, name: str, content_type: str) -> HttpResponse:
    """Always a download and never a page, whatever the file holds."""
    disposition = content_disposition_header(True, name) or "attachment"
    return HttpResponse(
        content,
        content_type,
        headers={"Content-Disposition": disposition, "Cache-Control": "no-store"},
    )


def table_download(rows: Rows, name: str, style: str) -> HttpResponse:
    if style == "xlsx":
        return download(as_xlsx({name[:31]: rows}), f"{name}.xlsx", XLSX)
    if style == "csv":
        # Excel takes a CSV for UTF-8 only if it starts with this mark.
        return download("\ufeff" + as_csv(rows), f"{name}.csv", "text/csv; charset=utf-8")
    raise Http404
