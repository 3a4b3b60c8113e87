"""MST 5.12.11.1: enrollments that the tariff forbids, and verification data due or late."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import partial

from compliance.events.scr import ScrEnrollment
from compliance.market import words
from compliance.market.calendar import Term
from compliance.market.hours import day_of
from settlement.tariff.acl import Scr
from settlement.tariff.alerts import Alert, Matter
from settlement.tariff.facts import Missing
from settlement.tariff.findings import Finding, Nature, Rule
from settlement.tariff.rules.scr_shortfalls import Months, short_mw
from settlement.tariff.terms import holder as holder_of
from settlement.tariff.working import Working

TOO_LONG = Rule(
    "scr_provisional_too_long", "Provisional ACL for too long", "5.12.11.1.2", Nature.FLAG
)
NOT_ALLOWED = Rule(
    "scr_incremental_not_allowed", "Incremental ACL not allowed", "5.12.11.1.5", Nature.FLAG
)
MOVED = Rule("scr_moved", "SCR moved to another RIP in mid-period", "5.12.11.1", Nature.FLAG)
LATE_METER = Rule("scr_late_verification", "Verification data late", "5.12.11.1.2", Nature.FLAG)


def assess(scr: Scr, holder: str, held: Months) -> Iterator[Finding | Alert]:
    if not scr.provisional and not scr.incremental:
        return
    for rule, judge in (
        (TOO_LONG, _too_long),
        (NOT_ALLOWED, _incremental),
        (MOVED, _moved),
        (LATE_METER, _late),
    ):
        working = Working(scr.facts, rule)
        working.cite(scr.enrolled, scr.incremental, held[0].resource)
        yield from working.conclude(
            holder,
            scr.name,
            scr.period,
            partial(judge, scr=scr, holder=holder),
            scr.facts.status_of(scr.period),
        )
    yield from _data_due(scr, holder, held)


def _too_long(working: Working, scr: Scr, holder: str) -> str | None:
    if not scr.provisional:
        return None
    allowed = working.parameter("provisional_acl_periods", scr.period.first_day)
    for back in range(1, allowed + 1):
        period = scr.period.shifted(-back)
        earlier = scr.facts.one(ScrEnrollment, scr.name, period=period)
        if not (
            earlier
            and earlier.provisional
            and holder_of(scr.facts, scr.name, period.months[-1]) == holder
        ):
            return None
        working.cite(earlier)
    return (
        f"{scr.name} has a Provisional ACL again, after "
        f"{words.count(allowed, 'consecutive period')} of one with the same RIP."
    )


def _incremental(working: Working, scr: Scr, holder: str) -> str | None:
    if scr.incremental is None:
        return None
    if scr.provisional:
        return f"{scr.name} has an Incremental ACL beside a Provisional one."
    acl, day = scr.acl(working), scr.period.first_day
    if not acl:
        return None
    percent = working.step(
        "Increase, in percent of the ACL",
        Fraction(scr.incremental.kw) / acl * 100,
        show=words.number,
    )
    share = f"{scr.name}'s Incremental ACL is {words.number(percent, 2)}% of its ACL"
    if percent < (least := working.parameter("incremental_least_percent", day)):
        return f"{share}, under the {least}% that is required."
    if scr.incremental.icap_increase_kw and percent < (
        least := working.parameter("incremental_icap_percent", day)
    ):
        return f"{share} and raises its ICAP, which takes at least {least}%."
    return None


def _moved(working: Working, scr: Scr, holder: str) -> str | None:
    first = scr.months[0]
    if first.participant == holder:
        return None
    month = next(unit.month for unit in scr.months if unit.participant == holder)
    acl = "a Provisional" if scr.provisional else "an Incremental"
    return (
        f"{scr.name} moved to another RIP from {words.period(month)}, "
        f"within a period in which it has {acl} ACL."
    )


def _verified_terms(scr: Scr) -> list[Term]:
    return [
        *([scr.period] if scr.provisional else []),
        *(scr.incremental.months if scr.incremental else ()),
    ]


def _late(working: Working, scr: Scr, holder: str) -> str | None:
    deadline = scr.verification_deadline(working)
    if not scr.facts.passed(deadline):
        return None
    days: set[date] = set()
    for term in _verified_terms(scr):
        try:
            days.update(map(day_of, scr.peak_loads(working, term, deadline).loads))
        except Missing:
            # The shortfall's own finding waits for the peak hours.
            continue
    latest = [scr.meters[day][-1] for day in days if day in scr.meters]
    late = [
        each for each in latest if not each.waived and each.received and each.received > deadline
    ]
    if not late:
        return None
    return (
        f"{scr.name}'s meter data for {words.day_runs(each.day for each in late)} came after "
        f"{words.day(deadline)}, and does not count unless that deadline is waived."
    )


def _data_due(scr: Scr, holder: str, held: Months) -> Iterator[Alert]:
    working = Working(scr.facts)
    deadline = scr.verification_deadline(working)
    if scr.facts.passed(deadline):
        return
    try:
        if all(
            scr.peak_loads(working, term, deadline).mean is not None
            for term in _verified_terms(scr)
        ):
            return
    except Missing:
        pass
    yield Alert(
        matter=Matter.VERIFICATION_DATA,
        participant=holder,
        subject=scr.name,
        ref=scr.period,
        due=deadline,
        text=f"Send {scr.name}'s meter data for the peak hours of {words.period(scr.period)}",
        cost=_cost_of_no_data(scr, held),
        consequence="The missing load counts as zero. The amount is the charge so far if none "
        "of it comes; energy payments are recovered too.",
    )


def _cost_of_no_data(scr: Scr, held: Months) -> Decimal | None:
    working = Working(scr.facts)
    try:
        acl = scr.acl(working)
        for unit in held:
            if scr.provisional or unit.month in _verified_terms(scr):
                kw = acl if scr.provisional else scr.net_acl(working, acl, unit.month)
                if short := short_mw(working, scr, unit, kw):
                    working.charge(unit.month, "scr_multiplier", unit.price(working), short)
    except Missing:
        return None
    return working.amount
