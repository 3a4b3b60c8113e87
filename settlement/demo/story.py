"""Builds the demo the way a real market would: files arrive, runs follow, corrections come."""

import secrets
from collections.abc import Iterable
from datetime import date

from django.contrib.auth.models import User

from compliance.log.append import Stamp
from compliance.log.recording import record_fields
from compliance.market.calendar import DAY
from compliance.market.hours import at
from settlement.assessment import runs
from settlement.demo import bids, demand, market, suppliers


def _record(day: date, source: str, events: Iterable[market.Fields]) -> None:
    record_fields(source, events, Stamp("market data feed", at(day, 1)))


def _assess(day: date) -> None:
    runs.run_to_end("the nightly schedule", day, lambda: at(day, 3))


def build(today: date) -> None:
    earlier = date(2027, 1, 16)
    _record(earlier, "registrations.csv", market.registrations())
    _record(earlier, "positions.csv", market.positions())
    _record(earlier, "spot-prices.csv", market.prices())
    _record(earlier, "outages.csv", bids.outages())
    _record(earlier, "bids-to-january.csv", bids.days(market.YEAR.first_day, earlier - DAY))
    _record(earlier, "suppliers.jsonl", suppliers.events())
    _record(earlier, "special-case-resources.jsonl", demand.events())
    _assess(earlier)
    _record(today, "bids-to-february.csv", bids.days(earlier, today - DAY))
    _record(today, "corrections.csv", bids.corrections())
    _assess(today)


def create_users() -> dict[str, str]:
    password = secrets.token_urlsafe(9)
    User.objects.create_superuser("officer", password=password)
    return {"officer": password}
