import io
import json
from datetime import date

import pytest
from django.core.management import call_command

from compliance.errors import Refusal
from compliance.events.buyers import LoadShift
from compliance.market.calendar import Month, Period
from compliance.market.quantities import rounded
from compliance.shelf import Shelf
from settlement.assessment.models import Finding
from settlement.tariff import demand_curves, engine, load_shifts
from settlement.tariff.facts import Facts
from settlement.tariff.obligations import lses_in
from settlement.tariff.working import Working
from tests.support.cases import client_of
from tests.support.market import NOW, amounts, assess, e, log_of, price, record, unit

PERCENT = {"NYC": 80, "G-J": 90, "LI": 100, "NYCA": 120}
LSES = [e("participant", participant=name, name=name) for name in ("ALDER", "BIRCH")]
REQUIREMENTS = [
    e(
        "requirement",
        locality=name,
        period="summer-2026",
        peak_load_mw=100,
        percent=percent,
        translation_factor=0,
    )
    for name, percent in PERCENT.items()
]
SHIFT = e(
    "load_shift", ref="S", day="2026-07-22", zone="J", losing="ALDER", gaining="BIRCH", peak_mw=10
)


def facts(events):
    return Facts(Shelf(log_of(events)), NOW.date())


def load(mw, participant="ALDER", month="2026-07", **fields):
    return e("lse_load", participant=participant, month=month, zone="J", peak_mw=mw, **fields)


def holds(mw, locality="NYC"):
    return e("lse_capacity", participant="ALDER", month="2026-07", locality=locality, ucap_mw=mw)


def test_new_york_citys_curve_for_summer_2025():
    where = {"locality": "NYC", "period": "summer-2025"}
    events = [
        e("peaking_plant", **where, caf="0.6494", derating_factor="0.025"),
        e(
            "requirement",
            **where,
            peak_load_mw="11004.6",
            percent="78.5",
            translation_factor="0.0518",
        ),
    ]
    curve = demand_curves.curve(Working(facts(events)), "NYC", Period("summer-2025"))
    assert [str(rounded(each, 2)) for each in (curve.reference_price, curve.max_price)] == [
        "27.43",
        "65.23",
    ]
    assert [str(rounded(each, 1)) for each in (curve.requirement, curve.zero_crossing)] == [
        "8191.1",
        "9665.5",
    ]


def test_an_old_curve_is_translated_by_the_localitys_factor():
    events = [
        e(
            "requirement",
            locality="LI",
            period="winter-2016-2017",
            peak_load_mw=100,
            percent=100,
            translation_factor="0.17",
        )
    ]
    assert (
        demand_curves.curve(
            Working(facts(events)), "LI", Period("winter-2016-2017")
        ).reference_price
        == 10
    )


def test_an_lse_with_no_capacity_recorded_waits_and_one_with_none_pays():
    market = [*LSES, *REQUIREMENTS, price(), load(10)]
    assert amounts(market, rule="supplemental_supply") == ["waiting"] * 3
    # 8 MW short in NYC. The 5 MW held in G-J and those 8 cover both outer shares, of 9 and 12 MW.
    assert amounts([*market, holds(5, "G-J")], rule="supplemental_supply") == ["99200.00"]


@pytest.mark.parametrize(("mw", "flagged"), [("99.901", False), ("99.9", True), ("100.1", True)])
def test_loads_that_do_not_add_up_are_flagged(mw, flagged):
    found = engine.assess(log_of([*LSES, REQUIREMENTS[0], load(mw)]), NOW.date())
    assert any(each.rule == "lse_load_mismatch" for each in found) == flagged


def test_a_shift_is_paid_by_the_day_and_each_mw_once():
    known = facts(
        [
            *LSES,
            *REQUIREMENTS,
            SHIFT,
            price(),
            price(locality="G-J", dollars="6.2"),
            price(locality="NYCA", dollars="3.1"),
        ]
    )
    # (8 MW × 12,400 + 1 MW × 6,200 + 3 MW × 3,100) × 10 ÷ 31 days
    assert str(load_shifts.payment(known, known.every(LoadShift)[0]).amount) == "37000.00"


@pytest.mark.parametrize(
    ("month", "as_of", "loads"),
    [
        ("2026-07", None, [60, 40]),
        ("2026-08", "2026-07-21", [50, 50]),
        ("2026-08", "2026-07-22", [60, 40]),
        ("2027-05", None, [60, 40]),
    ],
)
def test_a_shift_moves_load_from_the_next_month_and_keeps_the_total(month, as_of, loads):
    known = facts(
        [*LSES, SHIFT, load(60, month=month, as_of=as_of), load(40, "BIRCH", month, as_of=as_of)]
    )
    assert [each.load(Working(known), "NYC") for each in lses_in(known, Month(month))] == loads


@pytest.fixture
def auction(db, settings):
    """NYC's curve is $10 at 80 MW and nothing at 100. The import lies in no Locality."""
    settings.FIXED_TODAY = date(2026, 8, 1)
    curves = [
        e(
            "demand_curve",
            locality=name,
            period="summer-2026",
            reference_price=10 if name == "NYC" else 1,
            max_price=20 if name == "NYC" else 2,
            zero_percent=125,
        )
        for name in PERCENT
    ]
    plants = [
        e("peaking_plant", locality=name, period="summer-2026", derating_factor=0)
        for name in PERCENT
    ]
    offers = [
        e("spot_offer", ref=name, month="2026-07", resource=name, ucap_mw=mw, price=0)
        for name, mw in (("UDR", 10), ("TIE", 60))
    ]
    imports = [
        *unit("TIE", sold=0, external=True, zone=None),
        *unit("UDR", sold=0, external=True, zone=None, locality="NYC"),
    ]
    record(
        *REQUIREMENTS,
        *curves,
        *plants,
        *unit(mw=80),
        *imports,
        *offers,
        price(dollars="5.01"),
        *LSES,
        load(25),
        load(75, "BIRCH"),
    )


def test_the_command_and_the_api_clear_it_and_flag_the_posted_price(auction):
    def command(*arguments):
        out = io.StringIO()
        call_command("auction", "2026-07", "--format", "json", *arguments, stdout=out)
        return {each["locality"]: each for each in json.loads(out.getvalue())["localities"]}

    cleared = command()
    assert (
        cleared["NYC"]["cleared_mw"],
        cleared["NYC"]["price"],
        cleared["NYC"]["differs_from_posted"],
    ) == ("90.0", "5.00", True)
    assert cleared["NYCA"]["cleared_mw"] == "150.0"
    assert command("--add", "NYC=-6")["NYC"]["price"] == "8.00"
    with pytest.raises(Refusal, match="only 90 MW to withdraw"):
        command("--add", "NYC=-91")
    answer = client_of("officer").get("/api/v1/auctions/2026-07/?locality=NYC&mw=-6").json()
    assert [each["price"] for each in answer["localities"] if each["locality"] == "NYC"] == ["8.00"]
    assess()
    assert "give $5.00" in Finding.objects.get(rule="spot_price_differs").summary


def test_an_lse_sees_its_own_obligations_and_no_others(auction):
    alder = client_of("alder")
    page = alder.get("/portal/obligations/?month=2026-07").text
    # A quarter of the load: a quarter of the 80 MW required, and of the 90 MW cleared.
    assert "20 MW" in page and "22.5 MW" in page and "75 MW" not in page
    assert {
        each["participant"]
        for each in alder.get("/api/v1/obligations/2026-07/").json()["obligations"]
    } == {"ALDER"}
