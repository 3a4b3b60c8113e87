"""Builds the demo the way a real market would: files arrive, runs follow, cases are taken."""

from collections.abc import Iterable
from datetime import date

from compliance.log.append import Stamp
from compliance.log.recording import record_fields
from compliance.market.calendar import DAY
from compliance.market.hours import at
from settlement.assessment import runs
from settlement.demo import bids, billing, buyers, demand, hearings, market, people, suppliers


def _record(day: date, source: str, events: Iterable[market.Fields]) -> None:
    record_fields(source, events, Stamp("market data feed", at(day, 1)))


def _assess(day: date) -> None:
    runs.run_to_end("the nightly schedule", day, lambda: at(day, 3))


def build(today: date) -> None:
    autumn, winter = date(2026, 10, 1), date(2027, 1, 16)
    people.create()
    _record(autumn, "registrations.csv", market.registrations())
    _record(autumn, "positions.csv", market.positions())
    _record(autumn, "spot-prices.csv", market.prices())
    _record(autumn, "outages.csv", bids.outages())
    _record(autumn, "suppliers.jsonl", suppliers.events())
    _record(autumn, "load-serving-entities.jsonl", buyers.events())
    _record(autumn, "bids-to-september.csv", bids.days(market.YEAR.first_day, autumn - DAY))
    _assess(autumn)
    hearings.october()
    billing.autumn()
    billing.winter()

    _record(winter, "bids-to-january.csv", bids.days(autumn, winter - DAY))
    _record(winter, "special-case-resources.jsonl", demand.events())
    _assess(winter)
    hearings.january()

    _record(today, "bids-to-february.csv", bids.days(winter, today - DAY))
    _record(today, "corrections.csv", bids.corrections())
    _assess(today)
    hearings.february()
