"""The terms that the rules share, for one resource and month. Each writes its own steps."""

from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from compliance.events.capacity import Rating, Sale, ShortfallCover, ShortfallPurchase, SpotPrice
from compliance.events.parties import Resource
from compliance.market import words
from compliance.market.calendar import Month
from compliance.market.places import locality_of
from compliance.market.quantities import KW_PER_MW
from settlement.tariff.facts import Facts, Missing
from settlement.tariff.readings import Reading
from settlement.tariff.working import Working


def registration(facts: Facts, resource: str, month: Month) -> Resource | None:
    """Keys sort by `since`, so the last that has begun is the one in force."""
    begun = [each for each in facts.of(Resource, resource) if (each.since or month) <= month]
    return begun[-1] if begun else None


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

    def rating(self, working: Working) -> Rating:
        ratings = [
            each for each in self.facts.of(Rating, self.name) if each.touches(self.month.first_day)
        ]
        if not ratings:
            raise Missing(f"a rating of {self.name} that holds in {words.period(self.month)}")
        working.cite(ratings[-1])
        return ratings[-1]

    def ice(self, working: Working) -> Fraction:
        supplied = self.supplied(working)
        if not supplied:
            return Fraction(0)
        rating = self.rating(working)
        factor = Fraction(rating.caf) * Fraction(1 - rating.derating_factor)
        if not factor:
            raise Missing(f"a rating of {self.name} whose factors leave it some capacity")
        return working.step(
            "Installed Capacity Equivalent (ICE)",
            Fraction(supplied) / factor,
            f"{words.mw(supplied)} ÷ (CAF {words.number(rating.caf)} × (1 − "
            f"derating {words.number(rating.derating_factor)}))",
            section="5.12.7",
            reading=Reading.ICE,
        )
