"""MST 5.14.1.3: the fee on an LSE that holds less than its share after the spot auction."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from functools import partial

from compliance.events.buyers import LseCapacity, Requirement
from compliance.market import words
from compliance.market.calendar import Month
from compliance.market.places import OUTER, lies_in
from settlement.tariff.facts import Facts, Missing
from settlement.tariff.findings import Finding, Nature, Rule
from settlement.tariff.obligations import Lse, lses_in
from settlement.tariff.readings import Reading
from settlement.tariff.terms import spot_price
from settlement.tariff.working import Working

FEE = Rule("supplemental_supply", "Supplemental supply fee", "5.14.1.3", Nature.CHARGE, "Locality")
LOAD_MISMATCH = Rule(
    "lse_load_mismatch",
    "LSE loads do not add up to the forecast",
    "5.11.1",
    Nature.FLAG,
    "Locality",
)


def assess(facts: Facts, _: str, month: Month) -> Iterator[Finding]:
    lses, status = lses_in(facts, month), facts.status_of(month)
    facts.expect([each.name for each in lses], LseCapacity)
    for locality in OUTER:
        for lse in lses:
            yield from Working(facts, FEE).conclude(
                lse.name, locality, month, partial(_fee, lse=lse, locality=locality), status
            )
        judge = partial(load_mismatch, lses=lses, locality=locality, month=month)
        yield from Working(facts, LOAD_MISMATCH).conclude("", locality, month, judge, status)


def held(working: Working, lse: Lse, locality: str) -> Decimal:
    holdings = lse.facts.where(LseCapacity, lse.name, month=lse.month)
    if not holdings:
        raise Missing(f"the capacity that {lse.name} holds for {words.period(lse.month)}")
    working.cite(*holdings)
    within = [each for each in holdings if lies_in(each.locality, locality)]
    how = " + ".join(f"{words.mw(each.ucap_mw)} in {each.locality}" for each in within)
    return working.step("UCAP held there", sum((each.ucap_mw for each in within), Decimal(0)), how)


def short(working: Working, lse: Lse, locality: str) -> Decimal:
    share = lse.share(working, locality)
    if not share or (lacking := share - Fraction(held(working, lse, locality))) <= 0:
        return Decimal(0)
    for inner in OUTER:
        if inner != locality and lies_in(inner, locality):
            aside = Working(lse.facts)
            paid = short(aside, lse, inner)
            working.events |= aside.events
            if paid:
                lacking -= Fraction(
                    working.step(f"Already charged in {inner}", paid, reading=Reading.INSIDE_OUT)
                )
    return working.shortfall(lacking, lse.month)


def _fee(working: Working, lse: Lse, locality: str) -> str | None:
    if not (mw := short(working, lse, locality)):
        return None
    working.charge(
        lse.month, "supplemental_supply_multiplier", spot_price(working, locality, lse.month), mw
    )
    return (
        f"For {words.period(lse.month)} the LSE was {words.mw(mw)} short of its share of "
        f"the {locality} requirement after the spot auction."
    )


def load_mismatch(working: Working, lses: list[Lse], locality: str, month: Month) -> str | None:
    posted = working.facts.one(Requirement, locality, period=month.period)
    if posted is None or not lses:
        return None
    working.cite(posted)
    aside = Working(working.facts)
    total = working.step(
        "The LSEs' loads together", sum((lse.load(aside, locality) for lse in lses), Decimal(0))
    )
    gap = working.step("Forecast peak load", posted.peak_load_mw) - total
    if abs(gap) < working.parameter("load_tolerance_mw", month.first_day):
        return None
    return (
        f"In {words.period(month)} the LSEs' loads in {locality} come "
        f"to {words.mw(total)}, which is "
        f"{words.mw(abs(gap))} {'below' if gap > 0 else 'above'} the "
        f"forecast of {words.mw(posted.peak_load_mw)}."
    )
