"""When the nightly run is due. Beat only ticks; market time is worked out here."""

from datetime import date, datetime, timedelta

from compliance.log.append import Stamp
from compliance.market.calendar import DAY
from compliance.market.hours import MARKET_TIME, day_of
from settlement.assessment import runs
from settlement.assessment.models import Run

# 03:00 happens exactly once on every day, those of the clock changes included.
HOUR = 3
RETRY_AFTER = timedelta(minutes=15)


def night_due(now: datetime) -> date:
    local = now.astimezone(MARKET_TIME)
    return local.date() if local.hour >= HOUR else local.date() - DAY


def start_if_due(now: datetime) -> Run | None:
    """One run catches up any number of missed nights, since it covers every day before its own."""
    night = night_due(now)
    last = Run.objects.filter(night=night).order_by("pk").last()
    if last and (last.state != Run.State.FAILED or now - last.started_at < RETRY_AFTER):
        return None
    return runs.start(Stamp("the nightly schedule", now), day_of(now), night=night)
