"""A RIP's zones, calls and small shortfalls."""

from collections import defaultdict
from datetime import date
from decimal import Decimal
from typing import Any

import msgspec
from django.db.models import F

from compliance.directory import Tenure
from compliance.events.scr_calls import ScrPerformance
from compliance.log.reading import StoredLog
from compliance.market.calendar import Period
from compliance.shelf import Shelf
from settlement.assessment.models import FindingVersion, Standing
from settlement.present import facts_on
from settlement.tariff.facts import Facts
from settlement.tariff.performance import Portfolio, calls_in, portfolios
from settlement.tariff.rules import scr_portfolio, scr_shortfalls


def portfolios_of(rip: str, period: Period, today: date) -> list[Portfolio]:
    """Reads only this RIP's part of the market, and of each call's data."""
    held = set(
        Tenure.objects.filter(participant=rip, holds=True).values_list("resource", flat=True)
    )
    keys = [
        ScrPerformance(resource=name, call=call.ref, reduction_kw=()).key
        for call in calls_in(facts_on(today, period.span), period)
        for name in held
    ]
    log = StoredLog(keys={ScrPerformance.type_name(): keys})
    return portfolios(Facts(Shelf(log, period.span), today), period, rip=rip, among=held)


def zones_of(rip: str, period: Period, today: date) -> list[dict[str, Any]]:
    return [
        {
            "portfolio": each,
            "scrs": len({unit.name for units in each.members.values() for unit in units}),
            "sold": [(month, each.supplied_mw(month)) for month in period.months],
            "best": scr_portfolio.best_hour(each)[0],
            "cost": scr_portfolio.cost_of_zeros(each),
            "chart": scr_portfolio.chart_of(each, period.months) if each.responses else None,
            "calls": [(response, max(response.reduction_mw)) for response in each.responses],
        }
        for each in portfolios_of(rip, period, today)
    ]


class _Small(msgspec.Struct):
    under_step: dict[str, Decimal]


def small_shortfalls(
    period: Period, rip: str | None = None
) -> dict[str, dict[str, tuple[int, Decimal]]]:
    """For each RIP and month, how many SCRs were short by too little to charge, and their MW."""
    current = FindingVersion.objects.filter(
        finding__rule=scr_shortfalls.UNDER_STEP.name,
        finding__month=period.months[-1],
        number=F("finding__version"),
    ).exclude(status=Standing.WITHDRAWN)
    if rip:
        current = current.filter(finding__participant=rip)
    totals: dict[str, dict[str, tuple[int, Decimal]]] = defaultdict(dict)
    for participant, working in current.values_list("finding__participant", "working"):
        for month, mw in msgspec.json.decode(working, type=_Small).under_step.items():
            count, total = totals[participant].get(month, (0, Decimal(0)))
            totals[participant][month] = (count + 1, total + mw)
    return totals
