"""The demo's Day-Ahead record: full bids, but for a few bad days."""

from collections.abc import Iterator
from datetime import date

from compliance.market.calendar import days_from
from settlement.demo.market import UNITS, Fields, event


def dip(normal: int, low: int | None, first: int, last: int) -> list[int | None]:
    return [low if first <= hour <= last else normal for hour in range(24)]


BAD_DAYS: dict[tuple[str, str], Fields] = {
    ("HARBOR-1", "2026-07-14"): {"uol_mw": dip(200, 150, 14, 17)},
    ("HARBOR-1", "2026-07-15"): {"uol_mw": dip(200, 175, 12, 19)},
    ("HARBOR-1", "2026-07-22"): {"uol_mw": 160},
    ("HARBOR-1", "2026-10-06"): {"uol_mw": 120, "scheduled_mw": 30},
    ("HARBOR-1", "2027-01-12"): {"uol_mw": dip(200, 20, 6, 9)},
    ("HARBOR-1", "2027-01-26"): {"uol_mw": dip(200, 170, 17, 20)},
    ("HARBOR-2", "2026-08-11"): {"uol_mw": 155, "emergency_uol_mw": 180},
    ("HARBOR-2", "2026-12-03"): {"uol_mw": dip(180, 140, 0, 5)},
    ("DUNE-GT", "2026-06-09"): {"uol_mw": None},
    ("DUNE-GT", "2027-02-03"): {"uol_mw": 65},
    ("RIDGE-CC", "2026-05-19"): {"uol_mw": dip(420, 380, 8, 15)},
    ("RIDGE-CC", "2026-09-15"): {"uol_mw": dip(420, 310, 10, 23)},
    ("RIDGE-CC", "2027-01-05"): {"uol_mw": dip(420, 42, 7, 7)},
    ("MILL-HYDRO", "2026-08-04"): {"uol_mw": dip(60, 35, 16, 17)},
    ("QUARRY-PS", "2026-11-18"): {
        "uol_mw": dip(150, 130, 2, 4),
        "withdrawal_mw": dip(120, 90, 1, 5),
    },
    ("MEADOW-BAT", "2026-09-02"): {"withdrawal_mw": dip(20, 0, 1, 3)},
    ("NORTH-TIE", "2026-12-15"): {"uol_mw": dip(100, 70, 17, 19)},
}
SITE_LIMITS = {"2026-08-18": dip(80, 45, 13, 15), "2026-10-13": dip(80, 70, 16, 18)}


def days(first: date, last: date) -> Iterator[Fields]:
    for day in days_from(first, last):
        for key, unit in UNITS.items():
            if unit.kind not in ("wind", "solar"):
                withdrawal = (
                    unit.more.get("withdrawal_mw", unit.mw) if unit.kind == "storage" else None
                )
                bid = {"uol_mw": unit.mw, "withdrawal_mw": withdrawal} | BAD_DAYS.get(
                    (key, str(day)), {}
                )
                if bid["uol_mw"]:
                    yield event("bid", resource=key, day=day, **bid)
        yield event(
            "csr_limit",
            site="MEADOW",
            day=day,
            injection_mw=SITE_LIMITS.get(str(day), 80),
            withdrawal_mw=20,
        )
    yield event("bids_complete", first_day=first, last_day=last)


def outages() -> Iterator[Fields]:
    yield event(
        "outage",
        resource="HARBOR-1",
        ref="PUMP-22",
        kind="forced",
        mw=40,
        start="2026-07-22T00:00",
        end="2026-07-23T00:00",
        notified_at="2026-07-21T09:30",
    )
    yield event(
        "outage",
        resource="HARBOR-1",
        ref="AUTUMN",
        kind="planned",
        mw=35,
        start="2026-10-06T00:00",
        end="2026-10-07T00:00",
        notified_at="2026-09-01T10:00",
    )


def corrections() -> Iterator[Fields]:
    yield event(
        "bid",
        resource="HARBOR-1",
        day="2027-01-12",
        uol_mw=dip(200, 120, 6, 9),
        note="The hundreds were lost",
    )
    yield event("bid", resource="RIDGE-CC", day="2027-01-05", uol_mw=420, note="A typing error")
