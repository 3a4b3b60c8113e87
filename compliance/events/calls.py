"""Supplemental Resource Evaluation (SRE) calls, export curtailments and external deliveries."""

from datetime import date, datetime
from typing import TYPE_CHECKING, Annotated

from compliance.events import kinds
from compliance.events.base import Event
from compliance.events.fields import (
    RESOURCE,
    Day,
    Flag,
    HourlyMw,
    Id,
    Label,
    Mw,
    Ref,
    ResourceId,
    Time,
)
from compliance.events.shapes import OnDay, OverHours
from compliance.market import words
from compliance.market.calendar import Month, Span
from compliance.market.hours import day_of


class SreCall(OverHours, tag="sre_call", kw_only=True):
    """A Supplemental Resource Evaluation request: the named resources must respond."""

    title = "SRE call"
    key_fields = ("ref",)

    ref: Ref
    start: Time
    end: Time
    resources: Annotated[tuple[str, ...], kinds.Several(RESOURCE)]

    def describe(self) -> str:
        return f"SRE call {self.ref} to {words.some(self.resources, 'resource')}, {self.when}"


class SreResponse(OnDay, tag="sre_response", kw_only=True):
    """What a resource did on a day of SRE calls. What is left empty counts as zero."""

    title = "SRE response"
    key_fields = ("resource", "day")

    resource: ResourceId
    day: Day
    bid_mw: Annotated[
        HourlyMw | None, Label("Bid", "Includes a real-time bid already pending.")
    ] = None
    delivered_mw: Annotated[HourlyMw | None, Label("Delivered")] = None
    excused_mw: Annotated[
        HourlyMw | None, Label("Excused", "As the ISO accepts under 5.12.1.10.")
    ] = None
    unscheduled_mw: Annotated[
        HourlyMw | None, Label("Bid but not scheduled", "Bid at the required price.")
    ] = None

    def describe(self) -> str:
        return f"{self.resource}'s response to the SRE calls of {words.day(self.day)}"


class ExportCurtailment(OverHours, tag="export_curtailment", kw_only=True):
    """Hours in which the ISO curtailed exports from NYCA suppliers."""

    title = "Export curtailment"
    key_fields = ("ref",)

    ref: Ref
    start: Time
    end: Time
    proxy: Annotated[Id, Label("Proxy Generator Bus", "The location of its LBMP, such as PJM.")]

    def describe(self) -> str:
        return f"Exports were curtailed at {self.proxy} ({self.ref}), {self.when}"


class _AtMoment(Event, kw_only=True):
    key_fields = ("resource", "at")

    if TYPE_CHECKING:
        at: datetime

    @property
    def happened(self) -> date:
        return day_of(self.at)

    @property
    def span(self) -> Span:
        return Month.of(self.happened).span


class Delivery(_AtMoment, tag="delivery", kw_only=True):
    """An external supplier delivered its Installed Capacity Equivalent, or part of it."""

    title = "External delivery"

    resource: ResourceId
    at: Time
    partial: Annotated[Flag, Label("Only in part")] = False

    def describe(self) -> str:
        return (
            f"{self.resource} delivered "
            f"{'in part' if self.partial else 'in full'} on {words.moment(self.at)}"
        )


class DeliveryFailure(_AtMoment, tag="delivery_failure", kw_only=True):
    """An external supplier failed to deliver, for want of transmission."""

    title = "Failure to deliver"

    resource: ResourceId
    at: Time
    ucap_mw: Annotated[
        Mw | None, Label("UCAP not delivered", "Empty means all that it supplies.")
    ] = None

    def describe(self) -> str:
        size = "" if self.ucap_mw is None else f" {words.mw(self.ucap_mw)}"
        return f"{self.resource} failed to deliver{size} on {words.moment(self.at)}"
