"""LSEs' shares and obligations for a month, and the load shifts between them."""

from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from compliance.events.buyers import LoadShift, LseCapacity
from compliance.events.capacity import SpotPrice
from compliance.market.calendar import Month
from compliance.market.places import LOCALITIES
from compliance.market.quantities import rounded
from settlement.tariff import load_shifts, obligations
from settlement.tariff.auction import auction_of
from settlement.tariff.facts import Facts, Missing
from settlement.tariff.findings import Finding
from settlement.tariff.obligations import Lse
from settlement.tariff.rules import supplemental_supply
from settlement.tariff.working import Working


@dataclass
class Obligation:
    participant: str
    locality: str
    load_mw: Decimal | None = None
    share_mw: Decimal | None = None
    obligation_mw: Decimal | None = None
    # The obligation rests on our own clearing, since no cleared MW are posted.
    estimated: bool = False
    held_mw: Decimal | None = None
    waiting_for: str = ""


def _cleared(facts: Facts, month: Month) -> dict[str, tuple[Fraction, bool]]:
    found = {
        each.locality: (Fraction(each.cleared_mw), False)
        for each in facts.every(SpotPrice)
        if each.month == month and each.cleared_mw is not None
    }
    if len(found) < len(LOCALITIES):
        with suppress(Missing):
            ours = auction_of(Working(facts), month).clear().cleared
            found = {locality: (mw, True) for locality, mw in ours.items()} | found
    return found


def of(facts: Facts, month: Month, lses: list[Lse]) -> list[Obligation]:
    """An obligation is the LSE's share of what the auction cleared (5.11.1)."""
    cleared, rows = _cleared(facts, month) if lses else {}, []
    facts.expect([each.name for each in lses], LseCapacity)
    for lse in lses:
        for locality in LOCALITIES:
            row, working = Obligation(lse.name, locality), Working(facts)
            try:
                row.load_mw = lse.load(working, locality)
                if not row.load_mw:
                    continue
                row.share_mw = rounded(lse.share(working, locality), 3)
                if locality in cleared:
                    mw, row.estimated = cleared[locality]
                    peak = obligations.requirement(working, locality, month.period).peak_load_mw
                    row.obligation_mw = rounded(mw * Fraction(row.load_mw) / Fraction(peak), 3)
                row.held_mw = supplemental_supply.held(working, lse, locality)
            except Missing as missing:
                row.waiting_for = str(missing)
            rows.append(row)
    return rows


def mismatches(facts: Facts, month: Month, lses: list[Lse]) -> list[str]:
    found = []
    for locality in LOCALITIES:
        with suppress(Missing):
            found.append(supplemental_supply.load_mismatch(Working(facts), lses, locality, month))
    return [each for each in found if each]


def shifts(
    facts: Facts, month: Month, participant: str | None = None
) -> list[tuple[LoadShift, Finding]]:
    return [
        (shift, load_shifts.payment(facts, shift))
        for shift in facts.every(LoadShift)
        if Month.of(shift.day) <= month <= shift.last_paid
        and participant in (None, shift.losing, shift.gaining)
    ]
