"""What the ICAP Spot Market Auction is cleared from."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Annotated

from compliance.events.base import Fault
from compliance.events.buyers import Percent
from compliance.events.fields import (
    CapacityPrice,
    Factor,
    Label,
    Locality,
    MonthName,
    Mw,
    PeriodName,
    Ref,
    ResourceId,
    Share,
)
from compliance.events.shapes import InMonth, InPeriod
from compliance.market import words


class DemandCurve(InPeriod, tag="demand_curve", kw_only=True):
    """An ICAP Demand Curve as posted, in ICAP terms. It overrides any that the tariff prints."""

    title = "Demand curve"
    key_fields = ("locality", "period")

    locality: Locality
    period: PeriodName
    reference_price: Annotated[CapacityPrice, Label("Price at 100%")]
    max_price: Annotated[CapacityPrice, Label("Maximum price")]
    zero_percent: Annotated[Percent, Label("Zero crossing", "Of the requirement, such as 112.")]

    def faults(self) -> Iterator[Fault]:
        if not self.reference_price:
            yield Fault("reference_price", "a price above 0")
        if self.max_price < self.reference_price:
            yield Fault("max_price", "a price that is not below the price at 100%")
        if self.zero_percent <= 100:
            yield Fault("zero_percent", "a percentage above 100")

    def describe(self) -> str:
        return (
            f"The {self.locality} demand curve for {words.period(self.period)} is "
            f"{self.shown('reference_price')} at 100%"
        )


class PeakingPlant(InPeriod, tag="peaking_plant", kw_only=True):
    """The factors of the plant that a demand curve is built on, which turn the curve into UCAP."""

    title = "Peaking plant's factors"
    key_fields = ("locality", "period")

    locality: Locality
    period: PeriodName
    caf: Annotated[Factor, Label("CAF")] = Decimal(1)
    derating_factor: Share

    def faults(self) -> Iterator[Fault]:
        if not self.caf * (1 - self.derating_factor):
            yield Fault("caf", "factors that leave the plant some capacity")

    def describe(self) -> str:
        return (
            f"The {self.locality} peaking plant has a CAF of {self.caf} and a derating factor "
            f"of {self.derating_factor} in {words.period(self.period)}"
        )


class SpotOffer(InMonth, tag="spot_offer", kw_only=True):
    """UCAP offered into a month's spot auction."""

    title = "Spot offer"
    key_fields = ("ref", "month")

    ref: Ref
    month: MonthName
    resource: Annotated[
        ResourceId | None, Label("Resource", "Its registration says where the capacity counts.")
    ] = None
    locality: Annotated[
        Locality | None, Label("Locality", "For an offer that names no resource.")
    ] = None
    ucap_mw: Annotated[Mw, Label("UCAP")]
    price: CapacityPrice

    def faults(self) -> Iterator[Fault]:
        if bool(self.resource) == bool(self.locality):
            yield Fault("resource", "either a resource or a locality")

    def describe(self) -> str:
        return (
            f"Offer {self.ref}: {words.mw(self.ucap_mw)} ({self.resource or self.locality}) at "
            f"{self.shown('price')} for {words.period(self.month)}"
        )


class CertifiedCapacity(InMonth, tag="certified_capacity", kw_only=True):
    """UCAP certified before the spot auction that is not recorded as any resource's sale."""

    title = "Other certified capacity"
    key_fields = ("locality", "month")

    locality: Annotated[Locality, Label("Locality", "The smallest that it lies in.")]
    month: MonthName
    ucap_mw: Annotated[Mw, Label("UCAP")]

    def describe(self) -> str:
        return (
            f"{words.mw(self.ucap_mw)} more is certified in "
            f"{self.locality} for {words.period(self.month)}"
        )
