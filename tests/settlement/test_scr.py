"""The SCR sells 2 MW in July 2026. A MW short costs 1.5 × $12,400 = $18,600."""

from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from compliance.intake.problems import BadInput
from compliance.log.reading import StoredLog
from settlement.assessment.models import Alert, Finding
from tests.support.market import amounts, assess, calc, e, hourly, price, record, stored

SUMMER, LATER = "summer-2026", "2027-02-01"
PEAKS = [f"2026-07-20T{hour:02d}:00" for hour in range(20)]


def scr(name="S", participant="ALDER", **enrollment):
    return [
        price(),
        e("participant", participant=participant, name=participant),
        e("resource", resource=name, participant=participant, kind="scr", zone="J"),
        e(
            "scr_enrollment",
            resource=name,
            period=SUMMER,
            **{"ucap_factor": "0.5", "acl_kw": 4000} | enrollment,
        ),
        e("sale", resource=name, month="2026-07", market="strip", ucap_mw=2, sold_on="2026-04-01"),
        e("scr_peak_hours", zone="J", period=SUMMER, hours=PEAKS),
    ]


def meter(load_kw, day="2026-07-20", **fields):
    return e("meter", resource="S", day=day, load_kw=load_kw, **fields)


def call(ref="C", kind="event", day="2026-07-21", **fields):
    return e(
        "scr_call",
        **{"ref": ref, "kind": kind, "zones": ["J"], "start": f"{day}T14:00", "end": f"{day}T15:00"}
        | fields,
    )


def shed(kw, resource="S", call="C", **fields):
    return e("scr_performance", resource=resource, call=call, reduction_kw=[kw], **fields)


def incremental(**fields):
    return e(
        "scr_incremental",
        **{"resource": "S", "period": SUMMER, "kw": 2000, "months": ["2026-07"]} | fields,
    )


def change(**fields):
    return e(
        "scr_change_of_status",
        **{"resource": "S", "first_month": "2026-07", "last_month": "2026-07"} | fields,
    )


def flags(events):
    return sorted(each.rule for each in calc(events, LATER) if each.amount == 0)


@pytest.mark.parametrize(
    ("today", "owed"), [("2027-01-14", ["waiting"]), ("2027-01-15", ["37200.00"])]
)
def test_too_few_readings_wait_until_the_deadline_has_passed(today, owed):
    assert (
        amounts([*scr(provisional=True), meter(hourly(4000, {3: None}))], today, "scr_provisional")
        == owed
    )


@pytest.mark.parametrize(
    ("late", "owed"),
    [
        ({"received": "2027-01-14"}, []),
        ({"received": "2027-01-15"}, ["37200.00"]),
        ({"received": "2027-01-15", "waived": True}, []),
    ],
)
def test_late_meter_data_counts_only_if_waived(late, owed):
    events = [*scr(provisional=True), meter(4000, **late)]
    assert amounts(events, LATER, "scr_provisional") == owed
    assert flags(events) == ["scr_late_verification"] * len(owed)


def test_a_load_value_is_the_greater_of_load_and_baseline_plus_what_is_added_back():
    # 4,000 − (3,000 + 200) = 800 kW, × 0.5 = 0.4 MW
    events = [*scr(provisional=True), meter(1000, dsasp_baseline_kw=3000, added_kw=200)]
    assert amounts(events, LATER, "scr_provisional") == ["7440.00"]


@pytest.mark.parametrize(("installed", "owed"), [("2026-07-20", ["37200.00"]), ("2026-07-21", [])])
def test_a_meter_too_new_is_not_verified(installed, owed):
    assert (
        amounts(scr(provisional=True, meter_installed=installed), LATER, "scr_provisional") == owed
    )


def test_missing_peak_hours_wait_even_after_the_deadline():
    assert amounts(scr(provisional=True)[:-1], LATER, "scr_provisional") == ["waiting"]


def test_the_first_shortfall_wins_a_tie_and_shows_the_others_and_if_one_waits_all_do():
    events = [*scr(provisional=True), e("scr_ineligible", resource="S", month="2026-07", kw=1000)]
    assert amounts(events, "2026-12-01", "scr_ineligible") == ["waiting"]
    [finding] = [each for each in calc([*events, meter(3000)], LATER) if each.amount]
    assert (finding.rule, str(finding.amount)) == ("scr_provisional", "9300.00")
    assert finding.tables[0].rows[1][2:] == ["$9,300.00", "Lost to the greatest"]


@pytest.mark.parametrize(
    ("reported", "owed"),
    [
        ("2026-03-31", []),
        ("2026-04-01", ["9300.00"]),
        ("2026-10-31", ["9300.00"]),
        ("2026-11-01", ["waiting"]),
    ],
)
def test_a_change_of_status_by_when_it_was_reported(reported, owed):
    assert (
        amounts(
            [*scr(), change(reported=reported, reduction_kw=1000)], LATER, "scr_change_of_status"
        )
        == owed
    )


def test_changes_of_status_may_not_overlap():
    with pytest.raises(BadInput, match="do not overlap"):
        calc([*scr(), change(), change(first_month="2026-06")])


@pytest.mark.parametrize(
    ("reported", "today", "owed"),
    [
        ("2026-06-10", LATER, []),
        ("2026-06-11", "2026-12-29", ["waiting"]),
        ("2026-06-11", "2026-12-30", ["13950.00"]),
    ],
)
def test_the_second_test_charges_the_increase_that_was_sold(reported, today, owed):
    # 2 MW ÷ 0.5 − 3.25 MW = 0.75 MW, with no floor.
    events = [
        *scr(),
        incremental(reported=reported, icap_increase_kw=1000, prior_icap_kw=3250),
        call("T2", "second_test", "2026-10-15", resources=["S"]),
    ]
    assert amounts(events, LATER, "scr_second_test") == ["waiting"]
    events.append(call("T1", "test", "2026-06-10"))
    assert amounts(events, today, "scr_second_test") == owed
    assert amounts([*events, shed(0, call="T2")], today, "scr_second_test") == []


def test_an_erroneous_payment_is_recovered_but_never_twice():
    error = e(
        "scr_erroneous_payment", resource="S", month="2026-07", amount=40, reason="Paid twice"
    )
    paid = e("scr_energy_payment", resource="S", month="2026-07", amount=100)
    assert amounts([*scr(), paid, error], LATER, "scr_energy_recovery") == ["40.00"]
    assert amounts([*scr(provisional=True), paid, error], LATER, "scr_energy_recovery") == [
        "100.00"
    ]


@pytest.mark.parametrize(
    ("kw", "icap", "flagged"),
    [
        ("799.999", 0, True),
        (800, 0, False),
        (800, 1, True),
        ("1199.999", 1, True),
        (1200, 1, False),
    ],
)
def test_the_least_incremental_acl(kw, icap, flagged):
    assert (
        "scr_incremental_not_allowed" in flags([*scr(), incremental(kw=kw, icap_increase_kw=icap)])
    ) == flagged


def test_an_incremental_beside_a_provisional_acl_and_a_move_are_flagged():
    moved = [
        e("participant", participant="BIRCH", name="B"),
        e("resource", resource="S", since="2026-09", participant="BIRCH", kind="scr", zone="J"),
    ]
    assert flags([*scr(), *moved]) == []
    assert flags([*scr(provisional=True), *moved]) == ["scr_moved"]
    assert flags([*scr(provisional=True), incremental()]) == ["scr_incremental_not_allowed"]


@pytest.mark.parametrize(("earlier", "found"), [(2, []), (3, ["scr_provisional_too_long"])])
def test_a_fourth_provisional_period_is_flagged(earlier, found):
    periods = ["winter-2025-2026", "summer-2025", "winter-2024-2025"][:earlier]
    events = [
        e("scr_enrollment", resource="S", period=each, ucap_factor=1, acl_kw=1, provisional=True)
        for each in periods
    ]
    assert flags([*scr(provisional=True), *events]) == found


@pytest.mark.parametrize(("kw", "found"), [("2499.999", []), (2500, ["scr_change_of_load"])])
def test_changes_of_load_are_flagged_from_5_mw_in_a_zone(kw, found):
    changes = [
        e(
            "scr_change_of_load",
            resource=name,
            first_month="2026-07",
            last_month="2026-07",
            reduction_kw=size,
        )
        for name, size in (("S", 2500), ("T", kw))
    ]
    assert flags([*scr(), *scr("T"), *changes]) == found


@pytest.mark.parametrize(
    ("today", "standing"),
    [
        ("2026-10-04", ("waiting", "None")),
        ("2026-10-05", ("provisional", "37200.00")),
        ("2026-11-01", ("final", "37200.00")),
    ],
)
def test_missing_performance_becomes_zero_after_75_days(today, standing):
    [finding] = calc([*scr(), call()], today, "scr_portfolio")
    assert (finding.status, str(finding.amount)) == standing


def test_data_that_no_longer_fits_a_corrected_call_waits(db):
    record(*scr(), call(), shed(1000))
    with pytest.raises(BadInput, match="one for each hour of C"):
        record(shed(1) | {"reduction_kw": [1, 2]})
    record(call(end="2026-07-21T16:00"))
    assess(LATER)
    assert "fits the corrected hours" in Finding.objects.get(rule="scr_portfolio").waiting_for


def portfolio(today):
    """The charges after an incremental run, which must be those of a rebuild."""
    assess(today)
    incrementally = stored()
    assess(today, rebuild=True)
    assert stored() == incrementally
    return [
        (each.participant, str(each.amount))
        for each in incrementally
        if each.rule == "scr_portfolio"
    ]


def test_a_deadline_passes_late_data_comes_a_waiver_follows_and_the_scr_moves(officer, settings):
    record(*scr(), call())
    assert portfolio("2026-10-04") == [("ALDER", "None")]
    alert = Alert.objects.get()
    assert (str(alert.due), str(alert.cost)) == ("2026-10-04", "37200.00")
    assert portfolio("2026-10-05") == [("ALDER", "37200.00")]
    record(shed(1500, received="2026-10-06"))
    assert portfolio("2026-10-07") == [("ALDER", "37200.00")]

    settings.FIXED_TODAY = date(2026, 10, 7)
    assert "Came late, on 6 Oct 2026" in officer.get("/admin/scrs/data/ALDER/?call=C").text
    officer.post("/admin/scrs/data/ALDER/?call=C", {"until": "2026-10-06", "reason": "An order"})
    assert portfolio("2026-10-07") == [("ALDER", "9300.00")]

    record(
        e("participant", participant="BIRCH", name="B"),
        e("resource", resource="S", since="2026-07", participant="BIRCH", kind="scr", zone="J"),
    )
    assert portfolio("2026-10-08") == [("BIRCH", "37200.00")]


def test_a_rips_pages_stay_small_with_2000_scrs_and_total_the_small_shortfalls(officer):
    names = [f"S{number}" for number in range(2000)]
    small = [e("scr_ineligible", resource=name, month="2026-07", kw=150) for name in names]
    record(*(each for name in names for each in scr(name)[2:5]), *scr()[:2], call(), *small)
    assess("2026-11-01")
    finding = Finding.objects.get(rule="scr_portfolio").get_absolute_url()
    for url in (
        finding,
        "/admin/scrs/data/ALDER/?call=C",
        f"/admin/scrs/rip/ALDER/?period={SUMMER}",
    ):
        with CaptureQueriesContext(connection) as queries:
            page = officer.get(url).text
        assert len(page) < 120_000 and len(queries) < 30
    # 2,000 × 150 kW × 0.5
    assert "<td>Jul 2026</td><td>2,000</td><td>150 MW</td>" in page


def test_one_rips_waiver_does_not_move_anothers_deadline():
    birch = [
        e("participant", participant="BIRCH", name="B"),
        e("resource", resource="S", since="2026-10", participant="BIRCH", kind="scr", zone="J"),
        e(
            "scr_data_waiver",
            participant="BIRCH",
            period=SUMMER,
            until="2027-06-01",
            reason="An order",
        ),
    ]
    assert amounts([*scr(provisional=True), *birch], LATER, "scr_provisional") == ["37200.00"]


def test_an_scr_that_takes_no_part_in_the_period_holds_up_nothing():
    idle = e("resource", resource="OLD", participant="ALDER", kind="scr", zone="J")
    assert amounts([*scr(), idle, call(), shed(1500)], "2026-08-01", "scr_portfolio") == ["9300.00"]


def test_meter_data_for_days_that_have_not_passed_is_not_read():
    events = [*scr(), change(), *(meter(100, f"2026-07-{day:02d}") for day in range(1, 32))]
    assert amounts(events, "2026-07-31", "scr_change_of_status") == ["waiting"]
    # (4,000 − 100) kW × 0.5 = 1.95 MW, rounded down.
    assert amounts(events, "2026-08-01", "scr_change_of_status") == ["35340.00"]


def test_an_export_replays_though_what_it_names_was_corrected_or_retracted(db):
    record(*scr(), call(), shed(1500), call("D"), shed(1, call="D"))
    record(
        call(end="2026-07-21T16:00"),
        e("retraction", event_type="scr_call", event_key=["D"], reason="Never held"),
    )
    assess(LATER)
    assert calc([row.exported() for row in StoredLog().scan()], LATER) == stored()
