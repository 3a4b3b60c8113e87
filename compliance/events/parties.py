"""Who and what: participants and their resources."""

from collections.abc import Iterator
from typing import Annotated

from compliance.events import kinds
from compliance.events.base import Event, Fault
from compliance.events.fields import (
    Day,
    Flag,
    Id,
    Label,
    Locality,
    MonthName,
    Mw,
    Name,
    ParticipantId,
    ResourceId,
    Zone,
)
from compliance.events.shapes import OverDays
from compliance.market import words
from compliance.market.calendar import ALWAYS, Span

RESOURCE_KINDS = kinds.Choice.of(
    generator="Generator",
    storage="Energy storage",
    wind="Wind",
    solar="Solar",
    municipal="Municipal generation",
    system="System Resource",
    aggregation="Aggregation",
    scr="Special Case Resource",
)


class Participant(Event, tag="participant", kw_only=True):
    """A company that supplies or buys capacity."""

    title = "Participant"
    key_fields = ("participant",)

    participant: Annotated[Id, Label("Participant", "A short id that other records use.")]
    name: Name
    email: Annotated[Annotated[str, kinds.Email()] | None, Label("E-mail", "Notices go here.")] = (
        None
    )

    def describe(self) -> str:
        return f"{self.participant} is {self.name}"


class Resource(Event, tag="resource", kw_only=True):
    """A unit that can supply capacity, and who holds it from a month on."""

    title = "Resource"
    key_fields = ("resource", "since")

    resource: Annotated[Id, Label("Resource", "A short id that other records use.")]
    since: Annotated[MonthName | None, Label("Since", "Empty means always.")] = None
    participant: ParticipantId
    kind: Annotated[str, RESOURCE_KINDS]
    zone: Annotated[Zone | None, Label("Load Zone", "Needed unless it is external.")] = None
    name: Name | None = None
    ptid: Annotated[Id | None, Label("PTID", "NYISO's point identifier.")] = None
    external: Annotated[Flag, Label("External", "It lies outside the NYCA.")] = False
    locality: Annotated[
        Locality | None, Label("Locality", "Only for an external resource that has a UDR.")
    ] = None
    bidding_entity: Annotated[
        ParticipantId | None, Label("Bidding entity", "The participant designated under 5.12.8.")
    ] = None
    duration_hours: Annotated[
        Annotated[int, kinds.Quantity("hours", places=0, least=1, most=24)] | None,
        Label("Energy Duration Limitation"),
    ] = None
    withdrawal_mw: Annotated[Mw | None, Label("Greatest withdrawal", "For storage.")] = None
    firing_mw: Annotated[
        Mw | None, Label("Duct or peak firing", "The extra output that it gives (5.12.7.2).")
    ] = None
    csr_site: Annotated[
        Id | None, Label("Co-located site", "Resources that share a site are co-located.")
    ] = None

    behind_the_meter: Annotated[
        Flag, Label("Behind-the-Meter Net Generation", "It is judged on its Net-UCAP.")
    ] = False

    @property
    def span(self) -> Span:
        return Span(self.since.number, ALWAYS.last) if self.since else ALWAYS

    def faults(self) -> Iterator[Fault]:
        if not self.external and not self.zone:
            yield Fault("zone", "a zone, since the resource is not external")
        if self.locality and not self.external:
            yield Fault("locality", "nothing: only an external resource has a locality")
        if self.external and self.kind == "scr":
            yield Fault("external", "false: a Special Case Resource lies in a Load Zone")

    def describe(self) -> str:
        where = "external" if self.external else f"Zone {self.zone}"
        since = f" from {words.period(self.since)}" if self.since else ""
        return (
            f"{self.resource} ({self.shown('kind')}, {where}) is held by {self.participant}{since}"
        )


class ResourceStatus(OverDays, tag="resource_status", kw_only=True):
    """A state in which a resource may not supply capacity."""

    title = "Resource status"
    key_fields = ("resource", "first_day")

    resource: ResourceId
    first_day: Day
    last_day: Annotated[Day | None, Label("Last day", "Empty while it lasts.")] = None
    status: Annotated[
        str,
        kinds.Choice.of(
            mothball="Mothball Outage",
            inactive_reserve="Inactive Reserves",
            ineligible_forced_outage="ICAP Ineligible Forced Outage",
            retired="Retired",
        ),
    ]

    def describe(self) -> str:
        until = f" to {words.day(self.last_day)}" if self.last_day else ""
        return f"{self.resource}: {self.shown('status')} from {words.day(self.first_day)}{until}"
