"""What was sent, and what could not be. Bodies are not shown, since some hold password links."""

from django.core.paginator import Paginator
from django.db.models import F
from django.http import HttpRequest, HttpResponse

from compliance.admin.site import page
from compliance.outbox import Mail


def outbox(request: HttpRequest) -> HttpResponse:
    mail = Mail.objects.defer("body").order_by(F("sent_at").desc(nulls_first=True), "-pk")
    return page(
        request,
        "access/outbox.html",
        "E-mail",
        listing=Paginator(mail, 50).get_page(request.GET.get("page")),
    )
