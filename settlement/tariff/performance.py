"""MST 5.12.11.1: the calls on SCRs, and the performance data that met its deadline."""

from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cached_property

from compliance.events.capacity import Sale, ShortfallCover, ShortfallPurchase
from compliance.events.parties import Resource
from compliance.events.scr import ScrEnrollment
from compliance.events.scr_calls import ScrCall, ScrDataWaiver, ScrPerformance
from compliance.market.calendar import DAY, Month, Period
from compliance.market.quantities import KW_PER_MW
from settlement.tariff.deadlines import in_time
from settlement.tariff.facts import Facts
from settlement.tariff.terms import ResourceMonth
from settlement.tariff.working import Working


def calls_in(facts: Facts, period: Period) -> list[ScrCall]:
    held = [
        call for call in facts.every(ScrCall) if period.holds(call.day) and facts.passed(call.day)
    ]
    return sorted(held, key=lambda call: call.start)


def submitted(facts: Facts, call: ScrCall) -> dict[str, list[ScrPerformance]]:
    return facts.versions_by(ScrPerformance, call.ref, "resource")


def deadline(working: Working, call: ScrCall, rip: str) -> date:
    due: date = call.day + working.parameter("performance_data_days", call.day) * DAY
    waiver = working.facts.one(ScrDataWaiver, rip, call=call.ref)
    working.cite(waiver)
    return max(due, waiver.until) if waiver else due


@dataclass
class Response:
    """How one RIP's SCRs in one zone answered one call. The lists hold their ids."""

    call: ScrCall
    deadline: date
    reduction_mw: list[Decimal]
    counted: list[str] = field(default_factory=list)
    # No data in time; data that came late, with its day; data that no longer fits the call's hours.
    missing: list[str] = field(default_factory=list)
    late: dict[str, date | None] = field(default_factory=dict)
    misfit: list[str] = field(default_factory=list)


class Portfolio:
    """One RIP's SCRs in one zone, over a Capability Period."""

    def __init__(self, facts: Facts, rip: str, zone: str, period: Period) -> None:
        self.facts, self.rip, self.zone, self.period = facts, rip, zone, period
        self.members: dict[Month, list[ResourceMonth]] = {month: [] for month in period.months}
        # What its responses were read from, for each finding to go on from.
        self.working = Working(facts)

    def supplied_mw(self, month: Month) -> Decimal:
        return sum((unit.supplied_mw for unit in self.members[month]), Decimal(0))

    @cached_property
    def responses(self) -> list[Response]:
        calls = calls_in(self.facts, self.period)
        return [
            self._response(call) for call in calls if self.zone in call.zones and not call.voluntary
        ]

    def _response(self, call: ScrCall) -> Response:
        response = Response(
            call, deadline(self.working, call, self.rip), [Decimal(0)] * len(call.hours)
        )
        data = submitted(self.facts, call)
        self.working.cite(call)
        for unit in self.members[Month.of(call.day)]:
            versions = data.get(unit.name, [])
            timely = in_time(versions, response.deadline)
            self.working.cite(unit.resource, timely, *versions[-1:])
            if versions and timely is not versions[-1]:
                response.late[unit.name] = versions[-1].received
            if timely is None:
                response.missing += (
                    [unit.name] if call.requires(unit.name) and self._takes_part(unit) else []
                )
            elif len(timely.reduction_kw) != len(call.hours):
                response.misfit.append(unit.name)
            else:
                response.counted.append(unit.name)
                for index, kw in enumerate(timely.reduction_kw):
                    response.reduction_mw[index] += kw / KW_PER_MW
        return response

    def _takes_part(self, unit: ResourceMonth) -> bool:
        """A registration outlives its SCR. One that neither sells nor is enrolled owes no data."""
        sells = any(sale.month.period == self.period for sale in self.facts.of(Sale, unit.name))
        return sells or bool(self.facts.one(ScrEnrollment, unit.name, period=self.period))


def portfolios(
    facts: Facts,
    period: Period,
    zone: str | None = None,
    rip: str | None = None,
    among: Collection[str] | None = None,
) -> list[Portfolio]:
    """`among` holds every resource that can be a member, if the caller knows them."""

    def wanted(each: Resource) -> bool:
        return each.kind == "scr" and zone in (None, each.zone) and rip in (None, each.participant)

    facts.expect(among or (), Resource)
    registered = (
        facts.every(Resource)
        if among is None
        else [each for name in among for each in facts.of(Resource, name)]
    )
    names = sorted({each.resource for each in registered if wanted(each)})
    facts.expect(names, ScrEnrollment, Sale, ShortfallCover, ShortfallPurchase)
    found: dict[tuple[str, str], Portfolio] = {}
    months = period.months
    for name in names:
        for month in months:
            if (unit := ResourceMonth.find(facts, name, month)) and wanted(unit.resource):
                key = (unit.participant, unit.resource.zone or "")
                if key not in found:
                    found[key] = Portfolio(facts, *key, period)
                found[key].members[month].append(unit)
    return [found[key] for key in sorted(found)]
