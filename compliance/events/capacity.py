"""Capacity and prices."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Annotated

from compliance.events import kinds
from compliance.events.base import Fault
from compliance.events.fields import (
    CapacityPrice,
    ClockHour,
    Day,
    Factor,
    Flag,
    Hourly,
    Id,
    Label,
    Locality,
    MonthName,
    Mw,
    PeriodName,
    ResourceId,
    Share,
)
from compliance.events.shapes import InMonth, InPeriod, OnDay
from compliance.market import words
from compliance.market.calendar import DAY, Span

Ucap = Annotated[Mw, Label("UCAP")]


class Rating(InMonth, tag="rating", kw_only=True):
    """What a resource can supply. It holds until the next rating or the Capability Period's end."""

    title = "Rating"
    key_fields = ("resource", "month")

    resource: ResourceId
    month: Annotated[MonthName, Label("From month")]
    dmnc_mw: Annotated[
        Mw, Label("DMNC", "Dependable Maximum Net Capability; behind the meter, the DMGC.")
    ]
    cris_mw: Annotated[Mw | None, Label("CRIS", "Capacity Resource Interconnection Service.")] = (
        None
    )
    caf: Annotated[Factor, Label("CAF", "Capacity Accreditation Factor.")] = Decimal(1)
    firm_caf: Annotated[Factor | None, Label("Firm-fuel CAF", "For MW elected as firm.")] = None
    derating_factor: Share = Decimal(0)
    prior_ucap_mw: Annotated[
        Mw | None,
        Label("Prior UCAP", "Only for a new or uprated unit that sold on an out-of-period test."),
    ] = None

    @property
    def span(self) -> Span:
        return Span(self.month.number, self.month.period.span.last)

    @property
    def icap_mw(self) -> Decimal:
        return self.dmnc_mw if self.cris_mw is None else min(self.dmnc_mw, self.cris_mw)

    def faults(self) -> Iterator[Fault]:
        if self.firm_caf is not None and self.firm_caf < self.caf:
            yield Fault("firm_caf", f"a factor that is not below the CAF, {self.caf}")

    def describe(self) -> str:
        return (
            f"{self.resource} is rated {words.mw(self.dmnc_mw)} from {words.period(self.month)}, "
            f"with a CAF of {self.caf} and a derating factor of {self.derating_factor}"
        )


class Sale(InMonth, tag="sale", kw_only=True):
    """UCAP that a resource sold for a month."""

    title = "Sale"
    key_fields = ("resource", "month", "market", "ref")

    resource: ResourceId
    month: MonthName
    market: Annotated[
        str,
        kinds.Choice.of(
            strip="Capability Period Auction",
            monthly="Monthly Auction",
            spot="Spot Market Auction",
            bilateral="Bilateral Transaction",
        ),
    ]
    ref: Annotated[Id | None, Label("Reference", "Tells apart two sales in one market.")] = None
    ucap_mw: Ucap
    sold_on: Annotated[Day | None, Label("Sold on", "Empty means the day before the month.")] = None

    @property
    def day_sold(self) -> date:
        return self.sold_on or self.month.first_day - DAY

    @property
    def happened(self) -> date | None:
        return self.sold_on

    def describe(self) -> str:
        return (
            f"{self.resource} sold {words.mw(self.ucap_mw)} of UCAP for "
            f"{words.period(self.month)} ({self.shown('market')})"
        )


class ShortfallCover(InMonth, tag="shortfall_cover", kw_only=True):
    """Replacement capacity that the supplier certified in time."""

    title = "Shortfall cover"
    key_fields = ("resource", "month")

    resource: ResourceId
    month: MonthName
    ucap_mw: Ucap

    def describe(self) -> str:
        return f"{self.resource} covered {words.mw(self.ucap_mw)} for {words.period(self.month)}"


class ShortfallPurchase(InMonth, tag="shortfall_purchase", kw_only=True):
    """Capacity that the ISO bought on a supplier's behalf."""

    title = "Purchase on a supplier's behalf"
    key_fields = ("resource", "month")

    resource: ResourceId
    month: MonthName
    ucap_mw: Ucap

    def describe(self) -> str:
        return (
            f"The ISO bought {words.mw(self.ucap_mw)} on behalf of {self.resource} "
            f"for {words.period(self.month)}"
        )


class SpotPrice(InMonth, tag="spot_price", kw_only=True):
    """The posted clearing price of the ICAP Spot Market Auction."""

    title = "Spot price"
    key_fields = ("locality", "month")

    locality: Locality
    month: MonthName
    price: CapacityPrice
    shortage: Annotated[Flag, Label("Shortage", "The auction cleared below the requirement.")] = (
        False
    )
    cleared_mw: Annotated[
        Mw | None, Label("UCAP cleared", "As posted, with the localities inside it.")
    ] = None

    def describe(self) -> str:
        short = ", below the requirement" if self.shortage else ""
        return (
            f"{self.locality} cleared at {self.shown('price')} for "
            f"{words.period(self.month)}{short}"
        )


class PeakLoadWindow(InPeriod, tag="peak_load_window", kw_only=True):
    """The hours in which a resource with an Energy Duration Limitation must be available."""

    title = "Peak Load Window"
    key_fields = ("period",)

    period: PeriodName
    first_hour: Annotated[ClockHour, Label("First hour", "Hour beginning, 0 to 23.")]
    last_hour: Annotated[ClockHour, Label("Last hour", "Hour beginning, included.")]

    def faults(self) -> Iterator[Fault]:
        if self.last_hour < self.first_hour:
            yield Fault("last_hour", "an hour that is not before the first hour")

    def describe(self) -> str:
        return (
            f"The Peak Load Window of {words.period(self.period)} is the hours beginning "
            f"{self.first_hour:02d}:00 to {self.last_hour:02d}:00"
        )


class Lbmp(OnDay, tag="lbmp", kw_only=True):
    """Real-time energy prices at a zone or proxy bus, for one day."""

    title = "Real-time LBMP"
    key_fields = ("location", "day")

    location: Annotated[Id, Label("Location", "As NYISO names it: PJM, H Q, N.Y.C.")]
    day: Day
    price: Annotated[Hourly, kinds.EachHour(kinds.Quantity("$/MWh", places=6, least=-(10**9)))]

    def describe(self) -> str:
        return f"The LBMP at {self.location} on {words.day(self.day)} was {self.shown('price')}"
