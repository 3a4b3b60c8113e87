"""Load Serving Entities (LSEs): the requirements, their loads and what they hold."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Annotated

from compliance.events import kinds
from compliance.events.base import Event, Fault
from compliance.events.fields import (
    Day,
    Label,
    Locality,
    MonthName,
    Mw,
    ParticipantId,
    PeriodName,
    Ref,
    Share,
    Zone,
)
from compliance.events.shapes import InMonth, InPeriod
from compliance.market import words
from compliance.market.calendar import Month, Span

Percent = Annotated[Decimal, kinds.Quantity("%", places=6, most=1000)]


class Requirement(InPeriod, tag="requirement", kw_only=True):
    """A locality's minimum capacity requirement for a Capability Period."""

    title = "Capacity requirement"
    key_fields = ("locality", "period")

    locality: Locality
    period: PeriodName
    peak_load_mw: Annotated[Mw, Label("Forecast peak load")]
    percent: Annotated[
        Percent, Label("Requirement", "100 plus the reserve margin, or the locational requirement.")
    ]
    translation_factor: Annotated[Share, Label("Translation factor", "From ICAP to UCAP.")]

    def faults(self) -> Iterator[Fault]:
        if not self.peak_load_mw:
            yield Fault("peak_load_mw", "a load above 0")
        if self.percent <= 2:
            yield Fault("percent", "a percentage, such as 78.5 and not 0.785")
        if self.translation_factor == 1:
            yield Fault("translation_factor", "a factor below 1")

    def describe(self) -> str:
        return (
            f"{self.locality} needs {self.percent}% of a peak of "
            f"{words.mw(self.peak_load_mw)} in {words.period(self.period)}"
        )


class LseLoad(InMonth, tag="lse_load", kw_only=True):
    """An LSE's forecast load in one zone, coincident with the peak."""

    title = "LSE load"
    key_fields = ("participant", "month", "zone")

    participant: ParticipantId
    month: MonthName
    zone: Zone
    peak_mw: Annotated[Mw, Label("Peak load")]
    as_of: Annotated[
        Day | None,
        Label("Includes load shifts up to", "Empty means that it includes none that is recorded."),
    ] = None

    def describe(self) -> str:
        return (
            f"{self.participant} serves {words.mw(self.peak_mw)} in Zone "
            f"{self.zone} in {words.period(self.month)}"
        )


class LseCapacity(InMonth, tag="lse_capacity", kw_only=True):
    """UCAP that an LSE holds after the spot auction, by the smallest locality that it lies in."""

    title = "LSE capacity"
    key_fields = ("participant", "month", "locality")

    participant: ParticipantId
    month: MonthName
    locality: Locality
    ucap_mw: Annotated[Mw, Label("UCAP")]

    def describe(self) -> str:
        return (
            f"{self.participant} holds {words.mw(self.ucap_mw)} in "
            f"{self.locality} for {words.period(self.month)}"
        )


class LoadShift(Event, tag="load_shift", kw_only=True):
    """Customers moved from one LSE to another (5.11.3)."""

    title = "Load shift"
    key_fields = ("ref",)

    ref: Ref
    day: Annotated[Day, Label("First day with the gaining LSE")]
    zone: Zone
    losing: Annotated[ParticipantId, Label("Losing LSE")]
    gaining: Annotated[ParticipantId, Label("Gaining LSE")]
    peak_mw: Annotated[Mw, Label("Peak load")]
    paid_through: Annotated[
        MonthName | None,
        Label(
            "Last month paid for",
            "The losing LSE still holds the capacity. Empty means the shift's month.",
        ),
    ] = None
    last_month: Annotated[
        MonthName | None,
        Label("Last month whose load it moves", "Empty means the Capability Year's last."),
    ] = None

    @property
    def last_paid(self) -> Month:
        return self.paid_through or Month.of(self.day)

    @property
    def last_moved(self) -> Month:
        return self.last_month or self.last_paid.year.months[-1]

    @property
    def span(self) -> Span:
        return Span(Month.of(self.day).number, self.last_moved.number)

    @property
    def happened(self) -> date:
        return self.day

    def moves_load_in(self, month: Month) -> bool:
        return self.last_paid < month <= self.last_moved

    def faults(self) -> Iterator[Fault]:
        if self.gaining == self.losing:
            yield Fault("gaining", "another LSE than the losing one")
        if not Month.of(self.day) <= self.last_paid <= Month.of(self.day).shifted(2):
            yield Fault("paid_through", "the shift's month, or one of the two after it")
        if self.last_moved < self.last_paid:
            yield Fault("last_month", "a month that is not before the last one paid for")

    def describe(self) -> str:
        return (
            f"{words.mw(self.peak_mw)} in Zone {self.zone} moved from {self.losing} "
            f"to {self.gaining} on {words.day(self.day)}"
        )
