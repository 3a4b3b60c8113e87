"""The demo's Special Case Resources."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from compliance.market.calendar import Month, days_from
from settlement.demo.market import PERIODS, Fields, event

SUMMER, WINTER = PERIODS
# Its name, the MW that it sells each month, and how it is enrolled.
CITY: dict[str, tuple[str, str, Fields]] = {
    "SCR-BAKERY": ("Example Bakery", "1.2", {"acl_kw": 2000, "provisional": True}),
    "SCR-COLD": ("Example Cold Store", "0.8", {"acl_kw": 1200, "provisional": True}),
    "SCR-DATA": ("Example Data Hall", "2.6", {}),
    "SCR-HOTEL": ("Example Hotel", "1.5", {"acl_kw": 3000}),
    "SCR-PRINT": ("Example Print Works", "1", {"acl_kw": 2000}),
    "SCR-MALL": ("Example Mall", "0.9", {"acl_kw": 1800}),
}
SHOPS = [f"SCR-SHOP-{number:02d}" for number in range(1, 13)]


def _hot_days(month: str) -> list[date]:
    first = Month(month).first_day
    return list(days_from(first.replace(day=20), first.replace(day=24)))


def _peak_hours(month_of_peaks: str, **term: str) -> Fields:
    hours = [f"{day}T{hour}:00" for day in _hot_days(month_of_peaks) for hour in range(12, 20)]
    return event("scr_peak_hours", zone="J", hours=hours, **term)


def _meter(name: str, days: list[date], kw: int, **more: Any) -> Iterator[Fields]:
    for day in days:
        load = [kw * (100 - 3 * abs(hour - 15) - day.day % 5 * 4) // 100 for hour in range(24)]
        yield event("meter", resource=name, day=day, load_kw=load, **more)


def _enrolled() -> Iterator[Fields]:
    shops: dict[str, tuple[str, str, Fields]] = {
        key: (f"Example Shop {key[-2:]}", "0.15", {"acl_kw": 260}) for key in SHOPS
    }
    for key, (name, mw, enrollment) in (CITY | shops).items():
        rip, zone = ("ROWAN", "J") if key in CITY else ("SUMAC", "K")
        yield event("resource", resource=key, name=name, participant=rip, kind="scr", zone=zone)
        yield event("scr_enrollment", resource=key, period=SUMMER, ucap_factor="0.8", **enrollment)
        yield event(
            "scr_enrollment",
            resource=key,
            period=WINTER,
            ucap_factor="0.8",
            acl_kw=enrollment.get("acl_kw", 2800),
        )
        for month in SUMMER.months + WINTER.months[: 4 if key in CITY else 0]:
            yield event(
                "sale", resource=key, month=month, market="strip", ucap_mw=mw, sold_on="2026-03-30"
            )


def _loads() -> Iterator[Fields]:
    yield _peak_hours("2025-07", period="summer-2025")
    yield _peak_hours("2026-07", period=SUMMER)
    yield from _meter("SCR-BAKERY", _hot_days("2026-07"), 1750)
    yield from _meter("SCR-COLD", _hot_days("2026-07"), 1350, received="2027-01-15")
    yield event("scr_energy_payment", resource="SCR-COLD", month="2026-07", amount="1240.50")
    yield from _meter("SCR-DATA", _hot_days("2025-07"), 3000)
    yield event(
        "scr_incremental",
        resource="SCR-DATA",
        period=SUMMER,
        kw=1100,
        months=["2026-08", "2026-09"],
        icap_increase_kw=800,
        prior_icap_kw=2450,
    )
    for month, kw in (("2026-08", 3900), ("2026-09", 3500)):
        yield _peak_hours(month, month=month)
        yield from _meter("SCR-DATA", _hot_days(month), kw)


def _changes() -> Iterator[Fields]:
    yield event(
        "scr_change_of_status",
        resource="SCR-BAKERY",
        first_month="2026-10",
        last_month="2026-10",
        reported="2026-08-03",
        reduction_kw=600,
    )
    yield event(
        "scr_change_of_status",
        resource="SCR-HOTEL",
        first_month="2026-09",
        last_month="2026-10",
        reported="2026-08-28",
        reduction_kw=1200,
    )
    yield event(
        "scr_change_of_status", resource="SCR-PRINT", first_month="2026-08", last_month="2026-08"
    )
    yield from _meter("SCR-PRINT", Month("2026-08").days, 450)
    yield event("scr_ineligible", resource="SCR-MALL", month="2026-06", kw=700)
    yield event(
        "scr_erroneous_payment",
        resource="SCR-MALL",
        month="2026-07",
        amount=310,
        reason="One hour was paid twice",
    )
    yield event("scr_incremental", resource="SCR-MALL", period=WINTER, kw=200, months=["2027-03"])
    for key in SHOPS[:7]:
        yield event("scr_ineligible", resource=key, month="2026-07", kw=90)
    for key in ("SCR-DATA", "SCR-HOTEL"):
        yield event(
            "scr_change_of_load",
            resource=key,
            first_month="2026-12",
            last_month="2026-12",
            reduction_kw=2600,
        )


def _calls() -> Iterator[Fields]:
    yield event(
        "scr_call",
        ref="HEAT-0721",
        kind="event",
        zones=["J", "K"],
        start="2026-07-21T14:00",
        end="2026-07-21T18:00",
    )
    yield event(
        "scr_call",
        ref="TEST-0820",
        kind="test",
        zones=["J"],
        start="2026-08-20T16:00",
        end="2026-08-20T17:00",
    )
    yield event(
        "scr_call",
        ref="TEST-1015",
        kind="second_test",
        zones=["J"],
        start="2026-10-15T16:00",
        end="2026-10-15T17:00",
        resources=["SCR-HOTEL"],
    )
    yield event(
        "scr_call",
        ref="TEST-1210",
        kind="test",
        zones=["J"],
        start="2026-12-10T17:00",
        end="2026-12-10T18:00",
    )
    for key, (_, mw, _) in CITY.items():
        kw = Decimal(mw) * 10
        yield event(
            "scr_performance",
            resource=key,
            call="HEAT-0721",
            reduction_kw=[kw * percent for percent in (80, 95, 92, 85)],
        )
        yield event("scr_performance", resource=key, call="TEST-0820", reduction_kw=[kw * 88])
        if key not in ("SCR-HOTEL", "SCR-MALL"):
            yield event("scr_performance", resource=key, call="TEST-1210", reduction_kw=[kw * 104])
    for key in SHOPS:
        received = "2026-10-09" if key in SHOPS[:4] else "2026-09-01"
        yield event(
            "scr_performance",
            resource=key,
            call="HEAT-0721",
            reduction_kw=[140, 160, 155, 150],
            received=received,
        )


def events() -> Iterator[Fields]:
    for topic in (_enrolled, _loads, _changes, _calls):
        yield from topic()
