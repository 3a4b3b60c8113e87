"""MST 5.12.12.1: daily sanctions for required information that is late."""

from collections.abc import Iterator
from datetime import date
from fractions import Fraction
from functools import partial
from itertools import groupby

from compliance.events.information import InformationDue, InformationReceived
from compliance.market import words
from compliance.market.calendar import DAY, Month
from compliance.market.quantities import cents
from settlement.tariff.alerts import Alert, Matter
from settlement.tariff.exhibits import plotted
from settlement.tariff.facts import Facts, Missing
from settlement.tariff.findings import Chart, Finding, Nature, Rule, Series
from settlement.tariff.readings import Reading
from settlement.tariff.terms import ResourceMonth
from settlement.tariff.working import Working

LATE = Rule(
    "late_information", "Required information late", "5.12.12.1", Nature.SANCTION, "Request"
)
_RUNGS = {
    "general": ("first", "second"),
    "shortfall_documentation": ("first",),
    "load_shift": ("first", "second"),
}


def assess(facts: Facts, ref: str, month_due: Month) -> Iterator[Finding | Alert]:
    request = facts.one(InformationDue, ref)
    if request is None or not month_due.holds(request.due):
        return
    receipt = facts.one(InformationReceived, ref)
    if receipt is None:
        yield _alert(Working(facts, LATE), request)
    late = facts.days_passed(request.due + DAY, receipt.day if receipt else date.max)
    for month, days in groupby(late, Month.of):
        working = Working(facts, LATE)
        working.cite(request, receipt)
        judge = partial(_sanction, request=request, receipt=receipt, days=list(days))
        yield from working.conclude(request.participant, ref, month, judge, facts.status_of(month))


def _rung(working: Working, request: InformationDue, day: date) -> str | None:
    """The start of the names of the parameters that price this late day."""
    names = [f"late_{request.kind}_{rung}" for rung in _RUNGS[request.kind]]
    reached = [
        name for name in names if (day - request.due).days >= working.parameter(f"{name}_day", day)
    ]
    return reached[-1] if reached else None


def _icap(working: Working, request: InformationDue) -> Fraction | None:
    if request.kind == "load_shift":
        return None
    month = Month.of(request.due)
    unit = ResourceMonth.find(working.facts, request.resource or "", month)
    if unit is None:
        raise Missing(f"a record of who holds {request.resource} in {words.period(month)}")
    return unit.icap(working)


def _daily(working: Working, rung: str, icap: Fraction | None, day: date) -> tuple[Fraction, str]:
    least = working.parameter(f"{rung}_least", day)
    if icap is None:
        return Fraction(least), words.money(least)
    per_mw = working.parameter(f"{rung}_per_mw", day)
    how = f"the higher of {words.money(least)} and {words.money(per_mw)} × {words.mw(icap)}"
    return max(Fraction(least), Fraction(per_mw) * icap), how


def _sanction(
    working: Working, request: InformationDue, receipt: InformationReceived | None, days: list[date]
) -> str | None:
    rungs = {day: rung for day in days if (rung := _rung(working, request, day))}
    if not rungs:
        return None
    icap = _icap(working, request)
    rates = {day: _daily(working, rung, icap, day) for day, rung in rungs.items()}
    parts = []
    for (rate, how), group in groupby(rates, rates.__getitem__):
        run = list(group)
        first, last = ((day - request.due).days for day in (run[0], run[-1]))
        label = f"Late day {first}" if first == last else f"Late days {first} to {last}"
        how = f"{words.day_runs(run)}: {words.count(len(run), 'day')} × {how}"
        parts.append(working.step(label, rate * len(run), how, show=words.price))
    month = Month.of(days[0])
    working.owes(month, sum(parts), " + ".join(map(words.price, parts)), Reading.RECEIPT_DAY)
    series = [
        Series("Sanction", plotted(rates[day][0] if day in rates else 0 for day in days), "red")
    ]
    working.charts.append(
        Chart(
            "Each late day",
            f"Day of {words.period(month)}",
            "Dollars",
            [str(day.day) for day in days],
            series,
        )
    )
    arrived = (
        f"arrived on {words.day(days[-1])}"
        if receipt and receipt.day == days[-1]
        else f"had not arrived by {words.day(days[-1])}"
    )
    return (
        f"{request.what} was due on {words.day(request.due)} and {arrived}. "
        f"The sanction runs for {words.count(len(rates), 'day')} of {words.period(month)}."
    )


def _alert(working: Working, request: InformationDue) -> Alert:
    rung = f"late_{request.kind}_first"
    first_day = request.due + working.parameter(f"{rung}_day", request.due + DAY) * DAY
    try:
        cost = cents(_daily(working, rung, _icap(working, request), first_day)[0])
    except Missing:
        cost = None
    rising = ", and more later" if len(_RUNGS[request.kind]) > 1 else ""
    rate = f"of up to {words.money(cost)} " if cost else ""
    return Alert(
        matter=Matter.INFORMATION,
        participant=request.participant,
        subject=request.resource or "",
        ref=request.ref,
        due=request.due,
        text=f"Send {request.what}",
        cost=cost,
        consequence=f"A sanction {rate}for each day from {words.day(first_day)}{rising}.",
    )
