"""MST 5.11: each locality's UCAP requirement, and each LSE's share of it."""

from collections import defaultdict
from decimal import Decimal
from fractions import Fraction

from compliance.events.buyers import LoadShift, LseLoad, Requirement
from compliance.market import words
from compliance.market.calendar import Month, Period
from compliance.market.places import lies_in, locality_of
from settlement.tariff.facts import Facts, Missing
from settlement.tariff.working import Working


def requirement(working: Working, locality: str, period: Period) -> Requirement:
    found = working.facts.one(Requirement, locality, period=period)
    if found is None:
        raise Missing(f"the {locality} capacity requirement for {words.period(period)}")
    working.cite(found)
    return found


def ucap_required(working: Working, posted: Requirement) -> Fraction:
    return working.step(
        f"{posted.locality} UCAP requirement",
        Fraction(posted.peak_load_mw)
        * Fraction(posted.percent)
        / 100
        * Fraction(1 - posted.translation_factor),
        f"{words.mw(posted.peak_load_mw)} × {posted.percent}% × (1 − {posted.translation_factor})",
        section="5.11.1" if posted.locality == "NYCA" else "5.11.4",
    )


def share_of_load(working: Working, locality: str, period: Period, load: Decimal) -> Fraction:
    posted = requirement(working, locality, period)
    required = ucap_required(working, posted)
    how = f"{words.mw(required)} × {words.mw(load)} of load ÷ {words.mw(posted.peak_load_mw)}"
    return working.step(
        f"Share of it, {locality}",
        required * Fraction(load) / Fraction(posted.peak_load_mw),
        how,
        section="5.11.1",
    )


class Lse:
    """One LSE's month."""

    def __init__(self, facts: Facts, name: str, month: Month) -> None:
        self.facts, self.name, self.month = facts, name, month
        self.loads: list[LseLoad] = []
        self.shifts: list[LoadShift] = []

    def load(self, working: Working, locality: str) -> Decimal:
        """In the locality's zones, after the shifts that its reported loads do not yet include."""
        reported = {
            each.zone: each for each in self.loads if lies_in(locality_of(each.zone), locality)
        }
        working.cite(*reported.values())
        by_zone = defaultdict(Decimal, {zone: each.peak_mw for zone, each in reported.items()})
        for shift in self.shifts:
            as_of = reported[shift.zone].as_of if shift.zone in reported else None
            if lies_in(locality_of(shift.zone), locality) and not (as_of and shift.day <= as_of):
                working.cite(shift)
                moved = shift.peak_mw if shift.gaining == self.name else -shift.peak_mw
                by_zone[shift.zone] += working.step(
                    f"Load shift {shift.ref}, Zone {shift.zone}", moved, section="5.11.3"
                )
        for zone, load in by_zone.items():
            if load < 0:
                raise Missing(
                    f"a load of {self.name} in Zone {zone} for "
                    f"{words.period(self.month)} that covers what it lost"
                )
        return sum(by_zone.values(), Decimal(0))

    def share(self, working: Working, locality: str) -> Fraction:
        load = self.load(working, locality)
        return share_of_load(working, locality, self.month.period, load) if load else Fraction(0)


def lses_in(facts: Facts, month: Month, only: str | None = None) -> list[Lse]:
    found: dict[str, Lse] = {}
    for load in facts.every(LseLoad) if only is None else facts.of(LseLoad, only):
        if load.month == month:
            found.setdefault(load.participant, Lse(facts, load.participant, month)).loads.append(
                load
            )
    for shift in facts.every(LoadShift):
        for name in (shift.losing, shift.gaining) if shift.moves_load_in(month) else ():
            if only in (None, name):
                found.setdefault(name, Lse(facts, name, month)).shifts.append(shift)
    return [found[name] for name in sorted(found)]
