"""Capacity sold by a resource that nobody holds in that month cannot be judged, and must show."""

from collections.abc import Iterator

from compliance.events.capacity import Sale, ShortfallPurchase
from compliance.market import words
from compliance.market.calendar import Month
from settlement.tariff.facts import Facts, Missing
from settlement.tariff.findings import Finding, Nature, Rule
from settlement.tariff.working import Working

UNREGISTERED = Rule("unregistered_resource", "Capacity sold with no holder", "5.12.1", Nature.FLAG)


def assess(facts: Facts, resource: str, month: Month) -> Iterator[Finding]:
    sold = [
        *facts.where(Sale, resource, month=month),
        *facts.where(ShortfallPurchase, resource, month=month),
    ]
    if sold:
        working = Working(facts, UNREGISTERED)
        working.cite(*sold)
        missing = Missing(f"a record of who holds {resource} in {words.period(month)}")
        yield working.waiting("", resource, month, missing)
