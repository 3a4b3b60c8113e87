"""MST 5.14.1.2: the ICAP Demand Curves, in UCAP terms."""

import tomllib
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from compliance.events.auction import DemandCurve, PeakingPlant
from compliance.market import words
from compliance.market.calendar import Period
from settlement.tariff.facts import Missing
from settlement.tariff.obligations import requirement, ucap_required
from settlement.tariff.working import Working

PRINTED = {
    (locality, period): DemandCurve(
        locality=locality,
        period=Period(period),
        note=entry["source"],
        reference_price=Decimal(points["reference_price"]),
        max_price=Decimal(points["max_price"]),
        zero_percent=Decimal(points["zero_percent"]),
    )
    for entry in tomllib.loads(Path(__file__).with_suffix(".toml").read_text())["printed"]
    for period in entry["periods"]
    for locality, points in entry["curves"].items()
}


@dataclass(frozen=True)
class Curve:
    """Flat at its cap, then a straight line through the reference point down to zero."""

    requirement: Fraction
    zero_crossing: Fraction
    reference_price: Fraction
    max_price: Fraction

    @property
    def slope(self) -> Fraction:
        return self.reference_price / (self.zero_crossing - self.requirement)

    def price_at(self, mw: Fraction) -> Fraction:
        return min(max(self.slope * (self.zero_crossing - mw), Fraction(0)), self.max_price)

    def wanted_at(self, price: Fraction) -> Fraction:
        return (
            Fraction(0)
            if price > self.max_price
            else max(self.zero_crossing - price / self.slope, Fraction(0))
        )


def curve(working: Working, locality: str, period: Period) -> Curve:
    posted = working.facts.one(DemandCurve, locality, period=period)
    working.cite(posted)
    icap = posted or PRINTED.get((locality, period))
    if icap is None:
        raise Missing(f"the {locality} demand curve for {words.period(period)}")
    factor, how = _to_ucap(working, locality, period)
    required = ucap_required(working, requirement(working, locality, period))

    def translated(label: str, price: Decimal) -> Fraction:
        source = "as recorded" if posted else icap.note
        figure = Fraction(price) / factor
        return working.step(
            label,
            figure,
            f"{words.price(price)} of ICAP ({source}) ÷ {how}",
            show=words.money,
            section="5.14.1.2",
        )

    return Curve(
        required,
        working.step(
            "Zero crossing",
            required * Fraction(icap.zero_percent) / 100,
            f"{icap.zero_percent}% of the requirement",
            section="5.14.1.2",
        ),
        translated("Price at 100%, a kW-month of UCAP", icap.reference_price),
        translated("Maximum price", icap.max_price),
    )


def _to_ucap(working: Working, locality: str, period: Period) -> tuple[Fraction, str]:
    if not working.parameter("curves_use_peaking_plant", period.first_day):
        factor = requirement(working, locality, period).translation_factor
        return Fraction(1 - factor), f"(1 − translation {factor})"
    plant = working.facts.one(PeakingPlant, locality, period=period)
    if plant is None:
        raise Missing(f"the {locality} peaking plant's factors for {words.period(period)}")
    working.cite(plant)
    return Fraction(
        plant.caf * (1 - plant.derating_factor)
    ), f"(CAF {plant.caf} × (1 − derating {plant.derating_factor}))"
