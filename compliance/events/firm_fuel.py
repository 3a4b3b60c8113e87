"""Firm fuel: elections, plans and the ISO's determinations."""

from collections.abc import Iterator
from datetime import date
from typing import Annotated, ClassVar

from compliance.events import kinds
from compliance.events.base import Event, Fault
from compliance.events.fields import Day, Id, Label, Mw, Name, ResourceId, Waived, YearName
from compliance.events.shapes import InYear
from compliance.market import words

DETERMINATIONS = kinds.Choice.of(
    within_control="Within its control",
    outside_control="Outside its control",
    not_a_failure="Not a failure",
)


class _OfYear(InYear, kw_only=True):
    key_fields: ClassVar[tuple[str, ...]] = ("resource", "year")

    resource: ResourceId
    year: YearName


class FirmFuelElection(_OfYear, tag="firm_fuel_election", kw_only=True):
    """MW that a unit elected to enter in the firm fuel class for a Capability Year."""

    title = "Firm-fuel election"

    mw: Annotated[Mw, Label("Elected")]
    received: Day
    waived: Waived = False

    @property
    def happened(self) -> date:
        return self.received

    def describe(self) -> str:
        waived = ", with the deadline waived" if self.waived else ""
        return (
            f"{self.resource} elected {words.mw(self.mw)} as firm for {words.period(self.year)}, "
            f"received on {words.day(self.received)}{waived}"
        )


class FirmFuelPlan(_OfYear, tag="firm_fuel_plan", kw_only=True):
    """The operating plan and fuel agreements are in place."""

    title = "Firm-fuel plan"

    day: Annotated[Day, Label("In place on")]

    @property
    def happened(self) -> date:
        return self.day

    def describe(self) -> str:
        return (
            f"{self.resource}'s fuel plan for {words.period(self.year)} was "
            f"in place on {words.day(self.day)}"
        )


class FirmFuelPlanChange(_OfYear, tag="firm_fuel_plan_change", kw_only=True):
    """A change to the plan or agreements, of which the ISO must be told promptly."""

    title = "Change of firm-fuel plan"
    key_fields = ("resource", "year", "day")

    day: Annotated[Day, Label("Changed on")]
    notified: Annotated[
        Day | None, Label("Notified on", "Empty if the supplier has not told the ISO.")
    ] = None
    description: Name | None = None

    @property
    def happened(self) -> date:
        return self.notified or self.day

    def faults(self) -> Iterator[Fault]:
        if not self.year.holds(self.day):
            yield Fault("day", f"a day in the Capability Year {self.year}")

    def describe(self) -> str:
        told = f"notified on {words.day(self.notified)}" if self.notified else "not notified"
        return f"{self.resource}'s fuel plan changed on {words.day(self.day)} ({told})"


class FirmFuelPlanFailure(_OfYear, tag="firm_fuel_plan_failure", kw_only=True):
    """The ISO determined that a unit did not establish, or did not maintain, its plan."""

    title = "Firm-fuel plan failure"

    failure: Annotated[str, kinds.Choice.of(establish="Not established", maintain="Not maintained")]
    day: Annotated[Day | None, Label("Failed on", "Needed for a plan that was not maintained.")] = (
        None
    )

    def faults(self) -> Iterator[Fault]:
        if self.failure == "maintain" and not self.day:
            yield Fault("day", "the day on which the plan ceased to be maintained")

    def describe(self) -> str:
        when = f" from {words.day(self.day)}" if self.day else ""
        return (
            f"{self.resource}'s fuel plan for {words.period(self.year)} was "
            f"{self.shown('failure').lower()}{when}"
        )


class FuelDetermination(Event, tag="fuel_determination", kw_only=True):
    """The ISO's finding on a forced outage for lack of fuel."""

    title = "Fuel determination"
    key_fields = ("resource", "outage")

    resource: ResourceId
    outage: Annotated[Id, Label("Outage", "Its reference.")]
    finding: Annotated[str, DETERMINATIONS, Label("Determination")]

    def describe(self) -> str:
        return f"{self.resource}'s fuel outage {self.outage} was {self.shown('finding').lower()}"


class FercReferral(_OfYear, tag="ferc_referral", kw_only=True):
    """The ISO referred a unit's firm-fuel conduct to FERC (5.12.15.5)."""

    title = "Referral to FERC"
    key_fields = ("resource", "year", "day")

    day: Annotated[Day, Label("Referred on")]
    matter: Name

    @property
    def happened(self) -> date:
        return self.day

    def describe(self) -> str:
        return f"{self.resource} was referred to FERC on {words.day(self.day)}: {self.matter}"
