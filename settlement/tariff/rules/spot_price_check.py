"""MST 5.14.1.1: a posted spot price that the recorded offers and curves do not give."""

from collections.abc import Iterator

from compliance.events.auction import SpotOffer
from compliance.events.capacity import SpotPrice
from compliance.market import words
from compliance.market.calendar import Month
from settlement.tariff.auction import auction_of
from settlement.tariff.facts import Facts, Missing
from settlement.tariff.findings import Finding, Nature, Rule
from settlement.tariff.working import Working

DIFFERS = Rule(
    "spot_price_differs",
    "Posted price differs from our clearing",
    "5.14.1.1",
    Nature.FLAG,
    "Locality",
)


def assess(facts: Facts, _: str, month: Month) -> Iterator[Finding]:
    if not any(each.month == month for each in facts.every(SpotOffer)):
        return
    working = Working(facts, DIFFERS)
    try:
        auction = auction_of(working, month)
    except Missing as missing:
        yield working.waiting("", "All localities", month, missing)
        return
    cleared = auction.clear()
    for locality in auction.curves:
        if auction.differs(locality, cleared):
            own = working.fork()
            own.cite(facts.one(SpotPrice, locality, month=month))
            own.heading = f"The clearing in {locality}"
            own.step("UCAP cleared", cleared.cleared[locality])
            ours = own.step("Price that this gives", cleared.prices[locality], show=words.money)
            summary = (
                f"{locality} was posted at {words.price(auction.posted[locality])} for "
                f"{words.period(month)}, but the recorded offers "
                f"and curves give {words.money(ours)}. The posted price still governs every charge."
            )
            yield own.finding("", locality, month, summary, facts.status_of(month))
