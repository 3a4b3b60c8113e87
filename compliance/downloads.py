from django.http import HttpResponse
from django.utils.http import content_disposition_header


def download(content: bytes | str, name: str, content_type: str) -> HttpResponse:
    """Always a download and never a page, whatever the file holds."""
    disposition = content_disposition_header(True, name) or "attachment"
    return HttpResponse(
        content,
        content_type,
        headers={"Content-Disposition": disposition, "Cache-Control": "no-store"},
    )
