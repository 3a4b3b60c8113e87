"""A resource's qualified capacity, month by month."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from compliance.market import words
from compliance.market.calendar import Month, Period
from settlement.tariff.facts import Facts, Missing
from settlement.tariff.findings import Step
from settlement.tariff.rules import oversale
from settlement.tariff.terms import ResourceMonth
from settlement.tariff.working import Working


@dataclass(frozen=True)
class Row:
    month: Month
    figures: list[str]
    tone: str
    remark: str
    steps: list[Step]


def months_of(facts: Facts, resource: str, period: Period) -> list[Row]:
    units = (ResourceMonth.find(facts, resource, month) for month in period.months)
    return [_row(unit) for unit in units if unit and unit.resource.kind != "scr"]


def _row(unit: ResourceMonth) -> Row:
    def figure(term: Callable[[Working], Fraction]) -> str:
        try:
            return words.number(term(Working(unit.facts)), 4)
        except Missing:
            return "—"

    caf = "—" if unit.resource.behind_the_meter else figure(unit.caf)
    figures = [
        figure(unit.icap),
        caf,
        figure(unit.qualified),
        words.number(unit.sold_mw),
        words.number(unit.supplied_mw),
        figure(unit.ice),
    ]
    working = Working(unit.facts, oversale.OVERSALE)
    tone, remark = "good", "Within its qualification"
    try:
        if not unit.supplied_mw:
            tone, remark = "", "Supplies nothing"
        elif over := oversale.excess(working, unit):
            tone, remark = "short", f"Oversold by {words.number(over, 4)} MW"
            if not unit.facts.passed(unit.month.first_day):
                tone, remark = "provisional", f"{remark}: can still be covered"
    except Missing as missing:
        tone, remark = "waiting", f"Waits for {missing}"
    return Row(unit.month, figures, tone, remark, working.steps)
