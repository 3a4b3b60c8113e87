"""The only place that reads the clock. Views, tasks and commands call it and pass the time on."""

from datetime import UTC, date, datetime

from django.conf import settings
from django.http import HttpRequest

from compliance.market.hours import MARKET_TIME, day_of


def now() -> datetime:
    moment = datetime.now(UTC)
    if settings.FIXED_TODAY:
        local = moment.astimezone(MARKET_TIME).timetz()
        return datetime.combine(settings.FIXED_TODAY, local).astimezone(UTC)
    return moment


def today() -> date:
    return day_of(now())


def for_templates(request: HttpRequest) -> dict[str, date | None]:
    return {"today": today(), "fixed_today": settings.FIXED_TODAY}
