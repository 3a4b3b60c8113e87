"""Calls on Special Case Resources, their performance, and what they were paid."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Annotated

from compliance.events import kinds
from compliance.events.base import Event, Fault
from compliance.events.fields import (
    KW,
    RESOURCE,
    ZONE,
    Day,
    Dollars,
    Flag,
    Label,
    MonthName,
    ParticipantId,
    PeriodName,
    Received,
    Ref,
    ResourceId,
    Text,
    Time,
    Waived,
)
from compliance.events.shapes import InMonth, OverHours
from compliance.market import words
from compliance.market.hours import day_of

CallRef = Annotated[str, kinds.Identifier(names="scr_call"), Label("Call", "Its reference.")]


class ScrCall(OverHours, tag="scr_call", kw_only=True):
    """An event or test in which the SCRs of some zones were called to reduce load."""

    title = "SCR event or test"
    key_fields = ("ref",)

    ref: Ref
    kind: Annotated[str, kinds.Choice.of(event="Event", test="Test", second_test="Second test")]
    zones: Annotated[tuple[str, ...], kinds.Several(ZONE)]
    start: Time
    end: Time
    voluntary: Annotated[
        Flag, Label("Voluntary", "Only a Transmission Owner's request to part of Zone J.")
    ] = False
    resources: Annotated[
        Annotated[tuple[str, ...], kinds.Several(RESOURCE)] | None,
        Label("Required SCRs", "For a second test."),
    ] = None

    @property
    def day(self) -> date:
        return day_of(self.start)

    def requires(self, resource: str) -> bool:
        return self.kind != "second_test" or resource in (self.resources or ())

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        if self.end > self.start and self.last_day != self.day:
            yield Fault("end", "a time on the day of the start")

    def describe(self) -> str:
        kind = ("Voluntary " + self.shown("kind").lower()) if self.voluntary else self.shown("kind")
        return f"{kind} {self.ref} in Zone {words.listed(self.zones)}, {self.when}"


class ScrPerformance(Event, tag="scr_performance", kw_only=True):
    """The load that an SCR shed in each hour of a call."""

    title = "SCR performance"
    key_fields = ("resource", "call")
    # It names no date, so only its call can tell which period reads it.
    subject_index = 1

    resource: ResourceId
    call: CallRef
    reduction_kw: Annotated[
        tuple[Decimal, ...], kinds.Several(KW, ordered=True), Label("Reduction in each hour")
    ]
    received: Received = None
    waived: Waived = False

    @property
    def happened(self) -> date | None:
        return self.received

    def describe(self) -> str:
        received = f", received on {words.day(self.received)}" if self.received else ""
        return f"{self.resource} shed {self.shown('reduction_kw')} in {self.call}{received}"


class ScrDataWaiver(Event, tag="scr_data_waiver", kw_only=True):
    """FERC or the ISO extended a RIP's deadline for a call's data, or a period's meter data."""

    title = "Waiver of an SCR data deadline"
    key_fields = ("participant", "call", "period")

    participant: ParticipantId
    call: CallRef | None = None
    period: PeriodName | None = None
    until: Annotated[Day, Label("New deadline", "Data received by this day counts.")]
    reason: Annotated[Text, Label("Reason", "Cite the order or decision.")]

    def faults(self) -> Iterator[Fault]:
        if bool(self.call) == bool(self.period):
            yield Fault("call", "either a call or a period")

    def describe(self) -> str:
        what = (
            f"performance data for {self.call}"
            if self.call
            else f"verification data for {self.shown('period')}"
        )
        return f"{self.participant}'s {what} may come until {words.day(self.until)}"


class ScrEnergyPayment(InMonth, tag="scr_energy_payment", kw_only=True):
    """What the ISO paid for an SCR's energy in a month."""

    title = "SCR energy payment"
    key_fields = ("resource", "month")

    resource: ResourceId
    month: MonthName
    amount: Dollars

    def describe(self) -> str:
        return (
            f"{self.resource} was paid {words.money(self.amount)} for "
            f"energy in {words.period(self.month)}"
        )


class ScrErroneousPayment(InMonth, tag="scr_erroneous_payment", kw_only=True):
    """The part of a month's energy payment that the ISO determined was made in error."""

    title = "Erroneous SCR payment"
    key_fields = ("resource", "month")

    resource: ResourceId
    month: MonthName
    amount: Dollars
    reason: Text

    def describe(self) -> str:
        return (
            f"{words.money(self.amount)} was paid in error for "
            f"{self.resource} in {words.period(self.month)}"
        )
