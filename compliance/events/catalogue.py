"""Every type of event, by topic."""

from compliance.events import (
    auction,
    behind_meter,
    bids,
    buyers,
    calls,
    capacity,
    firm_fuel,
    information,
    money,
    parameters,
    parties,
    scr,
    scr_calls,
    steps,
)
from compliance.events.base import Event
from compliance.events.retraction import Retraction

TOPICS: dict[str, tuple[type[Event], ...]] = {
    "Who and what": (parties.Participant, parties.Resource, parties.ResourceStatus),
    "Capacity and prices": (
        capacity.Rating,
        capacity.Sale,
        capacity.ShortfallCover,
        capacity.ShortfallPurchase,
        capacity.SpotPrice,
        capacity.Lbmp,
        capacity.PeakLoadWindow,
    ),
    "Bids, outages and calls": (
        bids.Bid,
        bids.BidsComplete,
        bids.Outage,
        bids.CsrLimit,
        calls.SreCall,
        calls.SreResponse,
        calls.ExportCurtailment,
        calls.Delivery,
        calls.DeliveryFailure,
    ),
    "Required information": (information.InformationDue, information.InformationReceived),
    "Firm fuel": (
        firm_fuel.FirmFuelElection,
        firm_fuel.FirmFuelPlan,
        firm_fuel.FirmFuelPlanChange,
        firm_fuel.FirmFuelPlanFailure,
        firm_fuel.FuelDetermination,
        firm_fuel.FercReferral,
    ),
    "Special Case Resources": (
        scr.ScrEnrollment,
        scr.ScrIncremental,
        scr.ScrChangeOfStatus,
        scr.ScrChangeOfLoad,
        scr.ScrIneligible,
        scr.ScrPeakHours,
        scr.Meter,
        scr_calls.ScrCall,
        scr_calls.ScrPerformance,
        scr_calls.ScrDataWaiver,
        scr_calls.ScrEnergyPayment,
        scr_calls.ScrErroneousPayment,
    ),
    "Load Serving Entities": (
        buyers.Requirement,
        buyers.LseLoad,
        buyers.LseCapacity,
        buyers.LoadShift,
    ),
    "The spot auction": (
        auction.DemandCurve,
        auction.PeakingPlant,
        auction.SpotOffer,
        auction.CertifiedCapacity,
    ),
    "Behind-the-Meter Net Generation": (
        behind_meter.HostLoadTerms,
        behind_meter.HostLoad,
        behind_meter.NycaPeakHours,
    ),
    "Parameters": (parameters.ParameterChange, money.InterestRate),
}

# What happened in the market. These can be corrected and retracted.
FACT_TYPES = {each.type_name(): each for types in TOPICS.values() for each in types}
_STEPS: tuple[type[Event], ...] = (
    *steps.CASE_STEPS,
    steps.InformationWarning,
    *money.ACCOUNT_STEPS,
    *money.FUND_STEPS,
)
STEP_TYPES = {each.type_name(): each for each in _STEPS}
EVENT_TYPES = FACT_TYPES | STEP_TYPES | {Retraction.type_name(): Retraction}
