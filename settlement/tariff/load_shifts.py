"""MST 5.11.3: what the gaining LSE pays the losing one. It is between them, and no finding."""

from fractions import Fraction

from compliance.events.buyers import LoadShift
from compliance.market import words
from compliance.market.calendar import Month
from compliance.market.places import around, locality_of
from settlement.tariff.facts import Facts
from settlement.tariff.findings import Finding, Nature, Rule
from settlement.tariff.obligations import share_of_load
from settlement.tariff.readings import Reading
from settlement.tariff.terms import spot_price
from settlement.tariff.working import Working

PAYMENT = Rule("load_shift", "Load-shifting payment", "5.11.3", Nature.CHARGE)


def payment(facts: Facts, shift: LoadShift) -> Finding:
    working = Working(facts, PAYMENT)
    found = working.conclude(shift.gaining, shift.ref, shift.day, lambda w: _pay(w, shift))
    return (
        found[0]
        if found
        else working.finding(shift.gaining, shift.ref, shift.day, "Nothing is due.")
    )


def _pay(working: Working, shift: LoadShift) -> str:
    working.cite(shift)
    for number in range(shift.span.first, shift.last_paid.number + 1):
        month = Month.numbered(number)
        working.heading = words.period(month)
        monthly, covered, terms = Fraction(0), Fraction(0), []
        for locality in around(locality_of(shift.zone)):
            if (
                added := share_of_load(working, locality, month.period, shift.peak_mw) - covered
            ) > 0:
                price = spot_price(working, locality, month)
                monthly, covered = monthly + added * Fraction(price), covered + added
                terms.append(f"{words.mw(added)} × {words.price(price)}")
        days = sum(day >= shift.day for day in month.days)
        how = f"({' + '.join(terms)}) × {days} ÷ {len(month.days)} days"
        working.owes(month, monthly * days / len(month.days), how, Reading.LOAD_SHIFT)
    return (
        f"{shift.gaining} pays {shift.losing} {words.money(working.amount)} "
        "for the capacity held for that load."
    )
