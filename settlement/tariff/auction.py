"""A month's spot auction, from the log. It is a check and a forecast: the posted price governs."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction

from compliance.errors import Refusal
from compliance.events.auction import CertifiedCapacity, SpotOffer
from compliance.events.capacity import Sale, ShortfallCover, SpotPrice
from compliance.events.parties import Resource
from compliance.market import words
from compliance.market.calendar import Month
from compliance.market.places import LOCALITIES
from compliance.market.quantities import cents
from settlement.tariff import clearing, demand_curves
from settlement.tariff.clearing import Clearing, Offer
from settlement.tariff.facts import Missing
from settlement.tariff.terms import ResourceMonth
from settlement.tariff.working import Working


@dataclass(frozen=True)
class Auction:
    month: Month
    curves: dict[str, demand_curves.Curve]
    certified: dict[str, Fraction]
    offers: list[Offer]
    posted: dict[str, Decimal]

    def clear(self) -> Clearing:
        return clearing.clear(self.curves, self.certified, self.offers)

    def differs(self, locality: str, cleared: Clearing) -> bool:
        return locality in self.posted and cents(cleared.prices[locality]) != cents(
            self.posted[locality]
        )

    def changed(self, mw: Mapping[str, Decimal]) -> "Auction":
        """Added MW take any price.

        Withdrawn MW come from certified capacity, then the cheapest offers.
        """
        certified, offers = defaultdict(Fraction, self.certified), list(self.offers)
        for locality, change in mw.items():
            certified[locality] += Fraction(change)
            for index in sorted(range(len(offers)), key=lambda i: offers[i].price):
                if certified[locality] < 0 and offers[index].locality == locality:
                    taken = min(-certified[locality], offers[index].mw)
                    offers[index] = replace(offers[index], mw=offers[index].mw - taken)
                    certified[locality] += taken
            if certified[locality] < 0:
                raise Refusal(
                    f"{locality} has only "
                    f"{words.mw(certified[locality] - Fraction(change))} to withdraw, "
                    "apart from the localities inside it."
                )
        return replace(self, certified=dict(certified), offers=offers)


def auction_of(working: Working, month: Month) -> Auction:
    facts = working.facts
    offered = [each for each in facts.every(SpotOffer) if each.month == month]
    if not offered:
        raise Missing(f"the spot offers for {words.period(month)}")
    curves = {}
    for locality in LOCALITIES:
        if locality != "G-J" or working.parameter("g_j_has_a_curve", month.first_day):
            working.heading = f"The {locality} demand curve"
            curves[locality] = demand_curves.curve(working, locality, month.period)
    working.heading = ""
    sales = [each for each in facts.every(Sale) if each.month == month and each.market != "spot"]
    facts.expect(
        {each.resource for each in sales} | {each.resource or "" for each in offered}, Resource
    )

    def where(resource: str) -> str:
        unit = ResourceMonth.find(facts, resource, month)
        if unit is None:
            raise Missing(f"a record of where {resource} is in {words.period(month)}")
        return unit.locality

    # A supplier's cover is another's sale, and would otherwise count twice.
    sold: dict[str, Decimal] = defaultdict(Decimal)
    for sale in sales:
        sold[sale.resource] += sale.ucap_mw
    for cover in facts.every(ShortfallCover):
        if cover.month == month and cover.resource in sold:
            sold[cover.resource] -= min(cover.ucap_mw, sold[cover.resource])
    certified = {
        locality: sum(
            (each.ucap_mw for each in facts.where(CertifiedCapacity, locality, month=month)),
            Decimal(0),
        )
        for locality in LOCALITIES
    }
    for resource, mw in sold.items():
        certified[where(resource)] += mw
    return Auction(
        month,
        curves,
        {locality: Fraction(mw) for locality, mw in certified.items()},
        [
            Offer(
                each.ref,
                each.locality or where(each.resource or ""),
                Fraction(each.ucap_mw),
                Fraction(each.price),
            )
            for each in offered
        ],
        {
            locality: each.price
            for locality in curves
            for each in facts.where(SpotPrice, locality, month=month)
        },
    )
