"""Everyone's deadlines, and what missing each would cost."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse

from compliance.admin.site import page
from compliance.spreadsheets import rows_of
from settlement.admin.findings import participant_name
from settlement.assessment.models import Alert
from settlement.cases.deadlines import COLUMNS


def deadlines(request: HttpRequest) -> HttpResponse:
    dated = Alert.objects.exclude(due=None).annotate(participant_name=participant_name())
    listed = Paginator(dated.order_by("due", "text"), 50).get_page(request.GET.get("page"))
    return page(
        request,
        "deadlines.html",
        "Deadlines",
        export=lambda: rows_of(dated.order_by("due", "text"), COLUMNS),
        alerts=listed,
    )
