"""MST 5.12.12.2: the sanctions that stand beside a single SCR's shortfall."""

from collections.abc import Iterator
from datetime import date
from fractions import Fraction
from functools import partial

from compliance.events.scr_calls import ScrCall, ScrEnergyPayment, ScrErroneousPayment
from compliance.market import words
from compliance.market.calendar import Month
from compliance.market.quantities import KW_PER_MW
from settlement.tariff import performance
from settlement.tariff.acl import Scr
from settlement.tariff.deadlines import in_time
from settlement.tariff.facts import Missing
from settlement.tariff.findings import Finding, Nature, Rule
from settlement.tariff.readings import Reading
from settlement.tariff.rules.scr_shortfalls import Months, short_mw, unreported_drop
from settlement.tariff.terms import ResourceMonth, registration
from settlement.tariff.working import Working

UNREPORTED = Rule(
    "scr_unreported_change", "Change of Status not reported", "5.12.12.2", Nature.SANCTION
)
SECOND_TEST = Rule("scr_second_test", "No data for the second test", "5.12.12.2", Nature.SANCTION)
RECOVERY = Rule("scr_energy_recovery", "Energy payments recovered", "5.12.12.2", Nature.SANCTION)


def assess(scr: Scr, holder: str, held: Months) -> Iterator[Finding]:
    status = scr.facts.status_of(scr.period)
    for rule, judge in (
        (UNREPORTED, _unreported),
        (SECOND_TEST, _second_test),
        (RECOVERY, _recovery),
    ):
        yield from Working(scr.facts, rule).conclude(
            holder, scr.name, scr.period, partial(judge, scr=scr, held=held), status
        )


def _unreported(working: Working, scr: Scr, held: Months) -> str | None:
    """On the drop in load itself, with no cap, factor or floor."""
    for unit in held:
        change = scr.change_in(unit.month)
        if change and not scr.was_reported(change) and unit.supplied_mw:
            working.heading = words.period(unit.month)
            working.cite(change)
            drop = unreported_drop(working, scr, unit.month)
            if short_mw(working, scr, unit, drop):
                working.charge(
                    unit.month, "scr_unreported_multiplier", unit.price(working), drop / KW_PER_MW
                )
    # The shortfall's own rule flags one that is too small.
    working.under_step.clear()
    if not working.months:
        return None
    return (
        f"{scr.name}'s Change of Status in {words.listed(map(words.period, working.months))} "
        "was not reported within the period. This sanction comes on top of the shortfall."
    )


def _second_test(working: Working, scr: Scr, held: Months) -> str | None:
    changes = [change for unit in held if (change := scr.change_in(unit.month))]
    reported = [
        each.reported
        for each in (scr.incremental, *changes)
        if each and each.reported and each.reported <= scr.period.last_day
    ]
    if not reported:
        return None
    calls = performance.calls_in(scr.facts, scr.period)
    retests = [call for call in calls if call.kind == "second_test" and call.requires(scr.name)]
    missed = [(call, due) for call in retests if (due := _unreported_by(working, scr, call))]
    if not missed:
        return None
    first = next((call for call in calls if call.kind == "test" and scr.zone in call.zones), None)
    if first is None:
        raise Missing(
            f"a record of the first SCR test of {words.period(scr.period)} in Zone {scr.zone}"
        )
    working.cite(first, scr.months[0].resource)
    working.step("First test", first.day, first.ref, show=words.day)
    owed = [
        unit
        for unit in held
        if unit.supplied_mw and _untested(Working(scr.facts), scr, unit, first)
    ]
    if not owed:
        return None
    call, due = min(missed, key=lambda each: each[1])
    if not scr.facts.passed(due):
        raise Missing(f"{scr.name}'s data for the second test {call.ref}, due by {words.day(due)}")
    for unit in owed:
        working.heading = words.period(unit.month)
        untested = _untested(working, scr, unit, first)
        working.charge(unit.month, "scr_second_test_multiplier", unit.price(working), untested)
    return (
        f"{scr.name} changed its enrollment after the first test, and no data for the second "
        f"test on {words.day(call.day)} had come by {words.day(due)}."
    )


def _unreported_by(working: Working, scr: Scr, call: ScrCall) -> date | None:
    """The deadline, if no data has met it."""
    registered = registration(scr.facts, scr.name, Month.of(call.day)) or scr.months[0].resource
    working.cite(registered)
    due = performance.deadline(working, call, registered.participant)
    versions = performance.submitted(scr.facts, call).get(scr.name, [])
    working.cite(call, *versions[-1:])
    return None if in_time(versions, due) else due


def _untested(working: Working, scr: Scr, unit: ResourceMonth, first: ScrCall) -> Fraction:
    """The MW that were reported after the first test, and so had to be shown in the second."""

    def after_first_test(reported: date | None) -> bool:
        return reported is not None and first.day < reported <= scr.period.last_day

    total = Fraction(0)
    incremental, change = scr.incremental, scr.change_in(unit.month)
    if incremental and unit.month in incremental.months and after_first_test(incremental.reported):
        working.cite(incremental)
        supplied, factor = unit.supplied(working), scr.enrollment(working).ucap_factor
        if not factor:
            raise Missing(f"a UCAP factor above zero for {scr.name}")
        prior, most = (
            Fraction(kw) / KW_PER_MW
            for kw in (incremental.prior_icap_kw, incremental.icap_increase_kw)
        )
        total += working.step(
            "Increase in ICAP that was sold",
            min(max(Fraction(supplied) / Fraction(factor) - prior, Fraction(0)), most),
            f"{words.mw(supplied)} ÷ {factor} − {words.mw(prior)} before, "
            f"between 0 and {words.mw(most)}",
        )
    if change and after_first_test(change.reported):
        working.cite(change)
        unit.supplied(working)
        factor, reduction = scr.enrollment(working).ucap_factor, change.reduction_kw or 0
        total += working.step(
            "Change of Status, as UCAP",
            Fraction(reduction * factor) / KW_PER_MW,
            f"{words.kw(reduction)} × {factor} ÷ 1,000",
        )
    return total


def _recovery(working: Working, scr: Scr, held: Months) -> str | None:
    reasons = set()
    for unit in held:
        working.heading = words.period(unit.month)
        amounts = []
        paid = scr.facts.one(ScrEnergyPayment, scr.name, month=unit.month)
        if paid and paid.amount and _acl_was_zeroed(working, scr, unit.month):
            working.cite(paid)
            amounts.append(working.step("Paid for energy", paid.amount, show=words.money))
            reasons.add("its ACL was set to zero for want of meter data")
        if error := scr.facts.one(ScrErroneousPayment, scr.name, month=unit.month):
            working.cite(error)
            amounts.append(
                working.step(
                    "Paid in error",
                    error.amount,
                    error.reason,
                    show=words.money,
                    section="5.12.11.1",
                )
            )
            reasons.add("the ISO determined that it paid in error")
        if amounts:
            working.cite(unit.resource)
            if amounts[1:]:
                working.rests_on(Reading.RECOVERED_ONCE)
            working.owes(
                unit.month,
                max(amounts),
                "the greater of the two" if amounts[1:] else "recovered in full",
            )
    if not working.months:
        return None
    return (
        f"{scr.name}'s energy payments for {words.listed(map(words.period, working.months))} "
        f"are recovered, since {words.listed(sorted(reasons))}."
    )


def _acl_was_zeroed(working: Working, scr: Scr, month: Month) -> bool:
    peaks = scr.provisional_peaks(working) if scr.provisional else None
    if peaks and scr.reported_mean(working, peaks, "Verified ACL", "5.12.11.1.2") is None:
        return True
    if scr.incremental and month in scr.incremental.months:
        working.cite(scr.incremental)
        return scr.monthly_acl(working, month) is None
    return False
