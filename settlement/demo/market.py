"""The demo's companies, units, sales and prices."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from compliance.market.calendar import Year
from compliance.market.quantities import floor_to

Fields = dict[str, Any]
YEAR = Year("2026-2027")
PERIODS = (YEAR.months[0].period, YEAR.months[6].period)

COMPANIES = {
    "ALDER": "Alder Example Power",
    "BIRCH": "Birch Example Generation",
    "CEDAR": "Cedar Example Storage",
    "MAPLE": "Maple Example Imports",
    "HAZEL": "Hazel Example Utility",
    "LARCH": "Larch Example Retail Energy",
    "OAK": "Oak Example Electric",
    "ROWAN": "Rowan Example Demand Response",
    "SUMAC": "Sumac Example Load Services",
}
# For summer and winter, in $/kW-month.
PRICES = {
    "NYCA": ("4.50", "2.80"),
    "G-J": ("5.35", "3.10"),
    "NYC": ("12.00", "7.00"),
    "LI": ("6.40", "3.60"),
}


@dataclass(frozen=True)
class Unit:
    name: str
    participant: str
    kind: str
    zone: str | None
    mw: int
    caf: str = "1"
    more: Fields = field(default_factory=dict)


UNITS = {
    "HARBOR-1": Unit("Harbor Point 1", "ALDER", "generator", "J", 200),
    "HARBOR-2": Unit("Harbor Point 2", "ALDER", "generator", "J", 180, more={"firing_mw": 15}),
    "DUNE-GT": Unit("Dune Road Turbine", "ALDER", "generator", "K", 80),
    "RIDGE-CC": Unit("Ridge Combined Cycle", "BIRCH", "generator", "G", 420),
    "MILL-HYDRO": Unit(
        "Mill Pond Hydro", "BIRCH", "generator", "E", 60, "0.8", {"duration_hours": 4}
    ),
    "KILN-1": Unit("Kiln Street 1", "ALDER", "generator", "J", 100, "0.85"),
    "KILN-2": Unit("Kiln Street 2", "ALDER", "generator", "J", 60, "0.85"),
    "FERRY-GT": Unit("Ferry Lane Turbine", "BIRCH", "generator", "H", 90, "0.85"),
    "GUST-WIND": Unit("Gusty Hill Wind", "BIRCH", "wind", "A", 120, "0.17"),
    "QUARRY-PS": Unit(
        "Quarry Pumped Storage", "CEDAR", "storage", "F", 150, more={"withdrawal_mw": 120}
    ),
    "MEADOW-PV": Unit("Meadow Solar", "CEDAR", "solar", "C", 60, "0.12", {"csr_site": "MEADOW"}),
    "MEADOW-BAT": Unit(
        "Meadow Battery",
        "CEDAR",
        "storage",
        "C",
        20,
        "0.8",
        {"csr_site": "MEADOW", "duration_hours": 4},
    ),
    "NORTH-TIE": Unit("North Tie Import", "MAPLE", "system", None, 100, more={"external": True}),
}
FIRM_FUEL = ("KILN-1", "KILN-2", "FERRY-GT")
DERATING = Decimal("0.05")


def event(type_name: str, **fields: Any) -> Fields:
    return {"type": type_name, **fields}


def registrations() -> Iterator[Fields]:
    for key, name in COMPANIES.items():
        yield event(
            "participant", participant=key, name=name, email=f"compliance@{key.lower()}.example"
        )
    for key, unit in UNITS.items():
        yield event(
            "resource",
            resource=key,
            name=unit.name,
            participant=unit.participant,
            kind=unit.kind,
            zone=unit.zone,
            **unit.more,
        )


def positions() -> Iterator[Fields]:
    for period, (first, last) in zip(PERIODS, ((13, 20), (16, 21)), strict=True):
        yield event("peak_load_window", period=period, first_hour=first, last_hour=last)
        for key, unit in UNITS.items():
            firm_caf = "1" if key in FIRM_FUEL else None
            yield event(
                "rating",
                resource=key,
                month=period.months[0],
                dmnc_mw=unit.mw,
                caf=unit.caf,
                firm_caf=firm_caf,
                derating_factor=DERATING,
            )
            ucap = floor_to(
                unit.mw * Decimal(firm_caf or unit.caf) * (1 - DERATING), Decimal("0.1")
            )
            for month in period.months:
                yield event("sale", resource=key, month=month, market="strip", ucap_mw=ucap)


def prices() -> Iterator[Fields]:
    for month in YEAR.months[:10]:
        for locality, by_season in PRICES.items():
            # One price is left out, to show a finding that waits.
            if (locality, month) != ("LI", "2027-02"):
                yield event(
                    "spot_price",
                    locality=locality,
                    month=month,
                    price=by_season[PERIODS.index(month.period)],
                )
