"""MST 5.14.2.1: capacity sold beyond what a resource is qualified to sell, or bought for it."""

from collections.abc import Iterator
from fractions import Fraction

from compliance.events.capacity import ShortfallPurchase
from compliance.market import words
from compliance.market.calendar import DAY
from settlement.tariff.alerts import Alert, Matter
from settlement.tariff.facts import Missing
from settlement.tariff.findings import Finding, Nature, Rule
from settlement.tariff.readings import Reading
from settlement.tariff.terms import ResourceMonth
from settlement.tariff.working import Working

OVERSALE = Rule("oversale", "Sold more than qualified", "5.14.2.1", Nature.CHARGE)
PURCHASE = Rule("spot_purchase", "Capacity bought on its behalf", "5.14.2.1", Nature.CHARGE)


def assess(unit: ResourceMonth) -> Iterator[Finding]:
    who = (unit.participant, unit.name, unit.month)
    if unit.resource.kind != "scr" and unit.supplied_mw:
        status = unit.facts.status_of(unit.month)
        yield from Working(unit.facts, OVERSALE).conclude(
            *who, lambda w: _oversale(w, unit), status
        )
    if purchase := unit.facts.one(ShortfallPurchase, unit.name, month=unit.month):
        status = unit.facts.status_of(unit.month)
        yield from Working(unit.facts, PURCHASE).conclude(
            *who, lambda w: _purchase(w, unit, purchase), status
        )


def excess(working: Working, unit: ResourceMonth) -> Fraction:
    supplied = Fraction(unit.supplied(working))
    over = supplied - unit.qualified(working)
    if over <= 0:
        return Fraction(0)
    working.step("Supplied less qualified", over)
    rating = unit.rating_in_force
    if rating and rating.prior_ucap_mw is not None:
        working.cite(rating)
        increase = max(supplied - Fraction(rating.prior_ucap_mw), Fraction(0))
        how = f"{words.mw(supplied)} − prior UCAP {words.mw(rating.prior_ucap_mw)}"
        over = min(
            over,
            working.step(
                "Most that a new or uprated unit is charged on", increase, how, section="5.12.8"
            ),
        )
    return over


def _oversale(working: Working, unit: ResourceMonth) -> str | None:
    over = excess(working, unit)
    if not over or not (short := working.shortfall(over, unit.month)):
        return None
    working.charge(unit.month, "deficiency_multiplier", unit.price(working), short)
    return (
        f"For {words.period(unit.month)} {unit.name} sold more UCAP than it was qualified to sell, "
        f"and is short by {words.mw(short)}."
    )


def _purchase(working: Working, unit: ResourceMonth, purchase: ShortfallPurchase) -> str | None:
    working.cite(unit.resource, purchase)
    working.rests_on(Reading.PURCHASE_ONCE)
    if not (bought := working.shortfall(purchase.ucap_mw, unit.month, "UCAP bought on its behalf")):
        return None
    working.charge(unit.month, "spot_purchase_multiplier", unit.price(working), bought)
    return (
        f"The ISO bought {words.mw(bought)} of UCAP for "
        f"{words.period(unit.month)} to cover a shortfall of {unit.name}."
    )


def warn(unit: ResourceMonth) -> Iterator[Alert]:
    """Before the month begins, an oversale can still be covered."""
    if unit.resource.kind == "scr" or not unit.supplied_mw:
        return
    working = Working(unit.facts, OVERSALE)
    try:
        over = excess(working, unit)
    except Missing:
        return
    if short := working.shortfall(over, unit.month):
        multiplier = working.parameter("deficiency_multiplier", unit.month.first_day)
        try:
            cost = working.charge(unit.month, "deficiency_multiplier", unit.price(working), short)
        except Missing:
            cost = None
        yield Alert(
            matter=Matter.OVERSALE,
            participant=unit.participant,
            subject=unit.name,
            ref=unit.month,
            due=unit.month.first_day - DAY,
            text=f"Cover {words.mw(short)} that {unit.name} has oversold "
            f"for {words.period(unit.month)}",
            cost=cost,
            consequence=f"A charge of {multiplier} times the month's spot "
            f"price on {words.mw(short)}.",
        )
