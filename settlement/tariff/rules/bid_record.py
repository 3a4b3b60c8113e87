"""Days whose Day-Ahead record is not all in. They wait once a month, not once a resource."""

from collections.abc import Iterator

from compliance.events.capacity import Sale
from compliance.market import words
from compliance.market.calendar import Month
from settlement.tariff.availability import Availability, complete_days
from settlement.tariff.facts import Facts, Missing
from settlement.tariff.findings import Finding
from settlement.tariff.rules.bidding import BIDDING
from settlement.tariff.terms import ResourceMonth
from settlement.tariff.working import Working

ALL_RESOURCES = "All resources"


def assess(facts: Facts, month: Month) -> Iterator[Finding]:
    open_days = [day for day, complete in complete_days(facts, month).items() if not complete]
    if not open_days:
        return
    units = (ResourceMonth.find(facts, sale.resource, month) for sale in facts.every(Sale))
    if any(unit and Availability(unit).applies for unit in units):
        missing = Missing(f"word that all bids are in for {words.day_runs(open_days)}")
        yield Working(facts, BIDDING).waiting("", ALL_RESOURCES, month, missing)
