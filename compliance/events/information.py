"""Information that the tariff requires, and its arrival."""

from collections.abc import Iterator
from datetime import date
from typing import Annotated

from compliance.events import kinds
from compliance.events.base import Event, Fault
from compliance.events.fields import Day, Label, Name, ParticipantId, Ref, ResourceId
from compliance.market import words
from compliance.market.calendar import Month, Span


class InformationDue(Event, tag="information_due", kw_only=True):
    """Information that a participant owes the ISO by a day."""

    title = "Information due"
    key_fields = ("ref",)

    ref: Ref
    participant: ParticipantId
    resource: Annotated[
        ResourceId | None, Label("Resource", "Needed unless it is about a load shift.")
    ] = None
    kind: Annotated[
        str,
        kinds.Choice.of(
            general="General information",
            shortfall_documentation="Shortfall documentation",
            load_shift="Load-shifting data",
        ),
    ]
    due: Day
    description: Name | None = None

    @property
    def span(self) -> Span:
        return Month.of(self.due).span

    @property
    def what(self) -> str:
        return f"{self.description or self.shown('kind')} ({self.ref})"

    def faults(self) -> Iterator[Fault]:
        if self.kind != "load_shift" and not self.resource:
            yield Fault("resource", "a resource, since its ICAP sets the sanction")

    def describe(self) -> str:
        return f"{self.what} is due from {self.participant} on {words.day(self.due)}"


class InformationReceived(Event, tag="information_received", kw_only=True):
    """The arrival of information that was due."""

    title = "Information received"
    key_fields = ("ref",)

    ref: Annotated[str, kinds.Identifier(names="information_due"), Label("Reference")]
    day: Day

    @property
    def happened(self) -> date:
        return self.day

    def describe(self) -> str:
        return f"The information for {self.ref} was received on {words.day(self.day)}"
