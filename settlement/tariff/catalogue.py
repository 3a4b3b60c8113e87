"""Every rule, and the scopes in which rules are assessed."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from compliance.events import scr
from compliance.events.auction import SpotOffer
from compliance.events.base import Event
from compliance.events.behind_meter import HostLoadTerms
from compliance.events.buyers import LoadShift, LseLoad
from compliance.events.calls import DeliveryFailure
from compliance.events.capacity import Sale, ShortfallPurchase
from compliance.events.firm_fuel import FirmFuelElection
from compliance.events.information import InformationDue
from compliance.events.scr_calls import ScrErroneousPayment
from compliance.market.calendar import ALWAYS, Month, Period, Span, Term
from compliance.market.places import ZONES
from settlement.tariff.acl import Scr
from settlement.tariff.alerts import Alert
from settlement.tariff.facts import Facts
from settlement.tariff.findings import Finding
from settlement.tariff.rules import (
    bid_record,
    bidding,
    co_location,
    export_curtailment,
    external_delivery,
    failure,
    firm_fuel,
    firm_fuel_duties,
    host_load_forecast,
    late_information,
    oversale,
    registration,
    scr_enrollment,
    scr_portfolio,
    scr_sanctions,
    scr_shortfalls,
    spot_price_check,
    sre,
    supplemental_supply,
)
from settlement.tariff.terms import ResourceMonth

RULES = {
    rule.name: rule
    for rule in (
        bidding.BIDDING,
        export_curtailment.CURTAILMENT,
        sre.SRE,
        late_information.LATE,
        firm_fuel.FIRM_FUEL,
        oversale.OVERSALE,
        oversale.PURCHASE,
        external_delivery.DELIVERY,
        scr_shortfalls.PROVISIONAL,
        scr_shortfalls.INCREMENTAL,
        scr_shortfalls.CHANGE,
        scr_shortfalls.INELIGIBLE,
        scr_sanctions.UNREPORTED,
        scr_sanctions.SECOND_TEST,
        scr_sanctions.RECOVERY,
        scr_portfolio.PORTFOLIO,
        supplemental_supply.FEE,
        supplemental_supply.LOAD_MISMATCH,
        spot_price_check.DIFFERS,
        bidding.WITHDRAWAL,
        bidding.DURATION,
        co_location.CSR_SUM,
        registration.UNREGISTERED,
        firm_fuel_duties.LATE_ELECTION,
        firm_fuel_duties.NO_PLAN,
        firm_fuel_duties.LATE_CHANGE,
        host_load_forecast.FORECAST,
        scr_enrollment.TOO_LONG,
        scr_enrollment.NOT_ALLOWED,
        scr_enrollment.MOVED,
        scr_enrollment.LATE_METER,
        scr_portfolio.LATE_DATA,
        scr_portfolio.CHANGE_OF_LOAD,
        scr_shortfalls.UNDER_STEP,
        scr_portfolio.PORTFOLIO.under_step,
        oversale.OVERSALE.under_step,
        oversale.PURCHASE.under_step,
        external_delivery.DELIVERY.under_step,
        failure.FAILED,
    )
}

Output = Iterable[Finding | Alert]
Assess = Callable[[Facts, str, Any], Output]


@dataclass(frozen=True)
class Scope:
    """Rules that are assessed together, for one subject (or the market) and one term.

    An event of an `opened_by` type calls for an assessment of each term that it bears on.
    """

    name: str
    term: Callable[[Month], Term]
    opened_by: tuple[type[Event], ...]
    assess: Assess
    before_it_begins: Assess = lambda *_: ()
    # If given, these are its subjects, whatever the subject of the event that opens it.
    subjects: tuple[str, ...] = ()
    months_before: int = 0

    def window(self, term: Term) -> Span:
        """The months whose events the rules can see."""
        return Span(max(term.span.first - self.months_before, 0), term.span.last)


def _each(*rules: Assess) -> Assess:
    return lambda *arguments: (found for rule in rules for found in rule(*arguments))


def _resource_month(facts: Facts, resource: str, month: Month) -> Iterator[Finding]:
    unit = ResourceMonth.find(facts, resource, month)
    if unit is None:
        yield from registration.assess(facts, resource, month)
        return
    for rule in (bidding.assess, sre.assess, oversale.assess):
        yield from rule(unit)


def _resource_month_ahead(facts: Facts, resource: str, month: Month) -> Output:
    unit = ResourceMonth.find(facts, resource, month)
    return oversale.warn(unit) if unit else ()


def _market_month(facts: Facts, _: str, month: Month) -> Iterator[Finding]:
    yield from bid_record.assess(facts, month)
    yield from co_location.assess(facts, month)


def _scr_period(facts: Facts, resource: str, period: Period) -> Iterator[Finding | Alert]:
    for holder, held in Scr(facts, resource, period).by_holder().items():
        enrolled = Scr(facts, resource, period, holder)
        for rule in (scr_shortfalls.assess, scr_sanctions.assess, scr_enrollment.assess):
            yield from rule(enrolled, holder, held)


_OPEN_AN_SCR = (
    scr.ScrEnrollment,
    scr.ScrIncremental,
    scr.ScrChangeOfStatus,
    scr.ScrIneligible,
    ScrErroneousPayment,
)
_MONTH, _PERIOD, _YEAR = Month, attrgetter("period"), attrgetter("year")

SCOPES = {
    scope.name: scope
    for scope in (
        Scope(
            "resource-month",
            _MONTH,
            (Sale, ShortfallPurchase),
            _resource_month,
            _resource_month_ahead,
        ),
        Scope("market-month", _MONTH, (Sale,), _market_month, subjects=("",)),
        # Three periods back reaches the ACL's like period and a run of Provisional ACLs.
        Scope("scr", _PERIOD, _OPEN_AN_SCR, _scr_period, months_before=18),
        Scope(
            "portfolio",
            _PERIOD,
            (Sale, scr.ScrChangeOfLoad, scr.ScrEnrollment),
            scr_portfolio.assess,
            subjects=ZONES,
        ),
        Scope(
            "request", _MONTH, (InformationDue,), late_information.assess, late_information.assess
        ),
        Scope("lses", _MONTH, (LseLoad, LoadShift), supplemental_supply.assess, subjects=("",)),
        Scope("auction", _MONTH, (SpotOffer,), spot_price_check.assess, subjects=("",)),
        Scope("delivery", _PERIOD, (DeliveryFailure,), external_delivery.assess),
        Scope(
            "firm-fuel",
            _YEAR,
            (FirmFuelElection,),
            _each(firm_fuel.assess, firm_fuel_duties.assess),
            firm_fuel_duties.assess,
        ),
        Scope(
            "host-load",
            _YEAR,
            (HostLoadTerms,),
            host_load_forecast.assess,
            months_before=ALWAYS.last,
        ),
    )
}
