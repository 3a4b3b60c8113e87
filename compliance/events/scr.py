"""Special Case Resources (SCRs): their load, their enrollment and its changes."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING, Annotated

from compliance.events import kinds
from compliance.events.base import Event, Fault
from compliance.events.fields import (
    KW,
    Day,
    Factor,
    Flag,
    Hourly,
    Kw,
    Label,
    MonthName,
    PeakHours,
    PeriodName,
    Received,
    ResourceId,
    Waived,
    Zone,
)
from compliance.events.shapes import InMonth, InPeriod, OnDay, peak_hour_faults
from compliance.market import words
from compliance.market.calendar import Month, Span, Term

HourlyKw = Annotated[Hourly, kinds.EachHour(KW)]


class ScrPeakHours(Event, tag="scr_peak_hours", kw_only=True):
    """A zone's SCR Load Zone Peak Hours, for a Capability Period or for a month."""

    title = "SCR peak hours"
    key_fields = ("zone", "period", "month")

    zone: Zone
    period: PeriodName | None = None
    month: MonthName | None = None
    hours: PeakHours

    @property
    def term(self) -> Term:
        return next(each for each in (self.period, self.month) if each)

    @property
    def span(self) -> Span:
        return self.term.span

    def faults(self) -> Iterator[Fault]:
        if bool(self.period) == bool(self.month):
            yield Fault("period", "either a period or a month")
        else:
            yield from peak_hour_faults(self.hours, self.term.holds, words.period(self.term))

    def describe(self) -> str:
        return (
            f"Zone {self.zone} had "
            f"{words.count(len(self.hours), 'SCR peak hour')} in {words.period(self.term)}"
        )


class Meter(OnDay, tag="meter", kw_only=True):
    """An SCR's metered load for one day."""

    title = "Meter data"
    key_fields = ("resource", "day")
    bulky = True

    resource: ResourceId
    day: Day
    load_kw: Annotated[HourlyKw, Label("Load")]
    added_kw: Annotated[
        HourlyKw | None,
        Label("Added back", "Verified reductions in a Transmission Owner's program or the DADRP."),
    ] = None
    dsasp_baseline_kw: Annotated[HourlyKw | None, Label("DSASP baseline")] = None
    received: Received = None
    waived: Waived = False

    def describe(self) -> str:
        return f"{self.resource} drew {self.shown('load_kw')} on {words.day(self.day)}"


class ScrEnrollment(InPeriod, tag="scr_enrollment", kw_only=True):
    """An SCR's enrollment for a Capability Period, with its Average Coincident Load (ACL)."""

    title = "SCR enrollment"
    key_fields = ("resource", "period")

    resource: ResourceId
    period: PeriodName
    ucap_factor: Annotated[
        Factor, Label("UCAP factor", "Its performance, accreditation and loss factors together.")
    ]
    acl_kw: Annotated[Kw | None, Label("ACL", "Empty means computed from meter data.")] = None
    provisional: Annotated[Flag, Label("The ACL is provisional")] = False
    meter_installed: Day | None = None

    def faults(self) -> Iterator[Fault]:
        if self.provisional and self.acl_kw is None:
            yield Fault("acl_kw", "the Provisional ACL")

    def describe(self) -> str:
        acl = (
            "a computed ACL"
            if self.acl_kw is None
            else f"{'a Provisional' if self.provisional else 'an'} ACL of {words.kw(self.acl_kw)}"
        )
        return f"{self.resource} is enrolled for {words.period(self.period)} with {acl}"


class ScrIncremental(InPeriod, tag="scr_incremental", kw_only=True):
    """An increase to an SCR's ACL, for some months of a Capability Period."""

    title = "Incremental ACL"
    key_fields = ("resource", "period")

    resource: ResourceId
    period: PeriodName
    kw: Annotated[Kw, Label("Increase")]
    months: Annotated[tuple[Month, ...], kinds.Several(kinds.Named(Month))]
    reported: Annotated[
        Day | None, Label("Reported on", "Empty means with the opening enrollment.")
    ] = None
    icap_increase_kw: Annotated[Kw, Label("Increase in eligible ICAP")] = Decimal(0)
    prior_icap_kw: Annotated[Kw, Label("Eligible ICAP before the increase")] = Decimal(0)

    @property
    def happened(self) -> date | None:
        return self.reported

    def faults(self) -> Iterator[Fault]:
        if any(month.period != self.period for month in self.months):
            yield Fault("months", f"months of {self.period}")

    def describe(self) -> str:
        return (
            f"{self.resource}'s ACL rises by {words.kw(self.kw)} in "
            f"{words.listed(map(words.period, self.months))}"
        )


class ScrIneligible(InMonth, tag="scr_ineligible", kw_only=True):
    """SCR capacity that the ISO determined to be ineligible or unavailable."""

    title = "Ineligible SCR capacity"
    key_fields = ("resource", "month")

    resource: ResourceId
    month: MonthName
    kw: Annotated[Kw, Label("Ineligible")]

    def describe(self) -> str:
        return (
            f"{words.kw(self.kw)} of {self.resource} was ineligible in {words.period(self.month)}"
        )


class _OverMonths(Event, kw_only=True):
    key_fields = ("resource", "first_month")

    resource: ResourceId
    first_month: MonthName
    last_month: MonthName

    if TYPE_CHECKING:
        reported: date | None

    @property
    def span(self) -> Span:
        return Span(self.first_month.number, self.last_month.number)

    @property
    def happened(self) -> date | None:
        return self.reported

    @property
    def when(self) -> str:
        told = f"reported on {words.day(self.reported)}" if self.reported else "not reported"
        return f"from {words.period(self.first_month)} to {words.period(self.last_month)}, {told}"

    def faults(self) -> Iterator[Fault]:
        if self.last_month < self.first_month:
            yield Fault("last_month", "a month that is not before the first")


class ScrChangeOfStatus(_OverMonths, tag="scr_change_of_status", kw_only=True):
    """A lasting drop in an SCR's load, which its RIP must report."""

    title = "SCR Change of Status"

    reported: Annotated[Day | None, Label("Reported on", "Empty if the RIP never reported it.")] = (
        None
    )
    reduction_kw: Annotated[Kw | None, Label("Reduction", "Needed if it was reported.")] = None

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        if self.reported and self.reduction_kw is None:
            yield Fault("reduction_kw", "the reduction that was reported")

    def describe(self) -> str:
        size = "" if self.reduction_kw is None else f" of {words.kw(self.reduction_kw)}"
        return f"{self.resource} had a Change of Status{size} {self.when}"


class ScrChangeOfLoad(_OverMonths, tag="scr_change_of_load", kw_only=True):
    """A drop in an SCR's load that is not a Change of Status (5.12.11.1.3.1)."""

    title = "SCR Change of Load"

    reduction_kw: Annotated[Kw, Label("Reduction")]
    reported: Annotated[
        Day | None, Label("Reported on", "Empty if the RIP has not reported it.")
    ] = None

    def describe(self) -> str:
        return f"{self.resource} had a Change of Load of {words.kw(self.reduction_kw)} {self.when}"
