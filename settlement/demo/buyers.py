"""The demo's LSEs and spot auctions. Its curves and requirements are made up too."""

from collections.abc import Iterator
from decimal import Decimal

from compliance.market.places import lies_in, locality_of
from settlement.demo.market import PERIODS, PRICES, YEAR, Fields, event

LOADS = {
    "HAZEL": {"J": 700, "H": 300},
    "LARCH": {"J": 200, "K": 100, "C": 150},
    "OAK": {"K": 300, "G": 200, "C": 1050},
}
PERCENT = {"NYCA": 124, "G-J": 82, "NYC": 78, "LI": 105}
ZERO_PERCENT = {"NYCA": 112, "G-J": 115, "NYC": 118, "LI": 118}
HELD = {
    "HAZEL": {"NYC": 530, "G-J": 260, "NYCA": 430},
    "LARCH": {"NYC": 185, "LI": 105, "NYCA": 300},
    "OAK": {"LI": 310, "G-J": 165, "NYCA": 1400},
}
OFFERS = {
    "NYC": ((60, 0), (40, 7), (40, 7), (50, 15)),
    "G-J": ((60, 1), (80, 5)),
    "LI": ((30, 0), (40, "3.75"), (30, 9)),
    "NYCA": ((250, "0.5"), (400, "2.80"), (300, 6)),
}


def events() -> Iterator[Fields]:
    for locality, percent in PERCENT.items():
        peak = sum(
            mw
            for zones in LOADS.values()
            for zone, mw in zones.items()
            if lies_in(locality_of(zone), locality)
        )
        for period, posted in zip(PERIODS, PRICES[locality], strict=True):
            where = {"locality": locality, "period": period}
            yield event(
                "requirement",
                **where,
                peak_load_mw=peak,
                percent=percent,
                translation_factor="0.05",
            )
            yield event(
                "demand_curve",
                **where,
                reference_price=posted,
                max_price=Decimal(posted) * 3,
                zero_percent=ZERO_PERCENT[locality],
            )
            yield event("peaking_plant", **where, caf="0.65", derating_factor="0.025")
    for month in YEAR.months:
        for name, zones in LOADS.items():
            for zone, mw in zones.items():
                yield event("lse_load", participant=name, month=month, zone=zone, peak_mw=mw)
            for locality, mw in HELD[name].items():
                held = 141 if (name, locality, month) == ("LARCH", "NYC", "2026-07") else mw
                yield event(
                    "lse_capacity", participant=name, month=month, locality=locality, ucap_mw=held
                )
    yield event(
        "load_shift",
        ref="SHIFT-0203",
        day="2027-02-03",
        zone="J",
        losing="HAZEL",
        gaining="LARCH",
        peak_mw=25,
    )
    for locality, offers in OFFERS.items():
        for number, (mw, price) in enumerate(offers, 1):
            yield event(
                "spot_offer",
                ref=f"{locality}-{number}",
                month="2027-02",
                locality=locality,
                ucap_mw=mw,
                price=price,
            )
    for locality, mw in (("NYC", 100), ("LI", 320), ("NYCA", 1250)):
        yield event("certified_capacity", locality=locality, month="2027-02", ucap_mw=mw)
