"""What befalls the demo's generators and importers, beyond their bids."""

from collections.abc import Iterator
from datetime import date

from compliance.market.calendar import days_from
from settlement.demo.bids import dip
from settlement.demo.market import FIRM_FUEL, PERIODS, YEAR, Fields, event


def calls() -> Iterator[Fields]:
    yield event(
        "sre_call",
        ref="SRE-0715",
        start="2026-07-15T14:00",
        end="2026-07-15T19:00",
        resources=["NORTH-TIE", "RIDGE-CC"],
    )
    yield event("sre_response", resource="RIDGE-CC", day="2026-07-15", bid_mw=dip(420, 390, 16, 17))
    yield event(
        "sre_response",
        resource="NORTH-TIE",
        day="2026-07-15",
        delivered_mw=dip(100, 5, 15, 17),
        excused_mw=dip(0, 20, 17, 17),
    )
    yield event(
        "export_curtailment",
        ref="CURT-0714",
        proxy="PJM",
        start="2026-07-14T15:00",
        end="2026-07-14T17:00",
    )
    yield event("lbmp", location="PJM", day="2026-07-14", price=dip(48, 310, 15, 17))
    yield event(
        "sre_call",
        ref="SRE-1215",
        start="2026-12-15T18:00",
        end="2026-12-15T20:00",
        resources=["NORTH-TIE"],
    )
    yield event(
        "sre_response", resource="NORTH-TIE", day="2026-12-15", delivered_mw=dip(100, 70, 18, 18)
    )
    yield event("delivery", resource="NORTH-TIE", at="2026-12-12T09:00")
    yield event("delivery_failure", resource="NORTH-TIE", at="2026-12-14T17:00", ucap_mw=30)
    yield event("delivery", resource="NORTH-TIE", at="2026-12-18T06:00")


def shortfalls() -> Iterator[Fields]:
    yield event("sale", resource="GUST-WIND", month="2026-08", market="bilateral", ucap_mw="6.5")
    yield event("sale", resource="GUST-WIND", month="2026-09", market="bilateral", ucap_mw="6.5")
    yield event("shortfall_purchase", resource="GUST-WIND", month="2026-09", ucap_mw="6.5")
    yield event("sale", resource="GUST-WIND", month="2026-11", market="monthly", ucap_mw="0.1")
    yield event("rating", resource="DUNE-GT", month="2027-03", dmnc_mw=71, derating_factor="0.05")


def information() -> Iterator[Fields]:
    yield event(
        "information_due",
        ref="GADS-OCT",
        participant="BIRCH",
        resource="RIDGE-CC",
        kind="general",
        due="2026-11-06",
        description="October's operating data",
    )
    yield event("information_received", ref="GADS-OCT", day="2026-11-18")
    yield event(
        "information_due",
        ref="DMNC-W27",
        participant="CEDAR",
        resource="QUARRY-PS",
        kind="general",
        due="2027-02-04",
        description="Winter DMNC test results",
    )
    yield event(
        "information_due",
        ref="GADS-JAN",
        participant="ALDER",
        resource="HARBOR-1",
        kind="general",
        due="2027-02-19",
        description="January's operating data",
    )


def firm_fuel() -> Iterator[Fields]:
    for name, elected in zip(FIRM_FUEL, (100, 60, 90), strict=True):
        yield event(
            "firm_fuel_election", resource=name, year=YEAR, mw=elected, received="2025-10-24"
        )
    yield event(
        "firm_fuel_election", resource="RIDGE-CC", year="2027-2028", mw=200, received="2026-08-06"
    )
    for name in ("KILN-1", "FERRY-GT"):
        yield event("firm_fuel_plan", resource=name, year=YEAR, day="2026-11-20")
    yield event(
        "firm_fuel_plan_change",
        resource="FERRY-GT",
        year=YEAR,
        day="2026-12-18",
        notified="2027-01-05",
        description="A new oil supplier",
    )
    yield event(
        "ferc_referral",
        resource="FERRY-GT",
        year=YEAR,
        day="2027-01-11",
        matter="Late notice of a change of plan",
    )
    for name, ref, day, mw, finding in (
        ("KILN-1", "GAS-1222", "2026-12-22", None, "outside_control"),
        ("KILN-1", "OIL-0109", "2027-01-09", 40, "within_control"),
        ("FERRY-GT", "OIL-0113", "2027-01-13", None, None),
    ):
        yield event(
            "outage",
            resource=name,
            ref=ref,
            kind="forced",
            cause="fuel",
            mw=mw,
            start=f"{day}T06:00",
            end=f"{day}T14:00",
            notified_at=f"{day}T06:10",
        )
        if finding:
            yield event("fuel_determination", resource=name, outage=ref, finding=finding)


def behind_the_meter() -> Iterator[Fields]:
    name = "PAPER-COGEN"
    yield event(
        "resource",
        resource=name,
        name="Paper Mill Cogeneration",
        participant="BIRCH",
        kind="generator",
        zone="D",
        behind_the_meter=True,
    )
    yield event(
        "host_load_terms",
        resource=name,
        year=YEAR,
        injection_limit_mw=30,
        reserve_margin="0.244",
        translation_factor="0.1",
        load_adjustment="1.02",
    )
    hot_days = list(days_from(date(2025, 7, 21), date(2025, 7, 25)))
    yield event(
        "nyca_peak_hours",
        year=YEAR,
        hours=[f"{day}T{hour}:00" for day in hot_days for hour in range(12, 20)],
    )
    for number, day in enumerate(hot_days):
        yield event("host_load", resource=name, day=day, load_mw=18 + number)
    for period in PERIODS:
        yield event(
            "rating",
            resource=name,
            month=period.months[0],
            dmnc_mw=52,
            cris_mw=28,
            derating_factor="0.08",
        )
    yield event("sale", resource=name, month="2027-04", market="monthly", ucap_mw=22)


def events() -> Iterator[Fields]:
    for topic in (calls, shortfalls, information, firm_fuel, behind_the_meter):
        yield from topic()
