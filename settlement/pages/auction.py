"""A cleared auction as figures and charts, for the page, the command and the API alike."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from compliance.errors import Refusal
from compliance.market.calendar import Month
from compliance.market.places import lies_in
from compliance.market.quantities import cents, rounded
from settlement.tariff.auction import Auction, auction_of
from settlement.tariff.clearing import Clearing
from settlement.tariff.exhibits import plotted
from settlement.tariff.facts import Facts, Missing
from settlement.tariff.findings import Chart, Series
from settlement.tariff.working import Working


@dataclass(frozen=True)
class LocalityResult:
    locality: str
    requirement_mw: Decimal
    cleared_mw: Decimal
    price: Decimal
    price_as_recorded: Decimal
    posted_price: Decimal | None
    differs_from_posted: bool
    shortage: bool


@dataclass(frozen=True)
class Award:
    offer: str
    locality: str
    price: Decimal
    offered_mw: Decimal
    awarded_mw: Decimal


class ClearedAuction:
    def __init__(self, facts: Facts, month: Month, change_mw: Mapping[str, Decimal]) -> None:
        self.working = Working(facts)
        try:
            self.recorded = auction_of(self.working, month)
        except Missing as missing:
            raise Refusal(f"The auction cannot be cleared yet: it waits for {missing}.") from None
        self.auction = self.recorded.changed(change_mw)
        self.as_recorded = self.recorded.clear()
        self.cleared = self.auction.clear() if change_mw else self.as_recorded

    @property
    def localities(self) -> list[LocalityResult]:
        return [
            LocalityResult(
                locality,
                rounded(curve.requirement, 1),
                rounded(self.cleared.cleared[locality], 1),
                cents(self.cleared.prices[locality]),
                cents(self.as_recorded.prices[locality]),
                self.recorded.posted.get(locality),
                self.recorded.differs(locality, self.as_recorded),
                self.cleared.cleared[locality] < curve.requirement,
            )
            for locality, curve in self.auction.curves.items()
        ]

    @property
    def awards(self) -> list[Award]:
        pairs = sorted(
            zip(self.auction.offers, self.cleared.awards, strict=True),
            key=lambda pair: pair[0].price,
        )
        return [
            Award(
                each.name, each.locality, cents(each.price), rounded(each.mw, 3), rounded(award, 3)
            )
            for each, award in pairs
        ]

    @property
    def charts(self) -> list[Chart]:
        return [_chart(self.auction, self.cleared, locality) for locality in self.auction.curves]


def _chart(auction: Auction, cleared: Clearing, locality: str) -> Chart:
    curve, price, mw = auction.curves[locality], cleared.prices[locality], cleared.cleared[locality]
    start = sum(
        (each for where, each in auction.certified.items() if lies_in(where, locality)), Fraction(0)
    )
    dearer = []
    for offer, award in zip(auction.offers, cleared.awards, strict=True):
        if lies_in(offer.locality, locality):
            # What an inner locality bought at its own higher price is here at any price.
            bought = award if offer.price > price else Fraction(0)
            start += bought
            dearer.append((offer.price, offer.mw - bought))
    cap_ends = curve.wanted_at(curve.max_price)
    left = max(min(cap_ends, mw) - curve.requirement / 20, Fraction(0))
    right = max(curve.zero_crossing, mw) + curve.requirement / 50
    stack, reached = [(left, Fraction(0)), (start, Fraction(0))], start
    for asked, size in sorted(each for each in dearer if each[1]):
        stack += [(reached, asked), (reached := reached + size, asked)]
    top = max(curve.max_price, price) * Fraction(11, 10)
    stack.append((reached, top))
    demand = [(each, curve.price_at(each)) for each in (left, cap_ends, curve.zero_crossing, right)]

    def points(series: Series, pairs: list[tuple[Fraction, Fraction]]) -> Series:
        series.at, series.values = (
            plotted(min(max(x, left), right) for x, _ in pairs),
            plotted(min(y, top) for _, y in pairs),
        )
        return series

    series = [
        points(Series("Demand curve", [], "blue", "line"), demand),
        points(Series("Supply", [], "amber", "line"), stack),
        points(
            Series("Requirement", [], "grey", "dashes"),
            [(curve.requirement, Fraction(0)), (curve.requirement, top)],
        ),
        points(Series("Clears here", [], "red", "point"), [(mw, price)]),
    ]
    return Chart(locality, "UCAP (MW)", "$/kW-month", [], series)
