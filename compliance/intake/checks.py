"""Checks of single types of event against the rest of the log."""

from collections.abc import Callable
from typing import Any

from compliance.events.base import Event
from compliance.events.bids import Outage
from compliance.events.calls import DeliveryFailure
from compliance.events.capacity import Rating
from compliance.events.firm_fuel import FirmFuelElection, FuelDetermination
from compliance.events.parsing import did_you_mean
from compliance.events.parties import Resource
from compliance.intake.problems import Place, Report
from compliance.market import words
from compliance.shelf import Shelf


def _determination(event: FuelDetermination, shelf: Shelf, place: Place, report: Report) -> None:
    outages = {each.ref: each for each in shelf.of(Outage, event.resource)}
    if event.outage not in outages:
        expected = f"the ref of an outage of {event.resource}{did_you_mean(event.outage, outages)}"
        report.error(place, "outage", event.outage, expected)
    elif not outages[event.outage].for_lack_of_fuel:
        report.warn(place, f"outage {event.outage} is not a forced outage with the cause “fuel”")


def _outage(event: Outage, shelf: Shelf, place: Place, report: Report) -> None:
    if (
        event.kind == "forced"
        and "fuel" in (event.cause or "").casefold()
        and not event.for_lack_of_fuel
    ):
        report.warn(
            place, f"only the cause “fuel” counts for firm fuel, and this is “{event.cause}”"
        )


def _election(event: FirmFuelElection, shelf: Shelf, place: Place, report: Report) -> None:
    rated = [
        each.icap_mw for each in shelf.of(Rating, event.resource) if each.month.year == event.year
    ]
    if rated and event.mw > min(rated):
        report.warn(
            place,
            f"{event.resource} elected {words.mw(event.mw)}, above its "
            f"ICAP of {words.mw(min(rated))}",
        )


def _delivery_failure(event: DeliveryFailure, shelf: Shelf, place: Place, report: Report) -> None:
    if not any(each.external for each in shelf.of(Resource, event.resource)):
        report.warn(
            place, f"{event.resource} is not external, so a failure to deliver carries no charge"
        )


# The tariff adds its own, for the events that only it can judge.
CHECKS: dict[type[Event], Callable[[Any, Shelf, Place, Report], None]] = {
    FuelDetermination: _determination,
    Outage: _outage,
    FirmFuelElection: _election,
    DeliveryFailure: _delivery_failure,
}
