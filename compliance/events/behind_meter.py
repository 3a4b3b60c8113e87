"""What the Net-UCAP of a Behind-the-Meter Net Generation Resource is computed from."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Annotated

from compliance.events.base import Fault
from compliance.events.fields import (
    Day,
    Factor,
    Flag,
    HourlyMw,
    Label,
    Mw,
    PeakHours,
    ResourceId,
    Share,
    YearName,
)
from compliance.events.shapes import InYear, OnDay, peak_hour_faults
from compliance.market import words
from compliance.market.calendar import Span, Year


def year_served(day: date) -> Year:
    """A year's host load comes from the summer before it and the winter before that."""
    return Year.of(date(day.year + (2 if day.month >= 11 else 1), 5, 1))


class HostLoadTerms(InYear, tag="host_load_terms", kw_only=True):
    """The ISO's figures for a behind-the-meter unit's Capability Year (5.12.6.1)."""

    title = "Behind-the-meter terms"
    key_fields = ("resource", "year")

    resource: ResourceId
    year: YearName
    injection_limit_mw: Annotated[Mw, Label("Injection Limit")]
    reserve_margin: Annotated[Share, Label("Installed Reserve Margin", "0.244 for 24.4%.")]
    translation_factor: Annotated[
        Share, Label("Translation factor", "The NYCA's, from ICAP to UCAP.")
    ]
    load_adjustment: Annotated[
        Factor, Label("Weather and growth factor", "Multiplies the metered load.")
    ] = Decimal(1)
    achl_mw: Annotated[
        Mw | None, Label("Average Coincident Host Load", "Empty means computed from host load.")
    ] = None
    forecast: Annotated[
        Flag, Label("The host load is a forecast", "Metered data replaces it once all is in.")
    ] = False

    def faults(self) -> Iterator[Fault]:
        if self.forecast and self.achl_mw is None:
            yield Fault("achl_mw", "the forecast of the host load")

    def describe(self) -> str:
        return (
            f"{self.resource} may inject {words.mw(self.injection_limit_mw)} "
            f"past its host in {words.period(self.year)}"
        )


class HostLoad(OnDay, tag="host_load", kw_only=True):
    """The metered load of a behind-the-meter unit's host, for one day."""

    title = "Host load"
    key_fields = ("resource", "day")

    resource: ResourceId
    day: Day
    load_mw: Annotated[HourlyMw, Label("Host Load")]

    @property
    def span(self) -> Span:
        return year_served(self.day).span

    def describe(self) -> str:
        return f"{self.resource}'s host drew {self.shown('load_mw')} on {words.day(self.day)}"


class NycaPeakHours(InYear, tag="nyca_peak_hours", kw_only=True):
    """The top 40 NYCA load hours of the summer before a Capability Year and the winter before."""

    title = "NYCA peak hours"
    key_fields = ("year",)

    year: YearName
    hours: PeakHours

    def faults(self) -> Iterator[Fault]:
        within = "the summer before that year or the winter before that"
        return peak_hour_faults(self.hours, lambda day: year_served(day) == self.year, within)

    def describe(self) -> str:
        return (
            f"{words.count(len(self.hours), 'NYCA peak hour')} set the host "
            f"loads of {words.period(self.year)}"
        )
