"""Which month or Capability Period a page is asked for."""

from django.http import HttpRequest

from compliance import clock
from compliance.events import kinds
from compliance.market.calendar import DAY, Month, Period
from settlement.assessment.models import Run


def _last_assessed() -> Month:
    run = Run.current()
    return Month.of((run.today if run else clock.today()) - DAY)


def chosen_period(request: HttpRequest) -> Period:
    try:
        return Period(kinds.Named(Period).read(request.GET.get("period")))
    except kinds.Unreadable:
        return _last_assessed().period


def chosen_month(request: HttpRequest) -> Month:
    try:
        return Month(kinds.Named(Month).read(request.GET.get("month")))
    except kinds.Unreadable:
        return _last_assessed()


def period_links(period: Period) -> dict[str, Period]:
    return {"period": period, "earlier": period.shifted(-1), "later": period.shifted(1)}


def month_links(month: Month) -> dict[str, Month]:
    return {"month": month, "earlier": month.shifted(-1), "later": month.shifted(1)}
