"""Checks of single types of event against the rest of the log."""

from collections.abc import Callable
from typing import Any

from compliance.events.base import Event
from compliance.events.bids import Outage
from compliance.events.buyers import LoadShift, LseLoad
from compliance.events.calls import DeliveryFailure
from compliance.events.capacity import Rating
from compliance.events.firm_fuel import FirmFuelElection, FuelDetermination
from compliance.events.parsing import did_you_mean
from compliance.events.parties import Resource
from compliance.events.scr import ScrChangeOfStatus, ScrEnrollment
from compliance.events.scr_calls import ScrCall, ScrPerformance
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


def _performance(event: ScrPerformance, shelf: Shelf, place: Place, report: Report) -> None:
    call = next(iter(shelf.of(ScrCall, event.call)), None)
    if call and len(event.reduction_kw) != len(call.hours):
        expected = f"{len(call.hours)}, one for each hour of {call.ref}"
        report.error(place, "reduction_kw", words.count(len(event.reduction_kw), "value"), expected)


def _call(event: ScrCall, shelf: Shelf, place: Place, report: Report) -> None:
    if event.voluntary and event.zones != ("J",):
        report.warn(place, "only a request to part of Zone J is voluntary; the call will not count")
    if event.kind == "second_test" and not event.resources:
        report.warn(place, "the second test names no resources, so none is required to perform")


def _of_scr(event: Event, shelf: Shelf, place: Place, report: Report) -> None:
    if all(each.kind != "scr" for each in shelf.of(Resource, event.subject)):
        report.warn(place, f"{event.subject} is not a Special Case Resource, so no rule reads this")


def _change_of_status(event: ScrChangeOfStatus, shelf: Shelf, place: Place, report: Report) -> None:
    _of_scr(event, shelf, place, report)
    for other in shelf.of(ScrChangeOfStatus, event.resource):
        if other.key != event.key and other.span.overlaps(event.span):
            expected = f"months that do not overlap its Change of Status {other.when}"
            report.error(place, "first_month", event.first_month, expected)


def _lse_load(event: LseLoad, shelf: Shelf, place: Place, report: Report) -> None:
    for shift in shelf.every(LoadShift) if event.as_of is None else ():
        if (
            shift.zone == event.zone
            and shift.moves_load_in(event.month)
            and event.participant in (shift.losing, shift.gaining)
        ):
            report.warn(
                place,
                f"load shift {shift.ref} is applied on top of this; give as_of "
                "if the load already includes it",
            )


# The tariff adds its own, for the events that only it can judge.
CHECKS: dict[type[Event], Callable[[Any, Shelf, Place, Report], None]] = {
    FuelDetermination: _determination,
    Outage: _outage,
    FirmFuelElection: _election,
    DeliveryFailure: _delivery_failure,
    ScrPerformance: _performance,
    ScrCall: _call,
    LseLoad: _lse_load,
    ScrChangeOfStatus: _change_of_status,
    ScrEnrollment: _of_scr,
}
