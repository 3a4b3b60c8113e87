"""Each side of each date and threshold. July's price is $12,400 a MW."""

import pytest

from compliance.intake.problems import BadInput
from tests.support.market import amounts, bid, calc, complete, e, hourly, price, unit

TIE = [price(locality="NYCA"), *unit(external=True, zone=None, kind="system")]
CALL = e("sre_call", ref="C", start="2026-07-14T14:00", end="2026-07-14T16:00", resources=["G1"])


def response(**fields):
    return e("sre_response", resource="G1", day="2026-07-14", **fields)


def curtailment(ref="X", proxy="PJM"):
    return e(
        "export_curtailment", ref=ref, proxy=proxy, start="2026-07-14T15:00", end="2026-07-14T15:01"
    )


def test_a_call_with_no_response_waits():
    assert amounts([price(), complete(), *unit(), bid(100), CALL]) == ["waiting"]
    assert {(f.rule, f.status) for f in calc([*TIE, complete(), bid(100), CALL])} == {
        ("bidding", "waiting"),
        ("sre", "waiting"),
    }


def test_an_outage_notified_late_still_excuses_an_sre_hour():
    late = e(
        "outage",
        resource="G1",
        ref="O",
        kind="forced",
        mw=30,
        start="2026-07-14T13:00",
        notified_at="2026-07-14T13:00",
    )
    assert amounts([price(), complete(), *unit(), bid(100), CALL, response(bid_mw=60), late]) == [
        "6000.00"
    ]


def test_an_sre_hour_outside_the_window_does_not_count():
    window = e("peak_load_window", period="summer-2026", first_hour=16, last_hour=19)
    assert (
        amounts([price(), complete(), window, *unit(duration_hours=4), bid(100), CALL, response()])
        == []
    )


def test_the_sre_penalty_displaces_the_others_and_every_explanation_says_so():
    events = [
        *TIE,
        complete(),
        CALL,
        curtailment(),
        bid(hourly(100, {9: 99, 15: 0})),
        response(delivered_mw=hourly(100, {15: 60})),
        e("delivery", resource="G1", at="2026-07-14T12:00"),
        e("delivery_failure", resource="G1", at="2026-07-14T13:00", ucap_mw=10),
        e("delivery", resource="G1", at="2026-07-14T17:00"),
    ]
    found = {each.rule: each for each in calc(events)}
    # 18,600 × 40 ÷ 2 hours; 18,600 × 1 ÷ 31 days; 18,600 × 10 MW × (5 − 1) hours ÷ 744
    assert {rule: str(each.amount) for rule, each in found.items()} == {
        "sre": "372000.00",
        "bidding": "600.00",
        "external_delivery": "1000.00",
    }
    assert all("displaces" in " ".join(each.notes) for each in found.values())
    assert "gives $83.33" in found["external_delivery"].notes[-1]


def test_the_highest_price_of_several_curtailments_applies_and_a_missing_one_waits():
    events = [
        price(),
        complete(),
        *unit(),
        bid(90),
        curtailment(),
        curtailment("Y", "NPX"),
        e("lbmp", location="PJM", day="2026-07-14", price=40),
    ]
    assert amounts(events, rule="export_curtailment") == ["waiting"]
    events.append(e("lbmp", location="NPX", day="2026-07-14", price=55))
    assert amounts(events, rule="export_curtailment") == ["550.00"]


@pytest.mark.parametrize(
    ("today", "found"),
    [
        ("2026-07-10", []),
        ("2026-07-11", [("provisional", "600000.00")]),
        ("2026-08-01", [("final", "1860000.00")]),
    ],
)
def test_an_open_failure_to_deliver_runs_from_the_terms_start_to_yesterday(today, found):
    events = [*TIE, e("delivery_failure", resource="G1", at="2026-07-10T08:00")]
    assert [(each.status, str(each.amount)) for each in calc(events, today)] == found


@pytest.mark.parametrize(
    ("sold", "found"),
    [
        ("100", []),
        ("100.099", [("oversale_under_step", "0.00")]),
        ("100.1", [("oversale", "1860.00")]),
    ],
)
def test_an_oversale_is_measured_in_tenths(sold, found):
    assert [(each.rule, str(each.amount)) for each in calc([price(), *unit(sold=sold)])] == found


@pytest.mark.parametrize(
    ("today", "statuses"),
    [
        ("2026-07-01", []),
        ("2026-07-02", ["provisional"]),
        ("2026-07-31", ["provisional"]),
        ("2026-08-01", ["final"]),
    ],
)
def test_a_months_finding_is_provisional_while_it_runs(today, statuses):
    assert [each.status for each in calc([price(), *unit(sold=101)], today)] == statuses


@pytest.mark.parametrize(
    ("kind", "received", "owed"),
    [
        ("general", "03", []),
        ("general", "04", ["500.00"]),
        ("general", "10", ["3500.00"]),
        ("general", "11", ["4500.00"]),
        ("shortfall_documentation", "02", []),
        ("shortfall_documentation", "03", ["500.00"]),
        ("shortfall_documentation", "12", ["5000.00"]),
        ("load_shift", "03", []),
        ("load_shift", "04", ["5000.00"]),
        ("load_shift", "11", ["45000.00"]),
    ],
)
def test_the_ladders_of_late_information(kind, received, owed):
    due = e(
        "information_due", ref="I", participant="ALDER", resource="G1", kind=kind, due="2026-07-01"
    )
    assert (
        amounts([*unit(mw=99), due, e("information_received", ref="I", day=f"2026-07-{received}")])
        == owed
    )


def change(parameter, first_day, value):
    return e(
        "parameter_change", parameter=parameter, first_day=first_day, value=value, reason="A filing"
    )


@pytest.mark.parametrize(
    ("first_day", "owed"), [("2026-07-14", ["8000.00"]), ("2026-07-15", ["6000.00"])]
)
def test_a_parameter_changes_from_its_day_on(first_day, owed):
    assert (
        amounts([price(), complete(), *unit(), bid(90), change("bidding_multiplier", first_day, 2)])
        == owed
    )


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("biding_multiplier", 1, "did you mean bidding_multiplier"),
        ("shortfall_step_mw", 0, "above 0"),
    ],
)
def test_a_bad_parameter_change_is_refused(name, value, message):
    with pytest.raises(BadInput, match=message):
        calc([change(name, "2026-07-01", value)])


def behind_the_meter(sold, **terms):
    return [
        price(),
        *unit(
            mw=50,
            sold=sold,
            rating={"cris_mw": 28, "derating_factor": "0.1"},
            behind_the_meter=True,
        ),
        e(
            "host_load_terms",
            resource="G1",
            year="2026-2027",
            **{"injection_limit_mw": 30, "reserve_margin": "0.25", "translation_factor": "0.1"}
            | terms,
        ),
    ]


PEAKS = [
    e(
        "nyca_peak_hours",
        year="2026-2027",
        hours=[
            f"{day}T{hour:02d}:00" for day in ("2025-01-20", "2025-07-21") for hour in range(20)
        ],
    ),
    e(
        "host_load",
        resource="G1",
        day="2025-01-20",
        load_mw=hourly(18, dict.fromkeys(range(10), 2)),
    ),
    e(
        "host_load",
        resource="G1",
        day="2025-07-21",
        load_mw=hourly(14, {**dict.fromkeys(range(10), 1), 23: 99}),
    ),
]


def test_a_unit_behind_the_meter_is_judged_on_its_net_ucap():
    # Host load (10 × 18 + 10 × 14) ÷ 20 = 16, adjusted 20. Adjusted DMGC: the least of 50, 50 and
    # 48.
    # Net-ICAP 28. Net-UCAP 48 × 0.9 − 20 × 0.9 = 25.2. Sold 26.2: 1 MW at 1.5 × 12,400.
    assert amounts([*behind_the_meter("26.2"), *PEAKS]) == ["18600.00"]
    # 18 ÷ 25.2 × 28 = 20 MW to bid.
    assert amounts([*behind_the_meter(18), *PEAKS, complete(), bid(19)]) == ["600.00"]


def test_net_ucap_is_at_most_net_icap():
    # 48 × 0.9 − 20 × 0.5 = 33.2, which is above the Net-ICAP of 28.
    assert amounts(behind_the_meter(29, achl_mw=16, translation_factor="0.5")) == ["18600.00"]


def test_a_missing_host_load_waits_unless_there_is_a_forecast():
    assert amounts([*behind_the_meter(20), *PEAKS[:2]]) == ["waiting"]
    assert amounts([*behind_the_meter(20, achl_mw=16, forecast=True), *PEAKS[:2]]) == []


@pytest.mark.parametrize(("first_year", "flags"), [(2024, []), (2023, ["host_load_forecast"])])
def test_a_fourth_year_of_forecast_host_load_is_flagged(first_year, flags):
    events = behind_the_meter(1, achl_mw=16, forecast=True)
    events += [events[-1] | {"year": f"{year}-{year + 1}"} for year in range(first_year, 2026)]
    assert [each.rule for each in calc(events)] == flags


def test_the_sre_penalty_displaces_an_external_wind_units_site_gap():
    wind = [
        price(locality="NYCA"),
        complete(),
        *unit(external=True, zone=None, kind="wind", csr_site="S"),
    ]
    limit = e("csr_limit", site="S", day="2026-07-14", injection_mw=hourly(100, {14: 60}))
    assert [each.rule for each in calc([*wind, limit, CALL, response(delivered_mw=60)])] == ["sre"]
