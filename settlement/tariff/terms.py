"""The terms that the rules share, for one resource and month. Each writes its own steps."""

from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from compliance.events.capacity import Rating, Sale, ShortfallCover, ShortfallPurchase, SpotPrice
from compliance.events.parties import Resource, ResourceStatus
from compliance.market import words
from compliance.market.calendar import Month
from compliance.market.places import locality_of
from compliance.market.quantities import KW_PER_MW
from settlement.tariff import elections
from settlement.tariff.facts import Facts, Missing
from settlement.tariff.net_generation import net_capacity
from settlement.tariff.readings import Reading
from settlement.tariff.working import Working


def registration(facts: Facts, resource: str, month: Month) -> Resource | None:
    """Keys sort by `since`, so the last that has begun is the one in force."""
    begun = [each for each in facts.of(Resource, resource) if (each.since or month) <= month]
    return begun[-1] if begun else None


def holder(facts: Facts, resource: str, month: Month) -> str:
    """Its first holder if nobody holds it yet, and empty if none is in sight."""
    registered = registration(facts, resource, month) or next(
        iter(facts.of(Resource, resource)), None
    )
    return registered.participant if registered else ""


def spot_price(
    working: Working, locality: str, month: Month, reading: Reading | None = None
) -> Decimal:
    """P, in dollars for a MW and a month."""
    posted = working.facts.one(SpotPrice, locality, month=month)
    if posted is None:
        raise Missing(f"the {locality} spot price for {words.period(month)}")
    working.cite(posted)
    working.locality = locality
    return working.step(
        f"Spot price, {locality}",
        posted.price * KW_PER_MW,
        f"{posted.shown('price')} × 1,000 kW",
        show=lambda value: f"{words.price(value)}/MW",
        reading=reading,
    )


class ResourceMonth:
    def __init__(self, facts: Facts, resource: Resource, month: Month) -> None:
        self.facts = facts
        self.resource = resource
        self.name = resource.resource
        self.month = month

    @classmethod
    def find(cls, facts: Facts, name: str, month: Month) -> "ResourceMonth | None":
        resource = registration(facts, name, month)
        return cls(facts, resource, month) if resource else None

    @property
    def participant(self) -> str:
        return self.resource.participant

    @property
    def bidder(self) -> str:
        """Whoever answers for bidding (5.12.8)."""
        return self.resource.bidding_entity or self.resource.participant

    @property
    def locality(self) -> str:
        if self.resource.external:
            return self.resource.locality or "NYCA"
        return locality_of(self.resource.zone or "")

    @cached_property
    def sales(self) -> list[Sale]:
        return self.facts.where(Sale, self.name, month=self.month)

    @cached_property
    def replacements(self) -> list[ShortfallCover | ShortfallPurchase]:
        return [
            *self.facts.where(ShortfallCover, self.name, month=self.month),
            *self.facts.where(ShortfallPurchase, self.name, month=self.month),
        ]

    @cached_property
    def sold_mw(self) -> Decimal:
        return sum((sale.ucap_mw for sale in self.sales), Decimal(0))

    @cached_property
    def supplied_mw(self) -> Decimal:
        return max(self.sold_mw - sum(each.ucap_mw for each in self.replacements), Decimal(0))

    def price(self, working: Working) -> Decimal:
        working.cite(self.resource)
        return spot_price(working, self.locality, self.month, Reading.PRICE_LOCALITY)

    def supplied(self, working: Working) -> Decimal:
        working.cite(self.resource, *self.sales, *self.replacements)
        sold = " + ".join(words.mw(sale.ucap_mw) for sale in self.sales) or "nothing"
        less = "".join(
            f" − {words.mw(each.ucap_mw)} "
            f"{'covered' if isinstance(each, ShortfallCover) else 'bought for it'}"
            for each in self.replacements
        )
        return working.step(
            "UCAP supplied",
            self.supplied_mw,
            f"{sold} sold{less}",
            section="5.12.8",
            reading=Reading.SUPPLIED,
        )

    @cached_property
    def rating_in_force(self) -> Rating | None:
        ratings = [
            each for each in self.facts.of(Rating, self.name) if each.touches(self.month.first_day)
        ]
        return ratings[-1] if ratings else None

    def rating(self, working: Working) -> Rating:
        if self.rating_in_force is None:
            raise Missing(f"a rating of {self.name} that holds in {words.period(self.month)}")
        working.cite(self.resource, self.rating_in_force)
        return self.rating_in_force

    def icap(self, working: Working) -> Fraction:
        rating = self.rating(working)
        if self.resource.behind_the_meter:
            return net_capacity(working, rating).icap
        how = f"DMNC {words.mw(rating.dmnc_mw)}"
        if rating.cris_mw is not None:
            how = f"the lesser of {how} and CRIS {words.mw(rating.cris_mw)}"
        return working.step("ICAP", Fraction(rating.icap_mw), how, section="5.12.8")

    def caf(self, working: Working) -> Fraction:
        rating = self.rating(working)
        election = elections.in_force(working, self.name, self.month.year)
        if not election or not (firm := min(election.mw, rating.icap_mw)):
            return Fraction(rating.caf)
        if rating.firm_caf is None:
            raise Missing(f"a firm-fuel CAF in {self.name}'s rating for {words.period(self.month)}")
        rest = rating.icap_mw - firm
        return working.step(
            "CAF with the firm-fuel election",
            Fraction(firm * rating.firm_caf + rest * rating.caf) / Fraction(rating.icap_mw),
            f"({words.mw(firm)} × {rating.firm_caf} + {words.mw(rest)} × "
            f"{rating.caf}) ÷ {words.mw(rating.icap_mw)}",
            show=words.number,
            section="5.12.6.2.2",
        )

    def qualified(self, working: Working, *, with_election: bool = True) -> Fraction:
        label = "UCAP qualified to sell" + ("" if with_election else " with no election")
        for status in self.facts.of(ResourceStatus, self.name):
            if status.touches(self.month.first_day):
                working.cite(status)
                how = f"{status.shown('status')} on the month's first day"
                return working.step(
                    label, Fraction(0), how, section="5.12.6.2", reading=Reading.STATUS_ON_FIRST_DAY
                )
        rating = self.rating(working)
        if self.resource.behind_the_meter:
            return net_capacity(working, rating).ucap
        icap = self.icap(working) if with_election else Fraction(rating.icap_mw)
        caf = self.caf(working) if with_election else Fraction(rating.caf)
        how = f"{words.mw(icap)} × {_factors(caf, rating)}"
        return working.step(
            label, icap * caf * Fraction(1 - rating.derating_factor), how, section="5.12.6.2"
        )

    def ice(self, working: Working) -> Fraction:
        supplied = self.supplied(working)
        if not supplied:
            return Fraction(0)
        rating = self.rating(working)
        if self.resource.behind_the_meter:
            net = net_capacity(working, rating)
            factor = net.ucap and net.ucap / net.icap
            how = f"× Net-ICAP {words.mw(net.icap)} ÷ Net-UCAP {words.mw(net.ucap)}"
        else:
            caf = self.caf(working)
            factor = caf * Fraction(1 - rating.derating_factor)
            how = f"÷ ({_factors(caf, rating)})"
        if not factor:
            raise Missing(f"a rating of {self.name} whose factors leave it some capacity")
        return working.step(
            "Installed Capacity Equivalent (ICE)",
            Fraction(supplied) / factor,
            f"{words.mw(supplied)} {how}",
            section="5.12.7",
            reading=Reading.ICE,
        )


def _factors(caf: Fraction, rating: Rating) -> str:
    return f"CAF {words.number(caf)} × (1 − derating {rating.derating_factor})"
