"""MST 5.14.2.3: a single SCR's four shortfalls, of which only the greatest is charged."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from compliance.events.fields import readings
from compliance.events.scr import ScrChangeOfStatus, ScrIneligible
from compliance.market import words
from compliance.market.calendar import Month
from compliance.market.quantities import KW_PER_MW, Exact
from settlement.tariff.acl import Scr
from settlement.tariff.facts import Missing
from settlement.tariff.findings import Finding, Nature, Rule, Table
from settlement.tariff.terms import ResourceMonth
from settlement.tariff.working import Working

PROVISIONAL = Rule("scr_provisional", "Provisional ACL shortfall", "5.14.2.3.1", Nature.CHARGE)
INCREMENTAL = Rule("scr_incremental", "Incremental ACL shortfall", "5.14.2.3.2", Nature.CHARGE)
CHANGE = Rule("scr_change_of_status", "Change of Status shortfall", "5.14.2.3.3", Nature.CHARGE)
INELIGIBLE = Rule("scr_ineligible", "Ineligible SCR capacity", "5.14.2.1", Nature.CHARGE)
UNDER_STEP = Rule("scr_under_step", "SCR shortfall, too small to charge", "5.14.2.1", Nature.FLAG)

Months = list[ResourceMonth]


def short_mw(
    working: Working, scr: Scr, unit: ResourceMonth, kw: Fraction, at_most: Decimal | None = None
) -> Decimal:
    """A shortfall in kW of load, as UCAP, and never more than was sold."""
    if kw <= 0:
        return Decimal(0)
    factor = scr.enrollment(working).ucap_factor
    ucap = working.step(
        "As UCAP", kw * Fraction(factor) / KW_PER_MW, f"{words.kw(kw)} × {factor} ÷ 1,000"
    )
    limits: list[Exact] = [ucap, unit.supplied(working), *([] if at_most is None else [at_most])]
    return working.shortfall(
        min(Fraction(each) for each in limits), unit.month, "Shortfall: the least of these"
    )


def _charge(working: Working, unit: ResourceMonth, short: Decimal) -> None:
    if short:
        working.charge(unit.month, "scr_multiplier", unit.price(working), short)


def _provisional(working: Working, scr: Scr, months: Months) -> str:
    acl = scr.acl(working)
    peaks = scr.provisional_peaks(working)
    if peaks is None:
        return "Its meter is too new for the Provisional ACL to be verified."
    reported = scr.reported_mean(working, peaks, "Verified ACL", "5.12.11.1.2")
    verified = reported or Fraction(0)
    if peaks.top:
        working.charts.append(peaks.chart({"Provisional ACL": acl, "Verified ACL": verified}))
    over = working.step("Provisional less Verified ACL", acl - verified, show=words.kw)
    for unit in months:
        working.heading = words.period(unit.month)
        _charge(working, unit, short_mw(working, scr, unit, over))
    why = "for want of meter data in time" if reported is None else "by its meter data"
    return (
        f"{scr.name} was enrolled with a Provisional ACL of {words.kw(acl)}, but "
        f"its Verified ACL is {words.kw(verified)}, {why}."
    )


def _incremental(working: Working, scr: Scr, months: Months) -> str:
    if scr.incremental is None:
        raise TypeError("Only months with an Incremental ACL come here.")
    acl = scr.acl(working)
    verified = scr.verified_incremental(working, scr.incremental)
    for unit in months:
        working.heading = words.period(unit.month)
        net = scr.net_acl(working, acl, unit.month)
        peaks = scr.peak_loads(working, unit.month, scr.verification_deadline(working))
        if peaks.top:
            working.charts.append(
                peaks.chart({"Enrolled ACL": acl, "Net ACL": net, "Verified ACL": verified})
            )
        over = working.step("Net less Verified ACL", net - verified, show=words.kw)
        _charge(working, unit, short_mw(working, scr, unit, over))
    return (
        f"{scr.name} raised its ACL of {words.kw(acl)} by "
        f"{words.kw(scr.incremental.kw)}, but its Verified ACL is {words.kw(verified)}."
    )


def unreported_drop(working: Working, scr: Scr, month: Month) -> Fraction:
    """The ACL, less the month's highest metered hour."""
    acl = scr.acl(working)
    loads = []
    for day in month.days:
        if day not in scr.meters or not scr.facts.passed(day):
            raise Missing(f"{scr.name}'s meter data for every day of {words.period(month)}")
        working.cite(meter := scr.meters[day][-1])
        loads += [Fraction(load) for load in set(readings(meter.load_kw, 1)) if load is not None]
    if not loads:
        raise Missing(f"any meter reading of {scr.name} in {words.period(month)}")
    how = f"{words.kw(acl)} − {words.kw(max(loads))}"
    return working.step("ACL less the month's highest load", acl - max(loads), how, show=words.kw)


def _reported_short(
    working: Working, scr: Scr, unit: ResourceMonth, change: ScrChangeOfStatus
) -> Decimal:
    reported = change.reported or scr.period.last_day
    sold = sum((sale.ucap_mw for sale in unit.sales if sale.day_sold <= reported), Decimal(0))
    if not working.step("Already sold when it was reported", sold, f"by {words.day(reported)}"):
        return sold
    reduction = working.step(
        "Reported reduction", Fraction(change.reduction_kw or 0), show=words.kw
    )
    return short_mw(working, scr, unit, reduction, at_most=sold)


def _change_of_status(working: Working, scr: Scr, months: Months) -> str:
    unreported = False
    for unit in months:
        if change := scr.change_in(unit.month):
            working.heading = words.period(unit.month)
            working.cite(change)
            if scr.was_reported(change):
                _charge(working, unit, _reported_short(working, scr, unit, change))
            else:
                unreported = True
                _charge(
                    working,
                    unit,
                    short_mw(working, scr, unit, unreported_drop(working, scr, unit.month)),
                )
    how = (
        "that was not reported within the period"
        if unreported
        else "that was reported after its capacity had been sold"
    )
    return (
        f"{scr.name} had a Change of Status {how}, for "
        f"{words.listed(map(words.period, working.months))}."
    )


def _ineligible(working: Working, scr: Scr, months: Months) -> str:
    for unit in months:
        for barred in scr.facts.where(ScrIneligible, scr.name, month=unit.month):
            working.heading = words.period(unit.month)
            working.cite(barred)
            kw = working.step("Ineligible or unavailable", Fraction(barred.kw), show=words.kw)
            _charge(working, unit, short_mw(working, scr, unit, kw))
    return (
        f"Capacity of {scr.name} that was sold for "
        f"{words.listed(map(words.period, working.months))} was ineligible or unavailable."
    )


# In the order that settles a tie, each with the months that it applies to.
_SHORTFALLS: list[
    tuple[Rule, Callable[[Working, Scr, Months], str], Callable[[Scr, Month], object]]
] = [
    (PROVISIONAL, _provisional, lambda scr, _: scr.provisional),
    (
        INCREMENTAL,
        _incremental,
        lambda scr, month: scr.incremental and month in scr.incremental.months,
    ),
    (CHANGE, _change_of_status, Scr.change_in),
    (
        INELIGIBLE,
        _ineligible,
        lambda scr, month: scr.facts.one(ScrIneligible, scr.name, month=month),
    ),
]


@dataclass(frozen=True)
class Candidate:
    rule: Rule
    working: Working
    summary: str = ""
    missing: Missing | None = None


def candidates(scr: Scr, held: Months) -> list[Candidate]:
    found = []
    for rule, judge, applies in _SHORTFALLS:
        if months := [unit for unit in held if applies(scr, unit.month) and unit.supplied_mw]:
            working = Working(scr.facts, rule)
            try:
                found.append(Candidate(rule, working, judge(working, scr, months)))
            except Missing as missing:
                found.append(Candidate(rule, working, missing=missing))
    return found


def greatest(found: list[Candidate]) -> Candidate | None:
    if not found or any(each.missing for each in found):
        return None
    best = max(found, key=lambda each: each.working.amount)
    return best if best.working.amount else None


def comparison(found: list[Candidate]) -> Table:
    best = greatest(found)
    rows = [
        [
            each.rule.title,
            each.rule.section,
            "waiting" if each.missing else words.money(each.working.amount),
            "Stands"
            if each is best
            else "Lost to the greatest"
            if best and each.working.amount
            else "—",
        ]
        for each in found
    ]
    marked = [index for index, each in enumerate(found) if each is best]
    return Table(
        "Only the greatest charge stands (5.14.2.3)",
        ["Shortfall", "Tariff", "Amount", "Outcome"],
        rows,
        marked,
    )


def assess(scr: Scr, holder: str, held: Months) -> Iterator[Finding]:
    found = candidates(scr, held)
    who, status = (holder, scr.name, scr.period), scr.facts.status_of(scr.period)
    if missing := next((each.missing for each in found if each.missing), None):
        yield from (each.working.waiting(*who, each.missing or missing) for each in found)
        return
    best = greatest(found)
    small = Working(scr.facts, UNDER_STEP)
    for each in found:
        for month, mw in each.working.under_step.items():
            if not best or month not in best.working.months:
                small.under_step[month] = max(
                    Fraction(mw), Fraction(small.under_step.get(month, 0))
                )
                small.step(
                    f"{each.rule.title}, {words.period(month)}", mw, section=each.rule.section
                )
                small.events |= each.working.events
    if small.under_step:
        summary = (
            f"{scr.name} was short by up to {words.mw(max(small.under_step.values()))} in "
            f"{words.count(len(small.under_step), 'month')}. That rounds down to nothing."
        )
        yield small.finding(*who, summary, status)
    if best:
        if found[1:]:
            best.working.tables.append(comparison(found))
            best.working.events.update(*(each.working.events for each in found))
        yield best.working.finding(*who, best.summary, status)
