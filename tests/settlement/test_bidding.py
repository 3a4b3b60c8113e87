"""A MW short costs $600 for a day of July 2026, at the test market's price."""

import pytest

from settlement.tariff import engine
from tests.support.market import NOW, amounts, bid, calc, complete, e, hourly, log_of, price, unit

DAY = [price(), complete()]
WINDOW = e("peak_load_window", period="summer-2026", first_hour=13, last_hour=18)


def outage(**fields):
    usual = {"ref": "O1", "start": "2026-07-14T00:00", "end": "2026-07-15T00:00", "kind": "forced"}
    return e("outage", resource="G1", **usual | fields)


@pytest.mark.parametrize(
    ("offered", "owed"), [("100", []), ("99.999", ["0.60"]), (None, ["60000.00"])]
)
def test_any_gap_is_charged(offered, owed):
    assert amounts([*DAY, *unit(), bid(offered)]) == owed


@pytest.mark.parametrize(("sold", "owed"), [("99.099", []), ("99.1", ["60.00"])])
def test_the_obligation_rounds_down_to_a_tenth(sold, owed):
    assert amounts([*DAY, *unit(sold=sold), bid(99)]) == owed


def test_half_a_cent_rounds_up():
    # 1.5 × 310 × 0.001 ÷ 31 = 0.015
    assert amounts([price(dollars="0.31"), complete(), *unit(), bid("99.999")]) == ["0.02"]


@pytest.mark.parametrize(("today", "owed"), [("2026-07-14", []), ("2026-07-15", ["6000.00"])])
def test_only_days_before_today_are_assessed(today, owed):
    assert amounts([*DAY, *unit(), bid(90)], today) == owed


@pytest.mark.parametrize(("notified", "owed"), [("05:00:00", []), ("05:00:01", ["60000.00"])])
def test_an_outage_counts_if_notified_by_the_close(notified, owed):
    assert amounts([*DAY, *unit(), outage(notified_at=f"2026-07-13T{notified}")]) == owed


def test_an_outage_moved_to_another_month_no_longer_covers_the_first():
    moved = outage(start="2026-09-01T00:00", end="2026-09-02T00:00")
    assert amounts([*DAY, *unit(), outage(), moved]) == ["60000.00"]


def test_a_retracted_outage_covers_nothing():
    retraction = e("retraction", event_type="outage", event_key=["G1", "O1"], reason="Wrong unit")
    assert amounts([*DAY, *unit(), outage(), outage(mw=50), retraction]) == ["60000.00"]


def test_overlapping_derates_add_up():
    assert amounts([*DAY, *unit(), bid(60), outage(mw=20), outage(ref="O2", mw=15)]) == ["3000.00"]


def test_a_missing_price_holds_up_only_a_short_day():
    assert amounts([complete(), *unit(), bid(100)]) == []
    [finding] = calc([complete(), *unit(), bid(99)])
    assert finding.waiting_for == "the NYC spot price for Jul 2026"


def test_a_price_of_zero_gives_no_finding():
    assert amounts([price(dollars=0), complete(), *unit()]) == []


def test_days_without_all_bids_wait_once_for_the_month():
    log = log_of([price(), complete("2026-07-02", "2026-07-29"), *unit("G1"), *unit("G2")])
    [waiting] = [each for each in engine.assess(log, NOW.date()) if each.status == "waiting"]
    assert waiting.period == "2026-07"
    assert "1 Jul 2026 and 30 Jul 2026 to 31 Jul 2026" in waiting.waiting_for


def test_capacity_sold_before_anyone_holds_the_resource_shows():
    found = engine.assess(log_of([*DAY, *unit(since="2026-08")]), NOW.date())
    assert [(each.rule, each.status) for each in found] == [("unregistered_resource", "waiting")]


@pytest.mark.parametrize(("first", "flags"), [(11, []), (12, ["duration_hours"])])
def test_a_long_duration_must_be_made_up_around_the_window(first, flags):
    offer = [100 if first <= hour <= 18 else None for hour in range(24)]
    found = calc([*DAY, WINDOW, *unit(duration_hours=8), bid(offer)])
    assert [each.rule for each in found] == flags


def test_storage_that_does_not_bid_to_withdraw_outside_the_window_is_flagged():
    market = [*DAY, WINDOW, *unit(kind="storage", duration_hours=4)]
    assert calc([*market, bid(100, withdrawal_mw=hourly(100, {13: 0}))]) == []
    [flag] = calc([*market, bid(100, withdrawal_mw=hourly(100, {12: 0}))])
    assert (flag.rule, str(flag.amount)) == ("storage_withdrawal", "0.00")


@pytest.mark.parametrize(
    ("limit", "found"),
    [(100, []), (99, [("csr_site_limit", "0.00")]), (59, [("bidding", "600.00")])],
)
def test_a_site_is_flagged_when_its_members_pass_singly_but_not_in_sum(limit, found):
    members = [
        *unit("SUN", mw=60, kind="solar", csr_site="S"),
        *unit("WIND", mw=40, kind="wind", csr_site="S"),
    ]
    events = [*DAY, *members, e("csr_limit", site="S", day="2026-07-14", injection_mw=limit)]
    assert [(each.rule, str(each.amount)) for each in calc(events)] == found


def test_the_working_gives_figures_sections_readings_and_events():
    [finding] = calc([*DAY, *unit(), bid(hourly(100, {15: 70}))])
    assert "30 MW" in finding.summary and "15:00" in finding.summary
    last = finding.steps[-1]
    assert (last.how, last.figure, last.section) == (
        "1.5 × $12,400.00 × 30 MW ÷ 31 days",
        "$18,000.00",
        "5.12.12.2",
    )
    assert "DAILY_SHARE" in finding.readings
    assert finding.events == [1, 2, 4, 5, 6, 7]
