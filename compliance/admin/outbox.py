"""What was sent, and what could not be. Bodies are not shown, since some hold password links."""

from django.core.paginator import Paginator
from django.db.models import F
from django.http import HttpRequest, HttpResponse

from compliance.admin.site import page
from compliance.outbox import Mail
from compliance.spreadsheets import rows_of


def outbox(request: HttpRequest) -> HttpResponse:
    mail = Mail.objects.defer("body").order_by(F("sent_at").desc(nulls_first=True), "-pk")
    return page(
        request,
        "access/outbox.html",
        "E-mail",
        export=lambda: rows_of(
            mail,
            {
                "Written": "written_at",
                "To": "to",
                "Subject": "subject",
                "Sent": "sent_at",
                "Error": "error",
            },
        ),
        listing=Paginator(mail, 50).get_page(request.GET.get("page")),
    )
